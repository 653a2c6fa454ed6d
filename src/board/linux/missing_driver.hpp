#pragma once

#include "base/error.hpp"
#include "devicetree/panel_chain.hpp"

namespace panelctl {

/// Names each node that keeps a display of the running tree from working because it has no driver,
/// with the module or kernel option that it needs. With `only`, looks at that panel's path alone.
std::optional<Error> missing_driver(const DeviceTree& tree, const PanelChain* only = nullptr);

/// The same, for a caller that has not read the running tree.
std::optional<Error> missing_driver();

} // namespace panelctl
