#pragma once

#include "board/linux/cards.hpp"
#include "devicetree/panel_chain.hpp"

#include <memory>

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

} // namespace panelctl
