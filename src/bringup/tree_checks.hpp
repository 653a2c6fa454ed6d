#pragma once

#include "bringup/findings.hpp"
#include "bringup/tree_view.hpp"
#include "devicetree/kernel.hpp"

namespace panelctl {

/// Checks that `kernel` has the drivers which the tree's enabled panels need, as far as panelctl
/// knows those drivers.
void check_drivers(const TreeView& view, const Kernel& kernel, Findings& found);

/// Checks the tree's link, timing and mapping against the datasheet and the board file.
void check_tree(const Panel& panel, const Mode& mode, const Wiring& wiring, const TreeView& view,
                Findings& found);

} // namespace panelctl
