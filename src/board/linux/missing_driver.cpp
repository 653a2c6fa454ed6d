#include "board/linux/running_panels.hpp"

#include "devicetree/kernel.hpp"

namespace panelctl {
namespace {

using Nodes = std::vector<const TreeNode*>;

/// For the path of each node that the kernel has made a device of, whether a driver has bound.
using Bound = std::map<std::string, bool>;

/// A node that is not a device itself, such as a PMIC's regulator or a panel whose bus is missing,
/// counts as the device above it.
const TreeNode* first_unbound(const Nodes& nodes, const Bound& bound) {
    for (const TreeNode* node : nodes) {
        while (node && !(node->find("compatible") && bound.contains(node->path())))
            node = node->parent;
        if (node && !bound.at(node->path()) && !node->is_compatible("simple-bus") &&
            !node->is_compatible("simple-mfd"))
            return node;
    }
    return nullptr;
}

/// A card that is made of components appears only when all its outputs have bound, HDMI too.
Nodes components_of_cards(const DeviceTree& tree) {
    Nodes nodes;
    for (const TreeNode& card : tree.nodes()) {
        if (!card.enabled() ||
            !contains_any(card.text("compatible"), {"display-subsystem", "display-engine"}))
            continue;
        const TreeProperty* ports = card.find("ports");
        for (std::size_t i = 0; ports && i < ports->size(); ++i) {
            const TreeNode* port = tree.by_phandle(ports->cell(i));
            if (!port || !port->enabled())
                continue;
            for (const TreeNode* endpoint : port->ordered_children())
                if (const TreeNode* remote = tree.follow(*endpoint, "remote-endpoint");
                    remote && remote->enabled())
                    nodes.push_back(remote);
            nodes.push_back(port);
        }
        nodes.push_back(&card);
    }
    return nodes;
}

std::string how_to_bind(const TreeNode& node) {
    constexpr const char* see_log = "`dmesg` and /sys/kernel/debug/devices_deferred may say why it "
                                    "has not bound.";
    const std::string compatible = known_compatible(node);
    const std::string option = option_for(compatible);
    try {
        const Kernel kernel = Kernel::read("/");
        if (const auto module = replaced(kernel.module_for(node), "-", '_'); !module.empty()) {
            if (list_folder("/sys/module" / Path(module)).empty())
                return fmt::format("Load its driver: `modprobe {}`.", module);
            return fmt::format("The module {} is loaded. {}", module, see_log);
        }
        if (const std::string lacking = kernel.lacks(compatible); !lacking.empty())
            return fmt::format("It needs {}, which this kernel lacks.", lacking);
    } catch (const Error&) { // The board has neither the kernel's config nor its modules.
    }
    if (option.empty())
        return fmt::format("Check that the kernel has a driver for it. If so, {}", see_log);
    return fmt::format("It needs {}. If the kernel has that, {}", option, see_log);
}

} // namespace

std::optional<Error> missing_driver(const DeviceTree& tree, const PanelChain* only) {
    Bound bound;
    for (const char* bus : {"platform", "amba", "i2c", "spi", "mipi-dsi", "dp-aux"})
        for (const Path& device : list_folder("/sys/bus" / Path(bus) / "devices"))
            bound[tree_path_of(device)] |= !link_name(device / "driver").empty();

    Strings causes;
    Strings advice;
    const auto look_at = [&](const Nodes& nodes) {
        const TreeNode* node = first_unbound(nodes, bound);
        if (!node)
            return;
        add_once(causes, fmt::format("{} (compatible \"{}\") has no driver", node->path(),
                                     join(node->compatibles(), "\", \"")));
        add_once(advice, how_to_bind(*node));
    };
    for (const PanelChain& chain : only ? std::vector{*only} : find_panels(tree))
        if (chain.live())
            look_at(chain.in_probe_order());
    if (causes.empty() && !only)
        look_at(components_of_cards(tree));
    if (causes.empty())
        return std::nullopt;
    return failure("{}", join(causes, ", and ")).advise("{}", join(advice, " "));
}

DeviceMissing with_missing_driver(const DeviceMissing& error) {
    try {
        if (const auto driver = missing_driver(read_tree_folder(running_tree)))
            return DeviceMissing(failure("{}, and {}", error.cause(), driver->cause())
                                     .advise("{} {}", driver->advice(), error.advice()));
    } catch (const Error&) { // `probe` says what is wrong with the tree.
    }
    return error;
}

} // namespace panelctl
