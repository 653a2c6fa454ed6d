#include "bringup/tree_view.hpp"

#include "base/limits.hpp"
#include "board/linux/kernel_panel.hpp"
#include "panel/panel_file.hpp"

#include <algorithm>

namespace panelctl {
namespace {

std::optional<LineWiring> as_wiring(const std::optional<TreeLine>& line) {
    if (!line || !line->offset)
        return std::nullopt;
    return LineWiring{line->name(), line->active_low,
                      line->open_drain ? std::optional(true) : std::nullopt};
}

void read_panels(TreeView& view, DeviceTree tree) {
    view.tree = std::make_unique<DeviceTree>(std::move(tree));
    view.panels = find_panels(*view.tree);
    if (view.panels.size() > limits::probed_panels)
        throw bad_input("{}: more than the limit of {} panels", display_name(view.file),
                        limits::probed_panels);
}

} // namespace

TreeView TreeView::of_this_board(const Wiring& wiring) {
    TreeView view{running_tree, true};
    if (list_folder(running_tree).empty())
        return view;
    try {
        read_panels(view, read_tree_folder(running_tree));
    } catch (const Error& error) {
        return {.file = running_tree, .running = true, .fault = error};
    }
    try {
        const Output output = find_output(wiring.display.device, wiring.display.connector);
        const KernelPanel kernel = find_kernel_panel(output).value_or(KernelPanel{});
        view.backlight_device = kernel.backlight;
        for (const PanelChain& chain : view.panels)
            view.own = chain.panel->path() == kernel.node ? &chain : view.own;
    } catch (const Error&) { // The connector is missing, and the tree may well show why.
        view.own = view.panels.size() == 1 ? &view.panels.front() : nullptr;
    }
    return view;
}

TreeView TreeView::of_file(const Path& file, const Panel* panel, const Wiring& wiring) {
    TreeView view{file};
    read_panels(view, read_tree(file));
    if (view.tree->root().children.empty())
        throw bad_input("{}: not a device tree, or one with no nodes", display_name(file));
    const auto likeness = [&](const PanelChain& chain) {
        return std::tuple(chain.panel->path() == wiring.display.connector, chain.live(),
                          panel && chain.link == panel->link.type,
                          panel && chain.has_size_of(*panel));
    };
    const auto best = std::max_element(view.panels.begin(), view.panels.end(),
                                       [&](auto& a, auto& b) { return likeness(a) < likeness(b); });
    if (std::count_if(view.panels.begin(), view.panels.end(),
                      [&](auto& chain) { return likeness(chain) == likeness(*best); }) != 1)
        return view;
    view.own = &*best;
    // The kernel names a device at the root after its node, unless it has an address.
    if (const auto& lamp = best->backlight;
        lamp && lamp->node->depth == 1 && !lamp->node->find("reg"))
        view.backlight_device = lamp->node->name;
    return view;
}

StatedWiring stated_wiring(const TreeView& view) {
    StatedWiring stated;
    auto& [usable, kernels] = stated;
    usable.backlight.device = view.backlight_device;
    if (!view.own)
        return stated;
    const PanelChain& chain = *view.own;
    if (contains(lvds_mappings(), chain.mapping))
        usable.display.mapping = chain.mapping;
    usable.display.rotation = chain.rotation;
    if (!chain.supplies.empty())
        kernels.power.vdd = as_wiring(chain.supplies.front().line);
    kernels.power.enable = as_wiring(chain.enable);
    if (const auto& lamp = chain.backlight) {
        kernels.backlight.blen = as_wiring(lamp->enable);
        if (lamp->supply)
            kernels.backlight.supply = as_wiring(lamp->supply->line);
        if (const auto& pwm = lamp->pwm) {
            kernels.backlight.pwm = {pwm->chip->path(), static_cast<int>(pwm->channel)};
            kernels.backlight.inverted = pwm->inverted;
            kernels.backlight.frequency_hz = pwm->hertz();
            if (!pwm_bounds.objection(pwm->hertz().value_or(0)))
                usable.backlight.frequency_hz = pwm->hertz();
        }
    }
    return stated;
}

} // namespace panelctl
