#pragma once

#include "bringup/findings.hpp"
#include "bringup/tree_view.hpp"

namespace panelctl {

/// Holds the tree's link, timing and mapping against the datasheet and the board file.
void check_tree(const Panel& panel, const Mode& mode, const Wiring& wiring, const TreeView& view,
                Findings& found);

} // namespace panelctl
