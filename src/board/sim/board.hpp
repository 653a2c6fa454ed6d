#pragma once

#include "board/board.hpp"
#include "board/wiring.hpp"

/// A simulated board, for --simulate and for tests.
namespace panelctl {

/// A clock on which work takes no time and every wait ends exactly when it should.
class SimClock : public Clock {
public:
    /// A paced clock also spends each wait in real time, so that people and clients can follow.
    explicit SimClock(bool paced) : paced_(paced), now_(real_.now()) {}

    TimePoint now() override { return now_; }
    void wait(std::span<pollfd> fds, TimePoint deadline) override;

    /// Ends a wait at `time`, as a device's interrupt would.
    void interrupt_at(TimePoint time) { interrupts_.insert(time); }

private:
    bool paced_;
    SystemClock real_;
    TimePoint now_;
    TimePoint real_at_now_ = now_;
    std::set<TimePoint> interrupts_;
};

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
