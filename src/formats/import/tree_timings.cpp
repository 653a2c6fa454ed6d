#include "formats/import/tree_timings.hpp"

#include "base/c/preprocessor.hpp"
#include "formats/import/readers.hpp"

#include <algorithm>

namespace panelctl {
namespace {

bool is_named(const TreeNode* node, std::string_view start) {
    return node && lower(node->name).starts_with(start);
}

template <class Predicate>
bool here_or_above(const TreeNode& start, Predicate holds) {
    for (const TreeNode* node = &start; node; node = node->parent)
        if (holds(*node))
            return true;
    return false;
}

bool is_timing(const TreeNode& node) {
    for (const char* name : {"hactive", "hfront-porch", "hback-porch", "hsync-len"})
        if (node.find(name))
            return !here_or_above(node, [](const TreeNode& above) { return above.deleted; });
    return false;
}

std::string string_of(const TreeNode& node, std::string_view name) {
    const TreeProperty* property = node.find(name);
    return property && !property->strings.empty() ? lower(property->strings[0]) : "";
}

bool is_disabled(const TreeNode& node) {
    return !contains({"", "okay", "ok"}, string_of(node, "status"));
}

/// Reads a node's cells. A bad one moves the timing's place to its own line, for the message.
class Cells {
public:
    Cells(const TreeNode& node, SourceTiming& timing) : node_(node), timing_(timing) {}

    Range range(const std::string& name) const {
        const TreeProperty* property = node_.find(name);
        if (!property)
            throw bad_input("{} is missing", name);
        const std::vector<double>& cells = property->cells;
        if (property->fault.empty() && cells.size() == 1)
            return {.typ = cells[0]};
        if (property->fault.empty() && cells.size() == 3)
            return {cells[0], cells[1], cells[2]};
        timing_.place = property->place;
        throw bad_input("{} {}", name,
                        property->fault.empty() ? "must be <value> or <min typ max>"
                                                : property->fault);
    }

    std::optional<bool> flag(const std::string& name) const {
        return node_.find(name) ? std::optional(range(name).typ != 0) : std::nullopt;
    }

    /// For what is good to know but not needed: 0 if it is absent or bad.
    double extra(const std::string& name) const {
        const TreeProperty* property = node_.find(name);
        if (property && !property->fault.empty())
            timing_.warnings.push_back(fmt::format("left out {}, which {}", name, property->fault));
        return property && property->fault.empty() && !property->cells.empty() ? property->cells[0]
                                                                               : 0;
    }

    SourceAxis axis(const std::string& prefix) const {
        return {.active = *range(prefix + "active").typ,
                .front_porch = range(prefix + "front-porch"),
                .sync = range(prefix + "sync-len"),
                .back_porch = range(prefix + "back-porch"),
                .sync_high = flag(prefix + "sync-active")};
    }

private:
    const TreeNode& node_;
    SourceTiming& timing_;
};

void read_signal(const TreeNode& node, SourceTiming& timing) {
    const Cells cells(node, timing);
    timing.h = cells.axis("h");
    timing.v = cells.axis("v");
    timing.de_high = cells.flag("de-active");
    // The property names the edge that drives the data. The panel samples on the other.
    if (const auto drives_on_rising_edge = cells.flag("pixelclk-active"))
        timing.samples_on_rising_edge = !*drives_on_rising_edge;
    timing.progressive = !node.find("interlaced") && !node.find("doublescan");
    if (node.find("doubleclk"))
        timing.warnings.emplace_back("left out doubleclk: each pixel is sent once");

    const Range clock = cells.range("clock-frequency");
    const std::string place = std::exchange(timing.place, node.find("clock-frequency")->place);
    timing.set_clock(clock, "Hz");
    timing.place = place;
}

bool has_two_channels(const TreeNode& panel) {
    const auto ports = panel.children.find("ports");
    const TreeNode& holder = ports == panel.children.end() ? panel : *ports->second;
    for (const char* name : {"port@0", "port@1"}) {
        const auto port = holder.children.find(name);
        if (port != holder.children.end() && port->second->find("dual-lvds-odd-pixels"))
            return true;
    }
    return panel.parent && panel.parent->find("fsl,dual-channel");
}

void read_panel(const TreeNode& panel, SourceTiming& timing) {
    const Cells cells(panel, timing);
    // Older bindings hang the timings on the display controller, whose name is not the panel's.
    const bool is_panel = is_named(&panel, "panel") || !panel.children.contains("display-timings");
    if (const TreeProperty* compatible = panel.find("compatible"); compatible && is_panel)
        for (const std::string& name : compatible->strings) {
            timing.set_compatible(name);
            if (equal_ignoring_case(name, "panel-lvds"))
                timing.link = Link::Type::lvds;
            else if (equal_ignoring_case(name, "panel-dpi"))
                timing.link = Link::Type::parallel;
        }
    timing.set_size(cells.extra("width-mm"), cells.extra("height-mm"));

    const double width = std::max(cells.extra("bus-width"), cells.extra("fsl,data-width"));
    if (width >= 16)
        timing.bits = width >= 24 ? 8 : 6;
    if (panel.find("data-mapping"))
        timing.set_mapping(string_of(panel, "data-mapping"));
    else if (const std::string fsl = string_of(panel, "fsl,data-mapping"); !fsl.empty())
        timing.set_mapping(width == 18 ? "jeida-18" : fsl == "jeida" ? "jeida-24" : "vesa-24");
    timing.channels = has_two_channels(panel) ? 2 : 1;

    // Mainline has no such properties, but vendor kernels do.
    for (const auto& [name, key] : kernel_delays)
        timing.set_delay(key, cells.extra(fmt::format("{}-delay-ms", name)));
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
    const TreeProperty* native = node.parent ? node.parent->find("native-mode") : nullptr;
    if (!native)
        return first || !is_named(node.parent, "display-timings");
    if (!native->reference.empty())
        return tree.resolve(native->reference) == &node;
    const TreeProperty* phandle = node.find(node.find("phandle") ? "phandle" : "linux,phandle");
    return phandle && phandle->cells == native->cells;
}

} // namespace

SourceTimings tree_timings(const DeviceTree& tree) {
    SourceTimings found;
    std::set<const TreeNode*> parents;
    for (const TreeNode& node : tree.nodes()) {
        if (!is_timing(node))
            continue;
        add_timing(found,
                   {.format = "device tree",
                    .place = node.place,
                    .name = node.path(),
                    .aliases = node.labels,
                    .preferred = is_native(tree, node, parents.insert(node.parent).second),
                    .disabled = here_or_above(node, is_disabled)},
                   [&](SourceTiming& timing) {
                       read_panel(panel_of(node), timing);
                       read_signal(node, timing);
                   });
    }
    return found;
}

void read_blob(const Source& source, SourceTimings& found) {
    found = tree_timings(read_tree_blob(source.text, source.name));
}

void read_tree_source(const Source& source, SourceTimings& found) {
    if (!source.mentions({"/dts-v1/", "/include/ ", ".dts\"", ".dtsi\"", ".dtsi>", "front-porch",
                          "back-porch", "sync-len"}))
        return;
    Preprocessor tokens(source, source.includes);
    found = tree_timings(parse_tree_source(tokens, source.name));
    const std::string missing = tokens.missing_includes();
    if (found.empty() && !missing.empty())
        throw bad_input("{}: no timing found; {}. Name their folder with --include.", source.name,
                        missing);
    for (SourceTiming& timing : found)
        timing.add_remark(missing);
}

} // namespace panelctl
