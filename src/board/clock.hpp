#pragma once

#include "board/board.hpp"

namespace panelctl {

/// CLOCK_MONOTONIC.
class SystemClock : public Clock {
public:
    TimePoint now() override { return std::chrono::steady_clock::now(); }
    void wait(std::span<pollfd> fds, TimePoint deadline) override;
};

} // namespace panelctl
