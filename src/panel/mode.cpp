#include "panel/mode.hpp"

#include <fmt/core.h>

#include <cmath>

namespace panelctl {

std::string Mode::describe() const {
    return fmt::format("{}x{}, {} MHz, {}x{}, {:.3f} Hz", h.active, v.active,
                       format_number(clock_mhz()), h.total(), v.total(), refresh_hz());
}

int khz_of_period(double picoseconds) {
    return static_cast<int>(std::lround(1e9 / picoseconds));
}

} // namespace panelctl
