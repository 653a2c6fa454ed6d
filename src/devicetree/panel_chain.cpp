#include "devicetree/panel_chain.hpp"

#include "panel/bus_format.hpp"

namespace panelctl {
namespace {

bool is_dsi_host(const DeviceTree& tree, const TreeNode& node) {
    if (has_part(node.name + node.text("compatible"), "panel")) // Such as "simple-panel-dsi".
        return false;
    if (const auto kind = output_at(tree, node, 1))
        return kind->sends == Link::Type::dsi;
    if (node.name != "__overlay__")
        return has_part(lower(node.name), "dsi");
    const TreeProperty* target = node.parent->find("target");
    return contains_any(target ? lower(target->reference) : node.parent->text("target-path"),
                        {"dsi"});
}

/// The controller that names `node` as its panel.
const TreeNode* pointing_at(const PartReader& parts, const TreeNode& node) {
    for (const TreeNode* user : parts.users(node))
        for (const char* property : {"nvidia,panel", "fsl,panel"})
            if (user->find(property) && user->number(property) == node.number("phandle"))
                return user;
    return nullptr;
}

bool has_odd_port(const TreeNode& node) {
    return std::ranges::any_of(
        ports_of(node), [](const TreeNode* port) { return port->find("dual-lvds-odd-pixels"); });
}

/// Panels have a thousand compatible strings and no common one, so this goes by the node's place:
/// a panel is where pixels go in and none come out.
bool is_panel(const DeviceTree& tree, const PartReader& parts, const TreeNode& node) {
    const TreeProperty* compatible = node.find("compatible");
    if (!compatible || !node.parent)
        return false;
    // This only saves time: it rules out most nodes, and none that the rest would accept.
    if (node.children.empty() && !node.find("backlight") && parts.users(node).empty() &&
        !contains_any(lower(node.name + compatible->bytes), {"panel", "lcd", "display"}))
        return false;
    if (!node.enabled())
        return false;
    if (binding_of(node) || node.is_compatible("edp-panel"))
        return true;
    const std::string words = lower(node.name) + ' ' + node.text("compatible");
    if (contains_any(words, {"connector", "hdmi", "bridge", "encoder", "regulator", "backl"}) ||
        contains_any(words, {"adv75", "it66", "lt89", "lt96", "sii90", "tda99"})) // HDMI chips
        return false;
    if (pointing_at(parts, node))
        return true;

    const std::vector<Endpoint> endpoints = endpoints_of(node);
    const bool named_so = has_part(words, "panel");
    const bool lit = node.find("backlight");
    if (endpoints.empty()) {
        if (named_so && (lit || node.find("power-supply")))
            return true;
        return (named_so || lit || contains_any(lower(node.name), {"lcd", "display"})) &&
               (node.parent->name == "aux-bus" || is_dsi_host(tree, *node.parent));
    }
    if (named_so || lit)
        return true;
    if (ports_of(node).size() != (has_odd_port(node) ? 2 : 1) || !outputs_of(tree, node).empty())
        return false;
    return std::ranges::any_of(endpoints, [&](const Endpoint& endpoint) {
        const auto remote = remote_of(tree, endpoint);
        const auto kind = remote ? output_at(tree, *remote->device, remote->port) : std::nullopt;
        return kind && !kind->has(OutputKind::internal) && remote->port >= kind->port;
    });
}

/// The enabled device that feeds `output`'s own, if that is a bridge.
std::optional<Endpoint> input_of(const DeviceTree& tree, const Endpoint& output,
                                 const PanelChain& chain) {
    for (const Endpoint& input : inputs_of(tree, output))
        if (input.device != chain.panel && input.device->enabled() &&
            !contains(chain.sources, input.device))
            return input;
    return std::nullopt;
}

/// Older bindings do without a graph: the panel is on its host's bus, the host points at it, or
/// there can be only one host.
const TreeNode* unlinked_source(const DeviceTree& tree, const PartReader& parts,
                                const TreeNode& panel) {
    if (panel.parent && is_dsi_host(tree, *panel.parent))
        return panel.parent;
    if (panel.parent && panel.parent->name == "aux-bus")
        return panel.parent->parent;
    if (binding_of(panel) == &Binding::tilcdc_panel)
        for (const TreeNode& node : tree.nodes())
            if (!node.deleted && node.text("compatible").ends_with("-tilcdc"))
                return &node;
    return pointing_at(parts, panel);
}

void read_sources(const DeviceTree& tree, const PartReader& parts, PanelChain& chain) {
    for (const Endpoint& endpoint : endpoints_of(*chain.panel))
        if (const auto remote = remote_of(tree, endpoint))
            chain.outputs.push_back(*remote);
    std::optional<Endpoint> output;
    if (!chain.outputs.empty())
        output = chain.outputs.front();
    else if (const TreeNode* source = unlinked_source(tree, parts, *chain.panel))
        output = Endpoint{source, source, 1};
    if (output)
        chain.kind = output_at(tree, *output->device, output->port);
    for (; output && chain.sources.size() < 16; output = input_of(tree, *output, chain)) {
        chain.sources.insert(chain.sources.begin(), output->device);
        chain.controller_port = output->port;
    }
}

std::optional<Link::Type> link_of(const DeviceTree& tree, const PanelChain& chain) {
    const TreeNode& panel = *chain.panel;
    // Vendors' kernels have DSI panels with the generic nodes' properties, so the bus goes first.
    if (panel.parent && is_dsi_host(tree, *panel.parent))
        return Link::Type::dsi;
    if (panel.is_compatible("edp-panel") || (panel.parent && panel.parent->name == "aux-bus"))
        return Link::Type::edp;
    if (panel.is_compatible("panel-lvds"))
        return Link::Type::lvds;
    if (const auto& kind = chain.kind)
        return kind->sends == Link::Type::parallel && panel.find("data-mapping") ? Link::Type::lvds
                                                                                 : kind->sends;
    // Of a device that is not in the table, or is only a fragment's label, the name may tell.
    const std::string source = chain.sources.empty() ? "" : lower(chain.sources.back()->name);
    for (const auto& [word, type] :
         {std::pair{"lvds", Link::Type::lvds}, {"edp", Link::Type::edp}, {"dsi", Link::Type::dsi}})
        if (has_part(source, word))
            return type;
    return panel.is_compatible("panel-dpi") ? std::optional(Link::Type::parallel) : std::nullopt;
}

/// NXP and Rockchip give the order of the bits and the depth in two properties.
std::string split_mapping(const TreeNode& node, const std::string& vendor) {
    const std::string order = node.text(vendor + ",data-mapping");
    if (order.empty())
        return "";
    return node.number(vendor + ",data-width") == 18U ? "jeida-18"
           : order == "jeida"                         ? "jeida-24"
                                                      : "vesa-24";
}

/// Rockchip's drivers send VESA unless the bus format is one of the other LVDS ones.
std::string rockchip_mapping(const TreeNode& panel) {
    if (panel.find("rockchip,data-mapping"))
        return split_mapping(panel, "rockchip");
    const BusFormat* format = find_by(bus_formats, &BusFormat::code, panel.number("bus-format"));
    return std::string(format && !format->mapping.empty() ? format->mapping : "vesa-24");
}

void read_mapping(PanelChain& chain) {
    const TreeNode& panel = *chain.panel;
    const TreeNode& output = chain.sources.empty() ? panel : *chain.sources.back();
    chain.mapping = split_mapping(output, "fsl");
    chain.mapping_from = chain.mapping.empty() ? &panel : &output;
    if (chain.mapping.empty())
        chain.mapping = chain.kind && chain.kind->has(OutputKind::uses_simple_panel) &&
                                panel.is_compatible("simple-panel")
                            ? rockchip_mapping(panel)
                            : panel.text("data-mapping");

    if ((output.parent && output.parent->find("fsl,dual-channel")) || output.find("dual-channel") ||
        output.find("rockchip,dual-channel") || panel.text("rockchip,output") == "duallvds" ||
        has_odd_port(panel))
        chain.channels = 2;
}

/// A panel with a driver of its own has that driver's names for its supplies.
std::vector<const TreeProperty*> supply_properties(const TreeNode& panel) {
    std::vector<const TreeProperty*> found;
    for (const char* name : {"power", "vdd", "dvdd", "vcc", "vdd3"})
        if (const TreeProperty* property = panel.find(name + std::string("-supply")))
            found.push_back(property);
    for (const auto& [name, property] : panel.properties)
        if (name.ends_with("-supply") && found.size() < 16)
            add_once(found, &property);
    return found;
}

} // namespace

bool PanelChain::live() const {
    return !sources.empty() && panel->enabled() && sources.back()->enabled();
}

std::vector<const TreeNode*> PanelChain::in_probe_order() const {
    std::vector<const TreeNode*> nodes;
    const auto add_supply = [&](const TreeSupply& supply) {
        append(nodes, {supply.line ? supply.line->chip : nullptr, supply.gate, supply.node});
    };
    if (backlight && backlight->supply)
        add_supply(*backlight->supply);
    if (backlight)
        append(nodes, {backlight->pwm ? backlight->pwm->chip : nullptr,
                       backlight->enable ? backlight->enable->chip : nullptr, backlight->node});
    std::ranges::for_each(supplies, add_supply);
    append(nodes, {enable ? enable->chip : nullptr, panel});
    nodes.insert(nodes.end(), sources.rbegin(), sources.rend());
    std::erase(nodes, nullptr);
    return nodes;
}

bool PanelChain::has_size_of(const Panel& wanted) const {
    return timing && timing->number("hactive") == static_cast<unsigned>(wanted.width()) &&
           timing->number("vactive") == static_cast<unsigned>(wanted.height());
}

bool PanelChain::switches_power() const {
    return enable || std::ranges::any_of(supplies, &TreeSupply::gate);
}

PanelChain read_chain(const DeviceTree& tree, const PartReader& parts, const TreeNode& panel) {
    PanelChain chain{&panel, timing_of(tree, panel)};
    read_sources(tree, parts, chain);
    chain.link = link_of(tree, chain);
    if (chain.link.value_or(Link::Type::lvds) == Link::Type::lvds)
        read_mapping(chain);
    if (const auto degrees = panel.number("rotation");
        degrees && *degrees < 360 && *degrees % 90 == 0)
        chain.rotation = *degrees;

    const TreeNode* backlight = tree.follow(panel, "backlight");
    if (backlight)
        chain.backlight = parts.backlight(*backlight, &panel);
    for (const TreeProperty* property : supply_properties(panel))
        if (const auto supply = parts.supply(property, {&panel, backlight}))
            chain.supplies.push_back(*supply);
    if (panel.find("power-invert") && !chain.supplies.empty() && chain.supplies.front().line)
        chain.supplies.front().line->active_low ^= true;
    chain.enable = parts.line(panel, "enable");
    return chain;
}

std::vector<PanelChain> find_panels(const DeviceTree& tree) {
    const PartReader parts(tree);
    std::vector<PanelChain> chains;
    for (const TreeNode& node : tree.nodes())
        if (is_panel(tree, parts, node))
            chains.push_back(read_chain(tree, parts, node));
    return chains;
}

bool describes_panels(std::string_view property) {
    // clang-format off
    static const std::set<std::string_view> names{
        "compatible", "status", "phandle", "linux,phandle", "remote-endpoint", "rotation",
        "data-mapping", "dual-lvds-odd-pixels", "fsl,data-mapping", "fsl,data-width",
        "fsl,dual-channel", "gpr", "bus-format", "dual-channel", "rockchip,dual-channel",
        "rockchip,data-mapping", "rockchip,data-width", "rockchip,grf", "rockchip,output",
        "ti,am65x-oldi-io-ctrl", "backlight", "pwms", "#pwm-cells", "gpio", "gpios", "enable-gpio",
        "enable-gpios", "#gpio-cells", "enable-active-high", "regulator-always-on", "hactive",
        "vactive", "native-mode"};
    // clang-format on
    return names.contains(property) || property.ends_with("-supply") || names_panel(property);
}

} // namespace panelctl
