#include "bringup/tree_view.hpp"

#include "board/linux/kernel_panel.hpp"
#include "board/linux/running_panels.hpp"

namespace panelctl {
namespace {

void read_panels(TreeView& view, DeviceTree tree) {
    view.tree = std::make_unique<DeviceTree>(std::move(tree));
    view.panels = find_panels(*view.tree);
    if (view.panels.size() > limits::probed_panels)
        throw limits::exceeded(display_name(view.file), limits::probed_panels, "panels");
}

/// Null if two are equally likely.
const PanelChain* likeliest_panel(const TreeView& view, const Panel* panel, const Wiring& wiring) {
    const auto likeness = [&](const PanelChain& chain) {
        return std::tuple(is_on_path(*view.tree, wiring.display.connector, chain), chain.live(),
                          panel && chain.link == panel->link.type,
                          panel && chain.has_size_of(*panel));
    };
    const auto best = std::ranges::max_element(view.panels, {}, likeness);
    const bool alone = best != view.panels.end() &&
                       std::ranges::count(view.panels, likeness(*best), likeness) == 1;
    return alone ? &*best : nullptr;
}

} // namespace

TreeView TreeView::of_this_board(const Panel* panel, const Wiring& wiring) {
    TreeView view{running_tree, true};
    try {
        if (!list_folder(running_tree).empty())
            read_panels(view, read_tree_folder(running_tree));
    } catch (const Error& error) {
        view = {.file = running_tree, .running = true, .fault = error};
    }
    try {
        view.output = find_output(wiring.display.device, wiring.display.connector, panel);
        const KernelPanel kernel = find_kernel_panel(*view.output).value_or(KernelPanel{});
        view.backlight_device = kernel.backlight;
        for (const PanelChain& chain : view.panels)
            view.own = chain.panel->path() == kernel.node ? &chain : view.own;
    } catch (const Error&) { // The connector is missing, and the tree may show why.
        view.own = likeliest_panel(view, panel, wiring);
    }
    return view;
}

TreeView TreeView::of_file(const Path& file, const Panel* panel, const Wiring& wiring) {
    TreeView view{file};
    read_panels(view, read_tree(file));
    if (view.tree->root().children.empty())
        throw bad_input("{}: not a device tree, or one with no nodes", display_name(file));
    view.own = likeliest_panel(view, panel, wiring);
    // The kernel names a device at the root after its node, unless it has an address.
    if (const auto backlight = view.own ? view.own->backlight : std::nullopt;
        backlight && backlight->node->depth == 1 && !backlight->node->find("reg"))
        view.backlight_device = backlight->node->name;
    return view;
}

} // namespace panelctl
