// Device-tree source for a board whose tree is not at hand. The user's labels are all that is known
// of the board.

#include "formats/export/tree_nodes.hpp"
#include "formats/export/writers.hpp"

namespace panelctl {
namespace {

/// Gives each part whose controller is unknown a placeholder that cannot be mistaken for a label.
void add_placeholders(ExportBoard& board, ExportNotes& notes) {
    for (const WiredPart& part : wired_parts(board))
        if (TreeOutput& output = *part.output; output.reference.empty()) {
            output.reference = "&PLACEHOLDER_" + upper(part.name);
            notes.warn("{} stands for {}", output.reference.substr(1), output.unknown);
        }
}

/// Nodes for the GPIO and PWM controllers, so that the source compiles without a board.
std::string stand_ins(ExportBoard& board) {
    std::map<std::string, std::set<std::string>> controllers;
    for (const WiredPart& part : wired_parts(board))
        controllers[part.output->reference.substr(1)].insert(
            part.is_pwm ? "#pwm-cells = <3>;" : "#gpio-cells = <2>;\ngpio-controller;");
    Strings nodes;
    for (const auto& [label, properties] : controllers)
        nodes.push_back(node_source(fmt::format("{}: stand-in-{}", label, nodes.size() + 1),
                                    {properties.begin(), properties.end()}));
    return nodes.empty() ? "" : '\n' + node_source("/", nodes);
}

std::string labelled_source(ExportRequest request, bool overlay, Export& out) {
    const Panel& panel = request.panel;
    const Strings& endpoints = request.board.endpoints;
    add_placeholders(request.board, out);
    auto [nodes, part_properties] = part_nodes(request, out);

    Strings remotes = mapped(endpoints, [](const std::string& label) { return '&' + label; });
    NewNode& panel_node = nodes.emplace_back(new_node(panel, "panel", "panel"));
    panel_node.statements = panel_values(request, out);
    append(panel_node.statements, part_properties);
    remotes.resize(panel.link.channels);
    panel_node.statements.push_back(panel_ports(panel, remotes));

    Strings added;
    for (const NewNode& node : nodes)
        added.push_back(node_source(node.label + ": " + node.name, node.statements));
    std::string source = node_source(overlay ? "&{/}" : "/", added);
    for (std::size_t channel = 0; channel < endpoints.size(); ++channel)
        source += '\n' + node_source(remotes[channel], {fmt::format("remote-endpoint = <&{}>;",
                                                                    input_label(panel, channel))});

    out.carried.insert({"channels", "de", "samples_on"});
    if (panel.link.type == Link::Type::parallel)
        out.warn("panel-dpi cannot state the bus's width: set {} bits on the controller",
                 3 * panel.link.bits);
    if (endpoints.empty())
        out.warn("the panel is linked to no display controller. Give the board's tree with --tree, "
                 "or name the controller's endpoint with --endpoint");
    else
        out.warn("the controller may need an lvds-encoder, or a mapping or a width of its own. "
                 "With --tree, export sets those");
    // dtc needs the version first in a file, and refuses it anywhere else.
    if (overlay || request.board.joins_a_tree)
        return source;
    return "/dts-v1/;\n" + stand_ins(request.board) +
           "\n/* All above only lets this compile alone. Append the rest to the board's file. "
           "*/\n\n" +
           source;
}

} // namespace

void write_dts(const ExportRequest& request, Export& out) {
    out.content = labelled_source(request, false, out);
}

void write_overlay(const ExportRequest& request, Export& out) {
    out.content = overlay_heading + labelled_source(request, true, out);
}

} // namespace panelctl
