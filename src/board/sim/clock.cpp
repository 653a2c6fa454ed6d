#include "board/sim/clock.hpp"

namespace panelctl {

void SimClock::wait(std::span<pollfd> fds, TimePoint deadline) {
    interrupts_.erase(interrupts_.begin(), interrupts_.upper_bound(now_));
    deadline =
        std::max(now_, std::min(deadline, interrupts_.empty() ? never : *interrupts_.begin()));
    if (!paced_) {
        real_.wait(fds, {});
        const bool ready = std::ranges::any_of(fds, [](auto& fd) { return fd.revents; });
        if (!ready && deadline == never)
            throw failure("the simulation waits for nothing");
        now_ = ready ? now_ : deadline;
        return;
    }
    real_.wait(fds, deadline == never ? never : real_at_now_ + (deadline - now_));
    const TimePoint real_now = real_.now();
    now_ = std::min(deadline, now_ + (real_now - real_at_now_));
    real_at_now_ = real_now;
}

} // namespace panelctl
