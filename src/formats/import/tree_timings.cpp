#include "formats/import/trees.hpp"

#include "base/c/preprocessor.hpp"
#include "formats/import/header_macros.hpp"

namespace panelctl {
namespace {

bool is_named(const TreeNode* node, std::string_view start) {
    return node && lower(node->name).starts_with(start);
}

bool is_timing(const TreeNode& node) {
    return node.find("hactive") || node.find("hfront-porch") || node.find("hback-porch") ||
           node.find("hsync-len");
}

/// Not a FEX file's line, which this parser passes over too.
bool is_allwinner(const TreeNode& node) {
    const TreeProperty* width = node.find("lcd_x");
    return width && (width->cell(0) != 0 || !width->fault.empty());
}

void read_signal(Values& values, SourceTiming& timing) {
    timing.h = values.axis({"hactive", "hfront-porch", "hsync-len", "hback-porch"});
    timing.v = values.axis({"vactive", "vfront-porch", "vsync-len", "vback-porch"});
    timing.h.sync_high = values.level("hsync-active");
    timing.v.sync_high = values.level("vsync-active");
    timing.de_high = values.level("de-active");
    // The property names the edge that drives the data. The panel samples on the other.
    if (const auto drives_on_rising_edge = values.level("pixelclk-active")) {
        timing.samples_on_rising_edge = !*drives_on_rising_edge;
        values.is("syncclk-active", *drives_on_rising_edge ? "1" : "0");
    }
    timing.progressive = !values.take("interlaced") && !values.take("doublescan");
    values.set_clock("clock-frequency", "Hz");
}

/// The node that describes the panel which `timing` is for.
const TreeNode& panel_of(const TreeNode& timing) {
    const TreeNode* parent = timing.parent;
    if (!parent || timing.find("compatible"))
        return timing;
    return is_named(parent, "display-timings") ? *parent->parent : *parent;
}

/// Whether the kernel would take this one of its siblings: native-mode, or else the first.
bool is_native(const DeviceTree& tree, const TreeNode& node, bool first) {
    if (node.parent && node.parent->find("native-mode"))
        return tree.follow(*node.parent, "native-mode") == &node;
    return first || !is_named(node.parent, "display-timings");
}

/// Each timing gets its own copy of what its panel says, so that is what must be bounded.
std::size_t weight_of(const TreeNode& panel) {
    std::size_t weight = panel.children.size() + 16 * panel.properties.size();
    for (const char* name : {"panel-init-sequence", "panel-exit-sequence"})
        if (const TreeProperty* commands = panel.find(name))
            weight += 16 * std::min<std::size_t>(commands->bytes.size(), 64 << 10);
    for (const auto& [name, child] : panel.children)
        if (name.starts_with("display-timings"))
            weight += 16 * child->properties.size();
        else if (!is_timing(*child))
            weight += 16 + weight_of(*child);
    return weight;
}

/// Gives a remark too if includes are missing.
std::pair<DeviceTree, std::string> parse_source(const Source& source) {
    Preprocessor tokens(source, source.includes);
    tokens.insert({source.name, tree_macros()});
    DeviceTree tree = parse_tree_source(tokens, source.name);
    return {std::move(tree), tokens.missing_includes()};
}

} // namespace

SourceTimings tree_timings(const DeviceTree& tree) {
    const PanelNodeReader panels(tree);
    SourceTimings found;
    std::set<const TreeNode*> parents;
    std::size_t weight = 0;
    for (const TreeNode& node : tree.nodes()) {
        if (!(is_timing(node) || is_allwinner(node)) || node.deleted)
            continue;
        const TreeNode& panel = is_timing(node) ? panel_of(node) : node;
        if ((weight += weight_of(panel)) > 16 * limits::panel_node_bytes)
            throw bad_input(
                "{}: its panel's node passes the limit of 2 MiB, counted for each timing",
                node.place);
        add_timing(found,
                   {.format = "device tree",
                    .place = node.place,
                    .name = node.path(),
                    .aliases = node.labels,
                    .preferred = is_native(tree, node, parents.insert(node.parent).second),
                    .disabled = !node.enabled()},
                   [&](SourceTiming& timing) {
                       if (!is_timing(node)) {
                           read_allwinner(statements_of(node), timing).take("compatible");
                           return;
                       }
                       Values values(statements_of(node), timing);
                       read_signal(values, timing);
                       if (&panel == &node)
                           return panels.read(panel, values, timing);
                       if (node.parent != &panel) // display-timings has nothing of its own to read.
                           Values(statements_of(*node.parent), timing).pass_over_zeros();
                       Values around(statements_of(panel), timing);
                       panels.read(panel, around, timing);
                   });
    }
    return found;
}

void read_blob(const Source& source, SourceTimings& found) {
    const DeviceTree tree = read_tree_blob(source.text, source.name);
    found = tree_timings(tree);
    if (found.empty())
        found = timings_by_compatible(tree, source);
}

void read_tree_source(const Source& source, SourceTimings& found) {
    if (!source.mentions({"/dts-v1/", "/include/ ", ".dts\"", ".dtsi\"", ".dtsi>", "front-porch",
                          "back-porch", "sync-len", "lcd_dclk_freq"}))
        return;
    if (source.text.starts_with("#!") && !source.mentions({"hactive"})) // It only names a tree.
        return;
    const auto [tree, missing] = parse_source(source);
    found = tree_timings(tree);
    for (SourceTiming& timing : found)
        timing.add_remark(missing);
    explain_comments(source, found);
}

void read_tree_without_timing(const Source& source, SourceTimings& found) {
    if (!source.mentions({"/dts-v1/", "/include/ ", ".dts\"", ".dtsi\"", ".dtsi>",
                          "compatible =", "compatible=", "qcom,mdss-dsi", "basic_setting"}))
        return;
    if (source.mentions({".compatible"}))
        throw bad_input("{}: this driver has no table with a timing", source.name)
            .advise("It may take the timing from a device tree or an EDID: import that.");
    const auto [tree, missing] = parse_source(source);
    try {
        found = timings_by_compatible(tree, source);
    } catch (const Error& error) {
        if (missing.empty())
            throw;
        throw bad_input("{} There are {}. Give their folder to --include.", error.what(), missing);
    }
    for (SourceTiming& timing : found)
        timing.add_remark(missing);
}

} // namespace panelctl
