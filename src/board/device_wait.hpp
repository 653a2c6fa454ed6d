#pragma once

#include "base/error.hpp"
#include "base/units.hpp"

#include <thread>

namespace panelctl {

/// The time that --wait allows for devices that probe late, and for a boot splash to exit.
class DeviceWait {
public:
    DeviceWait() = default;
    explicit DeviceWait(Duration total)
        : total_(total), deadline_(std::chrono::steady_clock::now() + total) {}

    /// Sleeps until the next attempt, and logs `what` once. Returns false if the time is up.
    bool wait_for(const std::string& what) {
        if (std::chrono::steady_clock::now() >= deadline_)
            return false;
        if (std::exchange(awaited_, what) != what)
            note("waiting up to {} s for {}", format_number(to_ms(total_) / 1e3), what);
        std::this_thread::sleep_for(std::chrono::milliseconds(100));
        return true;
    }

private:
    Duration total_{};
    TimePoint deadline_;
    std::string awaited_;
};

} // namespace panelctl
