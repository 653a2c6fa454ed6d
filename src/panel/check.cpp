#include "panel/check.hpp"

#include "panel/solver.hpp"

namespace panelctl {
namespace {

void check_axis(std::vector<Check>& checks, const AxisTable& table, const Axis& axis,
                bool horizontal) {
    const auto add = [&](const char* key, const char* label, int value, const Range& range) {
        checks.push_back({fmt::format("{}_{}", horizontal ? 'h' : 'v', key),
                          fmt::format("{} {}", horizontal ? "horizontal" : "vertical", label),
                          static_cast<double>(value), horizontal ? "clocks" : "lines", range});
    };
    add("active", "active", axis.active, Range::exactly(table.active));
    add("front_porch", "front porch", axis.front_porch, table.front_porch);
    add("sync", "sync", axis.sync, table.sync);
    add("back_porch", "back porch", axis.back_porch, table.back_porch);
    if (!table.start.empty())
        add("start", "start", axis.sync + axis.back_porch, table.start);
    add("total", "total", axis.total(), table.total);
}

} // namespace

std::string Check::describe() const {
    // Enough decimals that a near miss does not print as the limit itself.
    const int decimals = format_number(value) == format_number(range.clamp(value)) ? 6 : 3;
    return fmt::format("{} is {} {}; allowed: {} {}", label, format_number(value, decimals), unit,
                       range.describe(), unit);
}

std::vector<Check> check_mode(const Panel& panel, const Mode& mode) {
    const Timing timing = panel.kms_timing();
    std::vector<Check> checks{{"clock_mhz", "clock", mode.clock_mhz(), "MHz", timing.clock_mhz}};
    check_axis(checks, timing.h, mode.h, true);
    check_axis(checks, timing.v, mode.v, false);
    checks.push_back({"line_us", "line time", mode.line_us(), "us", timing.line_us});
    if (!timing.line_khz.empty())
        checks.push_back({"line_khz", "line rate", mode.line_khz(), "kHz", timing.line_khz});
    checks.push_back({"refresh_hz", "refresh rate", mode.refresh_hz(), "Hz", timing.refresh_hz});
    return checks;
}

Strings violations(const std::vector<Check>& checks) {
    return mapped(filtered(checks, std::not_fn(&Check::ok)), &Check::describe);
}

Strings violations(const Panel& panel, const Mode& mode) {
    Strings found = violations(check_mode(panel, mode));

    const int channels = panel.link.channels;
    if (mode.h.front_porch % channels || mode.h.sync % channels || mode.h.back_porch % channels)
        found.emplace_back(
            "a horizontal porch or sync width is odd; two channels need even counts");

    // A panel that runs on DE alone ignores the syncs, and its file marks them as assumed.
    const auto polarity = [&](const std::string& name, bool high, bool wanted) {
        if (high != wanted && !panel.assumed.contains("link." + name))
            found.push_back(fmt::format("{} is active {}; allowed: active {}", name,
                                        high ? "high" : "low", wanted ? "high" : "low"));
    };
    polarity("hsync", mode.h.sync_high, panel.link.hsync_high);
    polarity("vsync", mode.v.sync_high, panel.link.vsync_high);
    return found;
}

bool limits_the_clock(const Panel& panel) {
    const Timing& timing = panel.timing;
    return timing.clock_mhz.bounded() || timing.line_us.bounded() || timing.line_khz.bounded() ||
           timing.refresh_hz.bounded();
}

Strings rate_warnings(const Panel& panel, const Mode& mode) {
    constexpr double far = 0.2; // Assumed: most datasheets allow less than this.
    Strings found;
    const auto check = [&](const char* label, const char* unit, double value, double typical,
                           const Range& range) {
        const bool above = value > typical;
        if (std::abs(value / typical - 1) > far && !(above ? range.max : range.min))
            found.push_back(fmt::format(
                "the {0} is {1} {2}, far from the typical {3} {2}, and {4} gives no {5} for it",
                label, format_number(value), unit, format_number(typical), panel.origin,
                above ? "maximum" : "minimum"));
    };
    const Mode typical = typical_mode(panel);
    check("clock", "MHz", mode.clock_mhz(), typical.clock_mhz(), panel.timing.clock_mhz);
    check("refresh rate", "Hz", mode.refresh_hz(), typical.refresh_hz(), panel.timing.refresh_hz);
    return found;
}

Strings waits_that_cannot_be_met(const Panel& panel, std::optional<double> rise_ms,
                                 std::optional<double> fall_ms) {
    Strings found;
    const auto check = [&](const std::string& name, const Range& wait, const char* ramp,
                           const Range& with_ramp) {
        if (with_ramp.max && with_ramp.min > with_ramp.max)
            found.push_back(fmt::format(
                "{0} cannot be met: {1} ms leaves no room for VDD's {2} of up to {3} ms. Measure "
                "the {2}, and give it as power.vdd_{2}_ms in the board file",
                name, wait.describe(), ramp, format_number(*with_ramp.min - wait.min.value_or(0))));
    };
    const Steps up = sequence_of(panel).up;
    for (std::size_t i = 1; i < up.size(); ++i)
        if (up[i - 1].is(Step::Kind::on, "vdd"))
            check(panel.sequence.empty() ? "VDD to signal"
                                         : fmt::format("step {} of sequence.up", i + 1),
                  up[i].wait_ms, "rise", panel.power.after_rise(up[i].wait_ms, rise_ms));
    check("VDD's off time", panel.power.vdd_off_ms, "fall", panel.power.off_time(fall_ms));
    return found;
}

void require_within_datasheet(const Panel& panel, const Strings& problems, bool force) {
    if (!problems.empty() && !force)
        throw outside_datasheet("{}: outside the datasheet of {}:\n  {}", panel.origin, panel.model,
                                join(problems, "\n  "));
    for (const std::string& problem : problems)
        warn("FORCED outside the datasheet of {}: {}", panel.model, problem);
}

} // namespace panelctl
