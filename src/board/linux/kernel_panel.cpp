#include "board/linux/kernel_panel.hpp"

#include "board/linux/running_panels.hpp"

namespace panelctl {
namespace {

/// The entry of a sysfs folder that is this node of the running tree, or whose `device` is.
Path entry_for(const TreeNode& node, const Path& folder, const char* device = ".") {
    const std::string path = node.path();
    // Most are named after their node, which saves reading the link of every other.
    if (Path entry = folder / node.name; tree_path_of(entry / device) == path)
        return entry;
    for (const Path& entry : list_folder(folder))
        if (tree_path_of(entry / device) == path)
            return entry;
    return {};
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
        if (panel.device.empty())
            panel.device = entry_for(*chain.panel, "/sys/bus" / Path(bus) / "devices");
    return panel;
}

/// If the tree names no backlight, the panel's is one that belongs to its device, connector or
/// card.
std::string own_backlight(const Output& output, const Path& panel_device) {
    const Path card = "/sys/class/drm" / Path(output.card.name);
    std::vector<Path> parents{panel_device, card.string() + '-' + output.connector.name};
    if (contains({"edp", "lvds", "dsi"}, output.connector.type()))
        parents.push_back(card / "device");
    std::error_code ignored;
    const std::vector<Path> backlights = list_folder("/sys/class/backlight");
    for (const Path& parent : parents)
        for (const Path& backlight : backlights)
            if (equivalent(backlight / "device", parent, ignored))
                return backlight.filename();
    return {};
}

} // namespace

KernelPanel kernel_panel_of(const PanelChain& chain) {
    const auto& backlight = chain.backlight;
    return {.node = chain.panel->path(),
            .mapping = contains(lvds_mappings, chain.mapping) ? chain.mapping : "",
            .rotation = chain.rotation,
            .backlight = backlight ? backlight->node->name : "",
            .pwm_hz = backlight && backlight->pwm ? backlight->pwm->hertz() : std::nullopt,
            .switches_power = chain.switches_power(),
            .vdd_first = chain.kind && chain.kind->has(OutputKind::vdd_first)};
}

std::optional<KernelPanel> find_kernel_panel(const Output& output) {
    if (!output.connector.is_for_panel())
        return std::nullopt;
    const auto panels = running_panels({output.card});
    const PanelChain* chain = panels->on(output);
    KernelPanel panel = chain ? with_devices(*chain) : KernelPanel{};
    if (panel.backlight.empty() && !panel.backlight_pending)
        panel.backlight = own_backlight(output, panel.device);
    return panel.node.empty() && panel.backlight.empty() ? std::nullopt : std::optional(panel);
}

} // namespace panelctl
