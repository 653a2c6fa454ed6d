#pragma once

#include "base/units.hpp"

namespace panelctl {

/// How long a run may wait for devices that probe late, and for a boot splash to let go.
class Patience {
public:
    Patience() = default;
    explicit Patience(Duration total)
        : total_(total), give_up_at_(std::chrono::steady_clock::now() + total) {}

    /// Sleeps a little, having said once what for. Returns false when the time is up.
    bool wait_for(const std::string& what);

private:
    Duration total_{};
    TimePoint give_up_at_;
    std::string awaited_;
};

} // namespace panelctl
