#pragma once

#include "board/wiring.hpp"

namespace panelctl {

/// A limit on the time between two edges that we make.
struct Delay {
    std::string key; ///< "signal_to_backlight_ms"
    std::string symbol;
    Range limit_ms;

    Duration least() const { return from_ms(limit_ms.min.value_or(0)); }
};

/// The datasheet's intervals as they apply on one board. The datasheet counts from the ends of
/// VDD's ramps, and we see only the line that starts them, so the ramps are added in.
struct Delays {
    Delays(const Panel& panel, const Wiring& wiring);

    Duration vdd_rise;
    Delay vdd_to_signal;
    Delay signal_to_backlight;
    Delay backlight_to_signal_off;
    Delay signal_to_vdd_off;
    Delay vdd_off;
};

} // namespace panelctl
