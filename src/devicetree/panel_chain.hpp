#pragma once

#include "devicetree/bindings.hpp"
#include "devicetree/outputs.hpp"
#include "devicetree/panel_parts.hpp"

namespace panelctl {

/// What a tree says about one panel. It points into the tree.
struct PanelChain {
    const TreeNode* panel;
    const TreeNode* timing = nullptr; ///< Null if only the panel's driver has it.

    /// The controller, then each bridge. Empty if nothing is linked to the panel.
    std::vector<const TreeNode*> sources;
    unsigned controller_port = 0;
    std::optional<OutputKind> kind; ///< Of the last source. Unset if it is not in the table.

    /// The far end of each of the panel's links. None on a DSI bus, or with "nvidia,panel".
    std::vector<Endpoint> outputs;

    /// Unset if only the panel's driver knows.
    std::optional<Link::Type> link;
    int channels = 1;

    /// The LVDS mapping that is sent, and the node that decides it. Empty if only a driver knows.
    std::string mapping;
    const TreeNode* mapping_from = nullptr;

    std::optional<int> rotation;
    std::vector<TreeSupply> supplies; ///< VDD first.
    std::optional<TreeLine> enable;
    std::optional<TreeBacklight> backlight;

    /// Whether the kernel will drive it: it is linked, and nothing on the way is disabled.
    bool live() const;

    /// Every node that needs a driver for the panel to work. A driver waits for those before it.
    std::vector<const TreeNode*> in_probe_order() const;

    bool has_size_of(const Panel& wanted) const;

    /// Whether the panel's driver switches a supply or the enable line with the signal.
    bool switches_power() const;
};

/// Every panel's node that is not disabled, in the tree's order.
std::vector<PanelChain> find_panels(const DeviceTree& tree);

/// The same for one node that is known to describe a panel, disabled or not.
PanelChain read_chain(const DeviceTree& tree, const PartReader& parts, const TreeNode& panel);

/// Whether a property of this name bears on what a chain says of a panel's size, power and link.
bool describes_panels(std::string_view property);

} // namespace panelctl
