#pragma once

#include "power/timeline.hpp"

namespace panelctl {

/// Follows a video signal that an application, such as a compositor, starts and stops. It records
/// the signal's edges, and tells the Sequencer when the steps around them may be taken.
class AppSignal {
public:
    explicit AppSignal(Timeline& timeline) : timeline_(timeline) {}

    /// Ends any wait. Call it when the display passes to an application, or back to panelctl.
    void reset();

    // The power-up, in order.

    /// Before VDD. Waits for the signal if the panel must not be powered without one.
    TimePoint await_before_vdd();

    /// At the signal's own step. Waits until the signal runs.
    TimePoint await_start();

    /// True once, when await_start() has kept VDD on for as long as the panel allows.
    bool take_vdd_timeout();

    void record_start();

    // The power-down, in order.

    /// True once, when the application has stopped a signal that was running.
    bool take_loss() { return !lost_at_ && timeline_.board.display->signal_lost(); }

    /// `sudden` means that the backlight had not been off for as long as the datasheet requires.
    void record_loss(TimePoint time, bool sudden);

    /// Waits until the application stops the signal.
    TimePoint await_stop();

    /// At the signal's own step. Returns false, and records nothing, if the signal was not lost.
    bool record_stop();

    /// Whether the signal was lost, and the power-down has not yet reached the signal's step.
    bool lost() const { return lost_at_.has_value(); }

    /// Whether the sequence is waiting for the application to start or stop the signal.
    bool awaited() const { return awaited_; }
    void stop_awaiting() { awaited_ = false; }

    int sudden_blanks() const { return sudden_blanks_; }

private:
    Timeline& timeline_;
    bool awaited_ = false;
    bool started_before_vdd_ = false;
    std::optional<TimePoint> lost_at_;
    std::optional<TimePoint> cut_vdd_at_; ///< See Plan::vdd_hold_when_blanked.
    int sudden_blanks_ = 0;
};

} // namespace panelctl
