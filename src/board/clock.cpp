#include "board/board.hpp"

namespace panelctl {

void SystemClock::wait(std::span<pollfd> fds, TimePoint deadline) {
    // A day at most, so that the seconds fit a 32-bit time_t.
    const Duration left = std::clamp<Duration>(deadline - now(), {}, std::chrono::hours(24));
    timespec timeout{};
    timeout.tv_sec = static_cast<time_t>(left / std::chrono::seconds(1));
    timeout.tv_nsec = static_cast<long>((left % std::chrono::seconds(1)).count());
    if (::ppoll(fds.data(), fds.size(), deadline == never ? nullptr : &timeout, nullptr) < 0 &&
        errno != EINTR)
        throw os_failure(errno, "cannot wait for events");
}

} // namespace panelctl
