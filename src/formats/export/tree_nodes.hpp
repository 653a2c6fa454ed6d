#pragma once

#include "formats/export/export.hpp"

/// Device-tree source for a panel and for the parts that power it. A list of statements is the
/// content of one node: each is a property or a child node.
namespace panelctl {

inline constexpr const char* overlay_heading = "/dts-v1/;\n/plugin/;\n\n";

/// A whole node, which can be a statement of another. Its properties are put before its children.
std::string node_source(std::string_view heading, Strings statements);

/// A node to add at the root of a tree.
struct NewNode {
    std::string label;
    std::string name; ///< It has the panel's name in it, so that it merges with no node of a board.
    Strings statements;
};

/// The label of a new node or endpoint: "tcg104_vdd" for the part "vdd".
std::string new_label(const Panel& panel, std::string_view part);

/// An empty node for that part. `kind` is the generic name of such a node, such as "regulator".
NewNode new_node(const Panel& panel, std::string_view part, std::string_view kind);

/// The compatible property of a new node. Notes that the kernel needs a driver for it.
std::string compatible_property(std::string_view compatible, ExportNotes& notes);

// The panel and its link, in tree_panel.cpp.

/// The properties that describe the panel itself, and its timing, in the request's binding.
Strings panel_values(const ExportRequest& request, ExportNotes& notes);

/// The label of the panel's endpoint for this channel.
std::string input_label(const Panel& panel, std::size_t channel);

/// The panel's port or ports. `remotes` has an entry for each, which is empty if it is not linked.
std::string panel_ports(const Panel& panel, const Strings& remotes);

/// An lvds-encoder between the endpoint `remote` and the panel. Its own endpoints are the parts
/// "encoder_in" and "encoder_out".
NewNode encoder_node(const Panel& panel, const std::string& remote, ExportNotes& notes);

// Supplies and the backlight, in tree_parts.cpp.

struct WiredPart {
    TreeOutput* output;
    const char* name; ///< "vdd", "pwm"...
    bool is_pwm = false;
};

/// The lines and the PWM that part_nodes() refers to. Each needs its `reference` by then.
std::vector<WiredPart> wired_parts(ExportBoard& board);

struct PartNodes {
    std::vector<NewNode> nodes;
    Strings panel_properties; ///< By which the panel's node names them.
};

/// A regulator-fixed that has no switch yet.
NewNode regulator_node(const Panel& panel, std::string_view part, ExportNotes& notes);

/// Regulators and a backlight for what `request.board` wires.
PartNodes part_nodes(const ExportRequest& request, ExportNotes& notes);

// These give properties for a regulator or a pwm-backlight. `old` is the node that they go into,
// if the tree has it already. Its longer delays stay. They give no delay that the panel's binding
// can hold, since panel_delays() gives those.

Strings panel_delays(const ExportRequest& request, ExportNotes& notes);
Strings vdd_delays(const ExportRequest& request, const TreeNode* old, ExportNotes& notes);
Strings backlight_delays(const ExportRequest& request, const TreeNode* old, ExportNotes& notes);
Strings brightness_table(const Panel& panel, double hertz, double percent, ExportNotes& notes);

// What the kernel's order of switching means for a panel whose VDD or backlight it controls.

void warn_of_kernel_vdd(const ExportRequest& request, ExportNotes& notes);
void warn_of_kernel_backlight(const ExportRequest& request, bool delayed, ExportNotes& notes);

} // namespace panelctl
