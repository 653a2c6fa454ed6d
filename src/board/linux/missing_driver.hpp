#pragma once

#include "board/linux/sysfs.hpp"
#include "devicetree/panel_chain.hpp"

namespace panelctl {

/// Names each node that keeps a display of the running tree from working because it has no driver,
/// with the module or kernel option that it needs. With `only`, looks at that panel's path alone.
std::optional<Error> missing_driver(const DeviceTree& tree, const PanelChain* only = nullptr);

/// The error for a missing display, with what missing_driver() finds.
DeviceMissing with_missing_driver(const DeviceMissing& error);

} // namespace panelctl
