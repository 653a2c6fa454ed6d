#pragma once

#include "board/wiring.hpp"

namespace panelctl {

struct Inventory;
struct TreeView;

/// A board file that holds `wiring`, with the other keys commented out.
std::string board_template(const Wiring& wiring);

/// A board file with what the tree states, and with the names in `inventory`, if given, to choose
/// from.
std::string board_template(const TreeView& view, const Inventory* inventory);

} // namespace panelctl
