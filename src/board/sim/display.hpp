#pragma once

#include "board/sim/board.hpp"
#include "board/sim/clock.hpp"

namespace panelctl {

std::unique_ptr<Display> simulated_display(const Simulation& simulation, SimClock& clock,
                                           const Mode& mode, PixelFormat format);

} // namespace panelctl
