#include "board/linux/kernel_panel.hpp"

#include "board/linux/sysfs.hpp"
#include "devicetree/panel_chain.hpp"

#include <algorithm>

namespace panelctl {
namespace {

/// The entry of a sysfs folder that is this node of the running tree, or whose `device` is.
Path entry_for(const TreeNode& node, const Path& folder, const char* device = ".") {
    for (const Path& entry : list_folder(folder))
        if (tree_path_of(entry / device) == node.path())
            return entry;
    return {};
}

bool suits(const PanelChain& chain, const Connector& connector) {
    const std::string type = connector.type();
    if (chain.link.value_or(Link::Type::parallel) == Link::Type::parallel)
        return type == "dpi" || type == "unknown";
    return type == name_of(*chain.link);
}

/// sysfs does not tie a connector to a node. But a card belongs to its controller, a connector has
/// its link's type, and a driver numbers those of one type in the order of its outputs.
std::optional<PanelChain> chain_for(const DeviceTree& tree, const Output& output) {
    std::vector<PanelChain> chains = find_panels(tree);
    const TreeNode* card =
        tree.resolve(tree_path_of("/sys/class/drm" / Path(output.card.name) / "device"));
    const auto on_card = [&](const PanelChain& chain) {
        return std::any_of(chain.sources.begin(), chain.sources.end(),
                           [&](const TreeNode* source) { return source->is_within(*card); });
    };
    // A card that is made of components has a node of its own, in no chain, or none at all.
    const bool is_controller = card && !ports_of(*card).empty();
    std::erase_if(chains, [&](const PanelChain& chain) {
        return !chain.live() || (is_controller && !on_card(chain));
    });

    std::vector<Connector> connectors = output.card.connectors;
    std::erase_if(connectors, [](const Connector& each) { return !each.is_for_panel(); });
    if (chains.size() == 1 && connectors.size() == 1) // Many drivers misname the type.
        return chains.front();

    std::erase_if(chains, [&](auto& chain) { return !suits(chain, output.connector); });
    std::erase_if(connectors,
                  [&](const Connector& each) { return each.type() != output.connector.type(); });
    if (chains.size() != connectors.size())
        return std::nullopt;
    std::sort(chains.begin(), chains.end(), [](const PanelChain& a, const PanelChain& b) {
        return a.sources.back()->serial < b.sources.back()->serial;
    });
    for (std::size_t i = 0; i < chains.size(); ++i)
        if (connectors[i].name == output.connector.name)
            return chains[i];
    return std::nullopt;
}

KernelPanel with_devices(const PanelChain& chain) {
    KernelPanel panel = kernel_panel_of(chain);
    if (const auto& backlight = chain.backlight) {
        panel.backlight = entry_for(*backlight->node, "/sys/class/backlight", "device").filename();
        panel.backlight_pending = panel.backlight.empty() && backlight->node->enabled();
    }
    for (const TreeSupply& supply : chain.supplies)
        if (supply.gate && panel.regulator.empty())
            panel.regulator = entry_for(*supply.gate, "/sys/class/regulator");
    for (const char* bus : {"platform", "mipi-dsi", "dp-aux", "spi", "i2c"})
        if (std::error_code ignored; panel.device.empty())
            panel.device =
                canonical(entry_for(*chain.panel, "/sys/bus" / Path(bus) / "devices"), ignored);
    return panel;
}

/// Without a node that names it, a backlight is the panel's if the panel's driver, the connector
/// or the card made it.
std::string own_backlight(const Output& output, const Path& panel_device) {
    const Path card = "/sys/class/drm" / Path(output.card.name);
    std::vector<Path> parents{panel_device, card.string() + '-' + output.connector.name};
    if (contains({"edp", "lvds", "dsi"}, output.connector.type()))
        parents.push_back(card / "device");
    std::error_code ignored;
    for (const Path& parent : parents)
        for (const Path& backlight : list_folder("/sys/class/backlight"))
            if (equivalent(backlight / "device", parent, ignored))
                return backlight.filename();
    return {};
}

} // namespace

KernelPanel kernel_panel_of(const PanelChain& chain) {
    const auto& backlight = chain.backlight;
    return {.node = chain.panel->path(),
            .mapping = contains(lvds_mappings(), chain.mapping) ? chain.mapping : "",
            .rotation = chain.rotation,
            .backlight = backlight ? backlight->node->name : "",
            .pwm_hz = backlight && backlight->pwm ? backlight->pwm->hertz() : std::nullopt,
            .switches_power = chain.switches_power()};
}

std::optional<KernelPanel> find_kernel_panel(const Output& output) {
    if (!output.connector.is_for_panel())
        return std::nullopt;
    KernelPanel panel;
    try {
        const DeviceTree tree = read_tree_folder(running_tree, describes_panels);
        if (const auto chain = chain_for(tree, output))
            panel = with_devices(*chain);
    } catch (const Error&) {
        // A tree past the limits is as good as none here. `probe` says what is wrong with it.
    }
    if (panel.backlight.empty() && !panel.backlight_pending)
        panel.backlight = own_backlight(output, panel.device);
    return panel.node.empty() && panel.backlight.empty() ? std::nullopt : std::optional(panel);
}

} // namespace panelctl
