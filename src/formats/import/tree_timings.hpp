#pragma once

#include "devicetree/tree.hpp"
#include "formats/import/readers.hpp"

namespace panelctl {

/// Every timing node, with the properties of its panel's node. Each is named by its path.
SourceTimings tree_timings(const DeviceTree& tree);

/// For a tree without a timing node: the timings that the kernel's drivers have for its panels.
/// Throws bad input that says why, if there are none.
SourceTimings timings_by_compatible(const DeviceTree& tree, const Source& source);

} // namespace panelctl
