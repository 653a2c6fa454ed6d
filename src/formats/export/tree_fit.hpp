#pragma once

#include "formats/export/export.hpp"
#include "formats/export/tree_patch.hpp"
#include "formats/export/tree_site.hpp"

/// The steps that put a panel into a device tree. Each throws bad input for what cannot work.
namespace panelctl {

/// How the new nodes join the board's tree.
struct Joints {
    TreePatch* patch = nullptr; ///< Null if there is no tree to look at.
    std::string panel_name;     ///< Empty for a name of the panel's own.
    Strings outputs;            ///< For each channel, what its remote-endpoint refers to.
    bool encoder = false;       ///< An lvds-encoder goes between.
    bool has_port = true;
    Strings properties; ///< What the panel's node takes over, as source.
    bool has_supply = false;
};

/// The label of one of the new nodes: "panel", "vdd", or what input_part() gives.
std::string new_label(const Panel& panel, std::string_view part);

/// The endpoint that the board's output for this channel leads to.
std::string input_part(const Panel& panel, const Joints& joints, std::size_t channel);

// In tree_link.cpp:

/// Takes the old panel off `site`, and sets the output up for the new one. May settle the mapping.
void link_panel(ExportRequest& request, Site site, Joints& joints, Export& out);

// In tree_handover.cpp:

/// Passes the old panel's supply, enable line and backlight on to the new one, or frees them.
/// Leaves in `request.board` only the parts that still need nodes.
void hand_over(ExportRequest& request, const std::optional<PanelChain>& old, Joints& joints,
               Export& out);

// In tree_power.cpp. These give source for a regulator's or a pwm-backlight's node, and note what
// it carries. `old` is the node that it amends, whose longer delays stay.

Strings vdd_delays(const ExportRequest& request, const TreeNode* old, Export& out);
Strings backlight_delays(const ExportRequest& request, const TreeNode* old, Export& out);
Strings brightness_table(const ExportRequest& request, double hertz, double percent, Export& out);

/// Warns of what the kernel's order does to a panel whose VDD, or whose light, it switches.
void warn_of_kernels_vdd(const ExportRequest& request, Export& out);
void warn_of_kernels_light(bool delayed, Export& out);

} // namespace panelctl
