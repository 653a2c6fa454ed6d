#pragma once

#include "board/sim/clock.hpp"
#include "board/wiring.hpp"
#include "panel/duty.hpp"

namespace panelctl {

/// The world around a simulated board. The defaults are a sound board, switched off.
struct Simulation {
    bool paced = true;              ///< See SimClock.
    std::set<std::string> found_on; ///< Parts that a bootloader left on.
    bool other_master = false;      ///< Another process has taken the display.
    bool vblank_stalled = false;    ///< No commit completes.
    int most_clock_khz = 600'000;   ///< The controller refuses more.

    /// Set, the vblank counts as hardware's, and frames come this many times as fast as asked.
    std::optional<double> clock_factor;

    /// Called before a part changes, with a line's key, "signal" or "pwm", and the new level or
    /// duty; or with "send" and the first byte. To throw is to refuse the change.
    std::function<void(const std::string& part, double value)> on_change;

    /// Starts or stops the other master's signal. The board sets it.
    mutable std::function<void(const std::optional<Mode>&)> set_other_signal;

    void change(const std::string& part, double value) const {
        if (on_change)
            on_change(part, value);
    }
};

/// `wiring` with every part of `panel` connected, if it came with no board file and no part.
Wiring bench_wiring(const Panel& panel, Wiring wiring);

/// Has whatever `wiring` names. `simulation` must outlive it.
Board simulated_board(const Simulation& simulation, const Panel& panel, const Wiring& wiring,
                      const Mode& mode);

std::unique_ptr<Display> simulated_display(const Simulation& simulation, SimClock& clock,
                                           const Mode& mode, PixelFormat format);

} // namespace panelctl
