#pragma once

#include "panel/mode.hpp"
#include "panel/panel.hpp"

namespace panelctl {

/// One value beside the datasheet's range for it.
struct Check {
    std::string key;   ///< In the panel file: "line_us".
    std::string label; ///< For people: "line time".
    double value = 0;
    std::string unit;
    Range range;

    bool ok() const { return range.allows(value); }

    /// "line time is 22 us; allowed: at least 24 us"
    std::string describe() const;
};

/// Every value of `mode`, and all that follows from them, in KMS's terms.
std::vector<Check> check_mode(const Panel& panel, const Mode& mode);

/// A sentence for each check that fails.
Strings violations(const std::vector<Check>& checks);

/// A sentence for each limit that `mode` breaks.
Strings violations(const Panel& panel, const Mode& mode);

/// Whether the panel file limits the clock, directly or through the line rate or refresh rate.
bool limits_the_clock(const Panel& panel);

/// A sentence for the clock and for the refresh rate, if it is far from the typical one and the
/// panel file has no limit on that side.
Strings rate_warnings(const Panel& panel, const Mode& mode);

/// A sentence for each wait whose maximum leaves no room for one of VDD's ramps, as measured on
/// the board or else at its longest.
Strings waits_that_cannot_be_met(const Panel& panel, std::optional<double> rise_ms,
                                 std::optional<double> fall_ms);

/// Throws if there are `problems`; with `force`, warns of each instead.
void require_within_datasheet(const Panel& panel, const Strings& problems, bool force);

} // namespace panelctl
