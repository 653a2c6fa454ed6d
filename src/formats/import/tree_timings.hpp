#pragma once

#include "devicetree/tree.hpp"
#include "formats/import/source_timing.hpp"

namespace panelctl {

/// Every timing node, with what the panel's node around it says. Each is named by its path.
SourceTimings tree_timings(const DeviceTree& tree);

} // namespace panelctl
