#include "formats/import/trees.hpp"

#include "devicetree/panel_chain.hpp"

namespace panelctl {
namespace {

using LinkType = Link::Type;

bool is_plumbing(std::string_view name) {
    // clang-format off
    static const std::set<std::string_view> names{
        "reg", "reg-names", "name", "label", "model", "status", "phandle", "linux,phandle",
        "device_type", "ranges", "native-mode", "remote-endpoint", "clocks", "clock-names", "dmas",
        "dma-names", "iommus", "phys", "phy-names", "power-domains", "resets", "reset-names",
        "bits-per-pixel"};
    // clang-format on
    for (const char* start : {"#", "pinctrl-", "interrupt", "assigned-clock", "bootph-", "u-boot,"})
        if (name.starts_with(start))
            return true;
    return names.contains(name);
}

bool is_graph(const TreeNode& node) {
    const std::string name = lower(node.name);
    return name.starts_with("port") || name.starts_with("endpoint");
}

/// The link that a word of `text` names, as in "&dsi1", "lvds-channel" or "edp_out_panel".
std::optional<LinkType> link_in(std::string_view text) {
    static const std::map<std::string_view, LinkType> links{
        {"lvds", LinkType::lvds},      {"ldb", LinkType::lvds},
        {"oldi", LinkType::lvds},      {"dsi", LinkType::dsi},
        {"dsim", LinkType::dsi},       {"mipi", LinkType::dsi},
        {"edp", LinkType::edp},        {"rgb", LinkType::parallel},
        {"dpi", LinkType::parallel},   {"parallel", LinkType::parallel},
        {"tilcdc", LinkType::parallel}};
    std::string words = lower(text);
    std::ranges::replace_if(
        words, [](char c) { return c < 'a' || c > 'z'; }, ' ');
    for (const std::string_view word : split(words, ' '))
        if (const LinkType* link = find_value(links, word))
            return *link;
    return std::nullopt;
}

void read_depth(Values& values, SourceTiming& timing) {
    for (const char* name : {"bus-width", "fsl,data-width", "rockchip,data-width"})
        if (const auto bits = values.meaning<int>(name, {{"16", 6}, {"18", 6}, {"24", 8}}))
            timing.bits = bits;
    if (const auto bits = values.meaning<int>("interface-pix-fmt", {{"rgb666", 6}, {"rgb24", 8}}))
        timing.bits = bits;
    read_bits_per_colour(values, timing);
}

/// Mainline names the mapping whole. NXP and Rockchip give the order of bits, and the depth apart.
void read_node_mapping(Values& values, SourceTiming& timing) {
    for (const char* name : {"fsl,data-mapping", "rockchip,data-mapping"})
        if (const auto jeida =
                values.meaning<bool>(name, {{"jeida", true}, {"spwg", false}, {"vesa", false}}))
            timing.set_mapping(timing.bits == 6 ? "jeida-18" : *jeida ? "jeida-24" : "vesa-24");
    if (const Stated* stated = values.take("data-mapping"))
        timing.set_mapping(stated->words.empty() ? "" : stated->words[0]);
}

void read_graph(const TreeNode& node, SourceTiming& timing) {
    Values values(statements_of(node), timing);
    read_depth(values, timing);
    if (values.take("dual-lvds-odd-pixels")) {
        timing.channels = 2;
        timing.link = LinkType::lvds;
    }
    values.take("dual-lvds-even-pixels");
    for (const auto& [name, child] : node.children)
        if (!child->deleted)
            read_graph(*child, timing);
}

/// This driver takes the clock's edge from a node of its own, and not from the timing.
void read_tilcdc(const TreeNode& info, SourceTiming& timing) {
    Values values(statements_of(info), timing);
    const bool rising = values.take("invert-pxl-clk") != nullptr;
    if (timing.samples_on_rising_edge.value_or(rising) != rising)
        timing.notes.emplace_back("tilcdc takes the clock's edge from invert-pxl-clk, so "
                                  "pixelclk-active has no effect");
    timing.samples_on_rising_edge = rising;
    values.is("sync-ctrl", "1");
    values.pass_over_zeros();
    values.pass_over({"bpp", "ac-bias*", "dma-burst-sz", "fdd", "fifo-th"}); // The controller's.
}

void read_children(const TreeNode& panel, SourceTiming& timing) {
    for (const auto& [name, child] : panel.children)
        if (child->deleted)
            continue;
        else if (is_graph(*child))
            read_graph(*child, timing);
        else if (name == "panel-info")
            read_tilcdc(*child, timing);
        else if (panel.parent && !name.starts_with("display-timings") && !child->find("hactive"))
            timing.unread.insert("the node " + name);
}

const TreeNode* first_endpoint(const TreeNode& node) {
    for (const auto& [name, child] : node.children)
        if (const TreeNode* found = is_graph(*child) ? first_endpoint(*child) : nullptr)
            return found;
    return node.find("remote-endpoint") ? &node : nullptr;
}

} // namespace

Statements statements_of(const TreeNode& node) {
    Statements all;
    for (const auto& [name, property] : node.properties) {
        if (is_plumbing(name))
            continue;
        Stated stated{.place = property.place, .fault = property.fault};
        // Bytes have no type, and neither a phandle nor a list of commands is worth quoting.
        const std::string_view bytes = property.bytes;
        const bool is_text = bytes.ends_with('\0') && bytes[0] != '\0' &&
                             std::ranges::all_of(bytes, [](char c) { return c == 0 || c & 0xe0; });
        const bool is_handle = !property.reference.empty() || name.ends_with("-supply");
        if (is_text)
            stated.words = property.strings;
        if (!is_handle)
            stated.numbers.assign(property.cells.begin(),
                                  property.cells.begin() +
                                      std::min(std::ssize(property.cells), std::ptrdiff_t{4}));
        state(all, name, std::move(stated));
    }
    return all;
}

PanelNodeReader::PanelNodeReader(const DeviceTree& tree) : tree_(tree), parts_(tree) {
    for (const TreeNode& node : tree.nodes()) {
        if (node.deleted)
            continue;
        if (node.find("fsl,dual-channel") && lower(node.name) == "__overlay__")
            overlay_is_dual_ = true;
        const bool has_timing = node.child("display-timings") || node.child("panel-timing");
        for (const char* name : {"init-sequence", "init-seq", "panel-init-sequence"})
            if (!has_timing && node.find(name) && init_nodes_.size() < 8)
                init_nodes_.emplace_back(&node, name);
    }
    if (const TreeNode* fixups = tree.root().child("__fixups__"))
        for (const auto& [label, users] : fixups->properties)
            for (const std::string& user : users.strings) // "/fragment@0:target:0"
                fixups_[user.substr(0, user.rfind(':'))] = label;
}

/// By its name, its labels and its compatible string, or by those of what it stands for.
std::optional<Link::Type> PanelNodeReader::link_by_name(const TreeNode& node) const {
    if (!node.parent)
        return std::nullopt;
    std::string names = node.text("compatible") + ' ' + node.name;
    for (const std::string& label :
         std::span(node.labels).first(std::min<std::size_t>(node.labels.size(), 8)))
        names += ' ' + label;
    for (const char* property : {"target", "target-path", "remote-endpoint"}) {
        const TreeProperty* stated = node.find(property);
        if (!stated)
            continue;
        const auto fixup = fixups_.find(node.path() + ':' + property);
        names += ' ' + (fixup == fixups_.end() ? stated->reference : fixup->second);
        names += ' ' + node.text("target-path");
    }
    return link_in(names);
}

/// An overlay or a fragment lacks the controller's node, and has only its name.
std::optional<Link::Type> PanelNodeReader::link_by_place(const TreeNode& panel) const {
    const TreeNode* endpoint = first_endpoint(panel);
    const TreeNode* remote = endpoint ? tree_.follow(*endpoint, "remote-endpoint") : nullptr;
    while (remote && is_graph(*remote))
        remote = remote->parent;
    for (const TreeNode* node :
         {remote, endpoint, &panel, static_cast<const TreeNode*>(panel.parent)}) {
        if (node && equal_ignoring_case(node->name, "__overlay__"))
            node = node->parent;
        if (const auto kind = node ? output_at(tree_, *node, 1) : std::nullopt)
            return kind->sends;
        if (const auto link = node ? link_by_name(*node) : std::nullopt)
            return link;
    }
    return std::nullopt;
}

void PanelNodeReader::read_link(const TreeNode& panel, Values& values, SourceTiming& timing) const {
    const auto from_driver = timing.link;
    const PanelChain chain = read_chain(tree_, parts_, panel);
    const bool parallel_format = read_bus_format(values, "bus-format", timing);
    read_depth(values, timing);
    read_node_mapping(values, timing);
    if (!chain.mapping.empty() && chain.mapping_from != &panel && chain.mapping != timing.mapping) {
        if (!timing.mapping.empty())
            timing.warnings.push_back(fmt::format("the panel takes {}, but {} sends {}",
                                                  timing.mapping, chain.mapping_from->path(),
                                                  chain.mapping));
        else
            timing.set_mapping(chain.mapping);
    }
    if (values.take("fsl,dual-channel") ||
        (panel.parent && panel.parent->find("fsl,dual-channel")) ||
        values.is("rockchip,output", "duallvds") || chain.channels == 2 ||
        (overlay_is_dual_ && chain.sources.empty() && timing.link == LinkType::lvds)) {
        timing.channels = 2;
        timing.link = LinkType::lvds;
    }

    // The surest sign first. A mapping outweighs a parallel output: trees leave out transmitters.
    for (const std::optional<LinkType> link : {
             from_driver,
             values.meaning<LinkType>("rockchip,output",
                                      {{"lvds", LinkType::lvds}, {"rgb", LinkType::parallel}}),
             values.has("dsi,lanes") ? std::optional(LinkType::dsi) : std::nullopt,
             chain.link == LinkType::parallel ? std::nullopt : chain.link,
             timing.link,
             chain.link,
             link_by_place(panel),
             parallel_format || panel.is_compatible("simple-panel-spi") || values.has("fsl,pcr")
                 ? std::optional(LinkType::parallel)
                 : std::nullopt,
         })
        if (link) {
            timing.link = link;
            return;
        }
}

void PanelNodeReader::read(const TreeNode& panel, Values& values, SourceTiming& timing) const {
    // Older bindings hang the timings on the display controller, whose name is not the panel's.
    const bool is_panel =
        has_part(lower(panel.name), "panel") || !panel.children.contains("display-timings");
    if (const Stated* compatible = values.take("compatible"); compatible && is_panel)
        for (const std::string& name : compatible->words)
            timing.set_compatible(name);
    timing.set_size(values.extra("width-mm"), values.extra("height-mm"));
    timing.glass.rotation = read_rotation(values, "rotation");
    read_children(panel, timing);
    read_link(panel, values, timing);
    read_vendor_sequence(panel, values, timing);
    for (const auto& [node, property] : init_nodes_)
        if (node != &panel)
            timing.warnings.push_back(fmt::format(
                "{} has commands in {}, which were not imported. The panel may need them",
                node->path(), property));
    values.leave_to_board({"backlight", "power-supply"});
}

} // namespace panelctl
