#pragma once

#include "power/timeline.hpp"

namespace panelctl {

/// Watches a VDD that the kernel's panel driver switches along with the video signal, and records
/// its edges. No event reports them, so it polls while one is due. On a board where the kernel does
/// not switch VDD, it does nothing and never waits.
class SupplyWatch {
public:
    explicit SupplyWatch(Timeline& timeline) : timeline_(timeline) {}

    /// Records an edge if VDD has changed since the last poll.
    void poll() { read(false); }

    /// Polls while the signal is starting. Returns when to call it again: never, once VDD is on.
    TimePoint poll_during_start();

    /// Waits until the signal may start. That switches VDD on, so VDD's off time must be over.
    TimePoint await_off_time();

    /// Waits until the panel's driver has released VDD after the signal stopped, 3 s at most.
    TimePoint await_release();

    bool was_on() const { return on_ == true; }   ///< At the last poll.
    bool was_off() const { return on_ == false; } ///< At the last poll.

private:
    KernelSupply::State read(bool signal_starting);

    Timeline& timeline_;
    std::optional<bool> on_; ///< Unset before the first poll.
    TimePoint polled_at_;
    std::optional<TimePoint> release_awaited_since_;
};

} // namespace panelctl
