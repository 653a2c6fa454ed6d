// Trees that have no timing node.

#include "devicetree/panel_chain.hpp"
#include "formats/import/trees.hpp"

namespace panelctl {
namespace {

void refuse_other_bindings(const DeviceTree& tree) {
    constexpr std::array<std::pair<std::string_view, const char*>, 3> bindings{{
        {"qcom,mdss-dsi-panel-", "a Qualcomm DSI panel"},
        {"qcom,mdss-dsi-h-", "a Qualcomm DSI panel"},
        {"basic_setting", "an Amlogic panel"},
    }};
    for (const TreeNode& node : tree.nodes())
        for (const auto& [start, what] : bindings)
            if (const auto next = node.properties.lower_bound(start);
                next != node.properties.end() && next->first.starts_with(start))
                throw bad_input("{}: {} is {}, with its timing in {} and the like, which import "
                                "does not read",
                                next->second.place, node.path(), what, next->first)
                    .advise("Copy the numbers into a panel file: see man panelctl-panel.");
}

/// A fragment's panel has no graph to be known by, and a disabled one no driver.
std::vector<const TreeNode*> panel_nodes(const DeviceTree& tree) {
    const auto panels = mapped(find_panels(tree), &PanelChain::panel);
    const std::set linked(panels.begin(), panels.end());
    std::vector<const TreeNode*> nodes;
    for (const TreeNode& node : tree.nodes()) {
        const std::string name = lower(node.name.substr(0, node.name.find('@')));
        const bool by_name = name.ends_with("panel") || name.starts_with("panel") ||
                             (!node.parent && node.children.empty());
        const std::string compatible = node.text("compatible");
        if (!node.deleted && !compatible.empty() &&
            (linked.contains(&node) ||
             (by_name && !has_part(compatible, "regulator") && !has_part(compatible, "backlight"))))
            nodes.push_back(&node);
    }
    return nodes;
}

std::string why_not_found(const TreeNode& panel, bool searched) {
    const std::string name = panel.compatibles()[0];
    if (panel.is_compatible("edp-panel"))
        return "the panel is an edp-panel, whose timing is in its own EDID. Import the edid file "
               "of its connector in /sys/class/drm.";
    if (name.find(',') == name.npos)
        return fmt::format("the panel is a \"{}\" without a panel-timing or display-timings node.",
                           name);
    if (searched)
        return fmt::format("the panel has only the compatible string \"{}\", and no table of the "
                           "kernel's panel drivers has a timing for it.",
                           name);
    return fmt::format("the panel has only the compatible string \"{}\", so its timing is in the "
                       "kernel's driver. Name the kernel's sources with --include.",
                       name);
}

} // namespace

SourceTimings timings_by_compatible(const DeviceTree& tree, const Source& source) {
    refuse_other_bindings(tree);
    const std::vector<const TreeNode*> nodes = panel_nodes(tree);
    if (nodes.empty())
        throw bad_input("{}: no panel-timing or display-timings node, and no panel's node whose "
                        "timing could be in the kernel's driver.",
                        source.name);
    if (nodes.size() > limits::looked_up_panels)
        throw limits::exceeded(source.name, limits::looked_up_panels, "panels without a timing");

    const std::vector<SourceFile> drivers =
        source.panel_drivers ? source.panel_drivers() : std::vector<SourceFile>();
    const PanelNodeReader panels(tree);
    SourceTimings found;
    for (const TreeNode* node : nodes) {
        const std::size_t before = found.size();
        // The most exact string comes first. One without a vendor is a generic binding.
        for (const std::string& spelling : node->compatibles())
            for (const SourceFile& driver : drivers) {
                const std::string name = lower(spelling);
                if (found.size() > before || name.find(',') == name.npos ||
                    !driver.mentions({'"' + name + '"'}))
                    continue;
                const auto amend = [&](SourceTiming& timing) {
                    Values values(statements_of(*node), timing);
                    timing.has_code = false; // The code is in the driver, not in the tree.
                    panels.read(*node, values, timing);
                    timing.notes.push_back(fmt::format("{} has no timing, so this is the driver's "
                                                       "for \"{}\"",
                                                       node->path(), name));
                };
                read_driver_for({driver, source.includes}, name, amend, found);
            }
        if (found.size() == before)
            found.push_back({.format = "device tree",
                             .place = node->place,
                             .fault = why_not_found(*node, !drivers.empty())});
        for (SourceTiming& timing : std::span(found).subspan(before)) {
            timing.aliases.push_back(std::exchange(timing.name, node->path()));
            timing.disabled = !node->enabled();
        }
    }
    const auto describe = [](const SourceTiming& one) { return one.place + ": " + one.fault; };
    if (!find_by(found, &SourceTiming::fault, ""))
        throw bad_input("{}", join(mapped(found, describe), "\n"));
    return found;
}

} // namespace panelctl
