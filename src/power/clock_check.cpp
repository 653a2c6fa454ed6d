#include "power/clock_check.hpp"

#include "panel/refresh_fit.hpp"

namespace panelctl {
namespace {

constexpr int batch = 12;
constexpr std::size_t frames_to_pass = 5;
constexpr std::size_t frames_to_refuse = 40; ///< Awaited only if the clock looks wrong.

} // namespace

ClockCheck::ClockCheck(const Panel& panel, const Mode& mode, Display& display, TimePoint now)
    : panel_(panel), mode_(mode), mode_checks_(check_mode(panel, mode)), display_(display),
      deadline_(now + std::chrono::seconds(1) + frames_to_refuse * mode.frame_time()) {
    collect();
}

void ClockCheck::collect() {
    for (const Vblank& vblank : awaited_ ? display_.take_vblanks() : std::vector<Vblank>{}) {
        --awaited_;
        const auto before = std::exchange(last_, vblank.time);
        if (!before || vblank.time <= *before)
            continue;
        const double hz = 1e3 / to_ms(vblank.time - *before); // A missed interrupt is one outlier.
        rates_hz_.insert(std::ranges::upper_bound(rates_hz_, hz), hz);
    }
    if (awaited_ == 0 && rates_hz_.size() < frames_to_refuse) {
        last_.reset(); // Frames may have passed since then.
        try {
            display_.request_vblanks(awaited_ = batch);
        } catch (const Error&) {
            deadline_ = {}; // The verdict then says that frames are missing.
        }
    }
}

/// Leaves out the limits that the requested mode exceeds too, since --force has allowed those.
Strings ClockCheck::violations_at(double refresh_hz) const {
    const std::vector<Check> real = check_mode(panel_, clocked_for(mode_, refresh_hz));
    Strings found;
    for (std::size_t i = 0; i < real.size(); ++i)
        if (mode_checks_[i].ok() && !real[i].ok())
            found.push_back(real[i].describe());
    return found;
}

std::optional<ClockCheck::Verdict> ClockCheck::judge(bool now_or_never) const {
    const std::size_t count = rates_hz_.size();
    if (count < frames_to_pass && !now_or_never)
        return std::nullopt;
    if (count < frames_to_pass)
        return Verdict{.problem = failure("too few frames came to check the clock")
                                      .advise("Run `panelctl measure`.")};

    const double asked = mode_.refresh_hz();
    const double median = rates_hz_[count / 2];
    const double slowest = rates_hz_[count / 5];
    const double fastest = rates_hz_[count - 1 - count / 5];
    // Of the rates that fit the frames, the nearest to the requested one.
    const double nearest =
        std::clamp(asked, slowest * (1 - clock_tolerance), fastest * (1 + clock_tolerance));
    const Strings at_median = violations_at(median);
    const bool suspect = std::abs(median / asked - 1) > clock_tolerance && !at_median.empty();
    if (suspect && count < frames_to_refuse && !now_or_never)
        return std::nullopt;

    const std::string seen =
        fmt::format("{} runs at {:.2f} Hz instead of {:.2f} Hz, so its pixel clock is {:+.1f}% off",
                    display_.name(), median, asked, 100 * (median / asked - 1));
    if (!violations_at(nearest).empty()) {
        const auto blanking = blanking_for(panel_, mode_, clocked_for(mode_, median));
        return Verdict{median, outside_datasheet("{}, and outside the datasheet: {}", seen,
                                                 join(at_median, "; "))
                                   .advise("{}", clock_advice(blanking, "up " + panel_.operand()))};
    }
    if (suspect || fastest > 1.1 * slowest)
        return Verdict{.problem = failure("the frames of {} come too unevenly to check the clock: "
                                          "{:.1f} to {:.1f} Hz",
                                          display_.name(), slowest, fastest)
                                      .advise("Run `panelctl measure`.")};
    if (nearest != asked)
        return Verdict{median, failure("{}", seen)
                                   .advise("That is within the datasheet. Run `panelctl "
                                           "measure` for details.")};
    return Verdict{median};
}

std::vector<long> frame_numbers(std::span<const Vblank> vblanks) {
    std::vector<double> gaps_ms;
    for (std::size_t i = 1; i < vblanks.size(); ++i)
        gaps_ms.push_back(to_ms(vblanks[i].time - vblanks[i - 1].time));
    std::vector<double> sorted = gaps_ms;
    std::ranges::sort(sorted);
    std::vector<long> numbers{0};
    for (const double gap : gaps_ms)
        numbers.push_back(numbers.back() + std::lround(gap / sorted[(sorted.size() - 1) / 2]));
    return numbers;
}

} // namespace panelctl
