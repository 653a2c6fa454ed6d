#pragma once

#include "board/wiring.hpp"

namespace panelctl {

struct Inventory;

/// A board file that holds `wiring`. What that lacks is left commented out: with its value in
/// `kernels` if the kernel has it, and with the names in `inventory` to choose from.
std::string board_template(const Wiring& wiring, const Wiring& kernels = {},
                           const Inventory* inventory = nullptr);

} // namespace panelctl
