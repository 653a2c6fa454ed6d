#pragma once

#include "board/linux/gpio.hpp"
#include "bringup/findings.hpp"

namespace panelctl {

/// Warns of each line that would not reach its pin, as far as debugfs tells. `panel_node` is the
/// path of the node that may hold the lines' pad groups.
void check_pads(const std::vector<FoundLine>& lines, const GpioChips& gpio,
                const std::string& panel_node, Findings& found);

} // namespace panelctl
