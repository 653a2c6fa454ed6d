#include "panel/mode.hpp"

#include <fmt/core.h>

namespace panelctl {

std::string Mode::describe() const {
    return fmt::format("{}x{}, {} MHz, {}x{}, {:.3f} Hz", h.active, v.active,
                       format_number(clock_mhz()), h.total(), v.total(), refresh_hz());
}

} // namespace panelctl
