#pragma once

#include "bringup/findings.hpp"
#include "bringup/inventory.hpp"
#include "bringup/tree_view.hpp"

namespace panelctl {

/// Checks all that `up` needs, and all that would make the panel see something else than `mode`.
/// With no `inventory` it reads only the files and the tree, which may be another board's.
Findings diagnose(const Panel& panel, const Mode& mode, Wiring wiring, const TreeView& view,
                  const Inventory* inventory);

} // namespace panelctl
