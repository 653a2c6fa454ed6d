#include "panel/refresh_fit.hpp"

#include "panel/check.hpp"
#include "panel/panel_file.hpp"
#include "panel/solver.hpp"

namespace panelctl {

RefreshFit fit_refresh(std::span<const FrameStamp> stamps, const Mode& asked) {
    const auto count = static_cast<double>(stamps.size());
    FrameStamp mean{};
    for (const FrameStamp& stamp : stamps)
        mean = {mean.frame + stamp.frame / count, mean.seconds + stamp.seconds / count};

    double spread = 0;
    double covariance = 0;
    for (const FrameStamp& stamp : stamps) {
        spread += std::pow(stamp.frame - mean.frame, 2);
        covariance += (stamp.frame - mean.frame) * (stamp.seconds - mean.seconds);
    }
    if (count < 3 || covariance <= 0)
        throw failure("the driver's vblank counter or its timestamps do not advance");
    const double period = covariance / spread;

    double residue = 0;
    for (const FrameStamp& stamp : stamps)
        residue += std::pow(stamp.seconds - mean.seconds - period * (stamp.frame - mean.frame), 2);
    const double period_error = std::sqrt(residue / (count - 2) / spread);

    RefreshFit fit{1 / period, 3 * period_error / (period * period)};
    fit.delivered = clocked_for(asked, fit.refresh_hz);

    const double miss = std::abs(fit.refresh_hz - asked.refresh_hz());
    const double allowed = asked.refresh_hz() * clock_tolerance;
    if (miss + fit.uncertainty_hz <= allowed)
        fit.verdict = RefreshFit::Verdict::delivered;
    else if (miss - fit.uncertainty_hz > allowed)
        fit.verdict = RefreshFit::Verdict::not_delivered;
    return fit;
}

Mode clocked_for(const Mode& asked, double refresh_hz) {
    Mode mode = asked;
    mode.clock_khz = static_cast<int>(
        std::lround(std::clamp(asked.clock_khz * refresh_hz / asked.refresh_hz(),
                               clock_bounds.least * 1e3, clock_bounds.most * 1e3)));
    return mode;
}

std::optional<Mode> blanking_for(const Panel& panel, const Mode& asked, const Mode& delivered) {
    for (const std::optional<double> refresh_hz : {std::optional(asked.refresh_hz()), {}}) {
        try {
            const Mode mode = adjust_mode(panel, asked, {delivered.clock_mhz(), refresh_hz});
            if (violations(panel, mode).empty())
                return mode;
        } catch (const Error&) {
            continue; // That clock cannot give that refresh rate. Any legal one is next best.
        }
    }
    return std::nullopt;
}

std::string clock_advice(const std::optional<Mode>& blanking, std::string_view command) {
    if (!blanking)
        return "No blanking makes that clock legal. Ask for another clock, or change the clock's "
               "parent in the device tree.";
    return fmt::format("With the real clock, this gives {:.3f} Hz:\n  "
                       "panelctl {} --clock {} --htotal {} --vtotal {}",
                       blanking->refresh_hz(), command, format_number(blanking->clock_mhz()),
                       blanking->h.total(), blanking->v.total());
}

} // namespace panelctl
