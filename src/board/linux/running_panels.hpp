#pragma once

#include "board/linux/cards.hpp"
#include "board/linux/sysfs.hpp"
#include "devicetree/panel_chain.hpp"

/// The panels in the running device tree, and the drivers that they lack.
namespace panelctl {

/// The panels that the running device tree links to an enabled output.
struct RunningPanels {
    DeviceTree tree{running_tree}; ///< Holds only the properties that describe panels.
    std::vector<PanelChain> chains;

    /// The panel on this connector. Null if there is none, or if that cannot be told.
    const PanelChain* on(const Output& output) const;
};

/// Whether `path` is the device-tree path of this panel, of one of its bridges or of its
/// controller.
bool is_on_path(const DeviceTree& tree, std::string_view path, const PanelChain& chain);

/// Reads the tree again only after the kernel has announced a change of some device. A tree that
/// cannot be read has no panels; `probe` says what is wrong with it. A connector of `cards` that
/// has no panel in the boot tree is taken as a sign of an overlay.
std::shared_ptr<const RunningPanels> running_panels(const std::vector<Card>& cards);

/// Names each node that keeps a display of the running tree from working because it has no driver,
/// with the module or kernel option that it needs. With `only`, looks at that panel's path alone.
std::optional<Error> missing_driver(const DeviceTree& tree, const PanelChain* only = nullptr);

/// The error for a missing display, with what missing_driver() finds.
DeviceMissing with_missing_driver(const DeviceMissing& error);

} // namespace panelctl
