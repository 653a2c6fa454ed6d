#pragma once

#include "board/board.hpp"
#include "board/linux/kernel_panel.hpp"
#include "board/wiring.hpp"

/// Working beside a kernel that owns part of the panel's power.
namespace panelctl {

/// Fills in what the board file leaves to the kernel: its backlight, its VDD, the mapping and the
/// rotation.
void add_kernel_parts(const Panel& panel, const KernelPanel& kernel, Wiring& wiring);

/// Each datasheet rule that panelctl cannot enforce because the kernel owns the part, with its fix.
std::vector<std::pair<std::string, Error>>
kernel_warnings(const Panel& panel, const KernelPanel& kernel, const Wiring& wiring);

std::unique_ptr<KernelSupply> watch_supply(const KernelPanel& kernel);

} // namespace panelctl
