#pragma once

#include "board/board.hpp"

#include <set>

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

} // namespace panelctl
