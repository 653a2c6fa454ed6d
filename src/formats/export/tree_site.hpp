#pragma once

#include "devicetree/outputs.hpp"
#include "devicetree/panel_chain.hpp"

namespace panelctl {

/// An output of the board that a panel can be linked to.
struct Site {
    const TreeNode* device;
    unsigned port = 0;
    const TreeNode* endpoint = nullptr; ///< Null if the tree does not draw it yet.
    std::optional<OutputKind> kind;     ///< Unset for a device that is not in the table.
    std::optional<PanelChain> old;      ///< The panel that is on it.
};

Site site_at(const DeviceTree& tree, const TreeNode& device, unsigned port);

/// The output that `wanted` names by a label or a path: of its panel, its endpoint or its device.
/// With none named, the only one that can be meant. Otherwise throws bad input with the choices.
Site choose_site(const DeviceTree& tree, const PartReader& parts, const std::string& wanted);

} // namespace panelctl
