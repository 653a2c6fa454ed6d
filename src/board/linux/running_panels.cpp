#include "board/linux/running_panels.hpp"

namespace panelctl {
namespace {

/// The blob that the kernel booted with. Only root may read it, and it lacks later overlays.
constexpr const char* boot_tree = "/sys/firmware/fdt";

std::shared_ptr<RunningPanels> panels_in(DeviceTree tree) {
    auto panels = std::make_shared<RunningPanels>(RunningPanels{std::move(tree)});
    panels->chains = find_panels(panels->tree);
    std::erase_if(panels->chains, [](const PanelChain& chain) { return !chain.live(); });
    return panels;
}

/// Whether sysfs still has each of these panels as it is here, and the kernel drives no other.
bool is_current(const RunningPanels& panels, const std::vector<Card>& cards) {
    for (const Card& card : cards)
        for (const Connector& connector : card.connectors)
            if (card.can_set_modes() && connector.is_for_panel() && !panels.on({card, connector}))
                return false;
    // Most overlays add their panel to the root.
    std::set<const TreeNode*> nodes{&panels.tree.root()};
    for (const PanelChain& chain : panels.chains) {
        nodes.insert({chain.panel, chain.timing, chain.sources.back(),
                      chain.backlight ? chain.backlight->node : nullptr});
        for (const Endpoint& output : chain.outputs)
            nodes.insert(output.node);
        for (const TreeSupply& supply : chain.supplies)
            nodes.insert({supply.node, supply.gate});
    }
    return !panels.chains.empty() && std::ranges::all_of(nodes, [](const TreeNode* node) {
        return !node || is_same_in_folder(running_tree, *node, describes_panels);
    });
}

/// In sysfs each property is a file, and opening them all takes longer than a panel's whole
/// power-up. So the boot tree goes first, and sysfs only has to confirm its panels.
std::shared_ptr<RunningPanels> read_running_panels(const std::vector<Card>& cards) {
    try {
        const std::string blob = read_bytes(boot_tree, limits::text_bytes);
        if (auto panels = panels_in(read_tree_blob(blob, "fdt", describes_panels));
            is_current(*panels, cards))
            return panels;
    } catch (const Error&) { // Sysfs has the same facts.
    }
    try {
        return panels_in(read_tree_folder(running_tree, describes_panels));
    } catch (const Error&) {
        return std::make_shared<RunningPanels>();
    }
}

bool is_parallel(const PanelChain& chain) {
    return chain.link.value_or(Link::Type::parallel) == Link::Type::parallel;
}

/// A connector has the type of its link. But where a driver takes the type from the panel,
/// panel-dpi calls it DPI whatever the link is.
bool has_type_for(const Connector& connector, const PanelChain& chain, bool typed_by_panel) {
    if (is_parallel(chain) || (typed_by_panel && chain.panel->is_compatible("panel-dpi")))
        return connector.type() == "dpi" || connector.type() == "unknown";
    return chain.link && connector.type() == name_of(*chain.link);
}

/// A driver numbers its connectors of one type in the order of its outputs, parallel ones first.
bool is_numbered_before(const PanelChain* a, const PanelChain* b) {
    if (is_parallel(*a) != is_parallel(*b))
        return is_parallel(*a);
    if (a->sources.back() == b->sources.back() && !a->outputs.empty() && !b->outputs.empty())
        return a->outputs.front().port < b->outputs.front().port;
    return ::strverscmp(a->sources.back()->path().c_str(), b->sources.back()->path().c_str()) < 0;
}

std::vector<const PanelChain*> chains_on(const Card& card, const RunningPanels& panels) {
    const TreeNode* node =
        panels.tree.resolve(tree_path_of("/sys/class/drm" / Path(card.name) / "device"));
    // A card that is made of components has a node of its own, in no chain, or none at all.
    const bool is_controller = node && !ports_of(*node).empty();
    const auto in_card = [&](const TreeNode* source) { return source->is_within(*node); };
    std::vector<const PanelChain*> chains;
    for (const PanelChain& chain : panels.chains)
        if (!is_controller || std::ranges::any_of(chain.sources, in_card))
            chains.push_back(&chain);
    std::ranges::sort(chains, is_numbered_before);
    return chains;
}

} // namespace

/// Sysfs does not tie a connector to a node, so this pairs them by card, type and order.
const PanelChain* RunningPanels::on(const Output& output) const {
    if (chains.empty() || !output.connector.is_for_panel())
        return nullptr;
    const std::vector<const PanelChain*> on_card = chains_on(output.card, *this);
    std::vector<Connector> connectors = filtered(output.card.connectors, &Connector::is_for_panel);
    if (on_card.size() == 1 && connectors.size() == 1) // Many drivers misname the type.
        return on_card.front();

    std::erase_if(connectors,
                  [&](const Connector& each) { return each.type() != output.connector.type(); });
    const auto place =
        std::ranges::find(connectors, output.connector.name, &Connector::name) - connectors.begin();
    for (const bool typed_by_panel : {false, true}) {
        const auto of_type = filtered(on_card, [&](const PanelChain* chain) {
            return has_type_for(output.connector, *chain, typed_by_panel);
        });
        if (of_type.size() == connectors.size())
            return of_type.at(place);
    }
    return nullptr;
}

bool is_on_path(const DeviceTree& tree, std::string_view path, const PanelChain& chain) {
    const TreeNode* node = path.starts_with('/') ? tree.resolve(path) : nullptr;
    return node == chain.panel || std::ranges::any_of(chain.sources, [&](const TreeNode* source) {
               return node == source || node == &device_of(*source);
           });
}

std::shared_ptr<const RunningPanels> running_panels(const std::vector<Card>& cards) {
    static std::shared_ptr<const RunningPanels> panels;
    static std::optional<std::int64_t> read_at_event;
    const auto last_event = read_count("/sys/kernel/uevent_seqnum");
    if (!last_event || last_event != read_at_event) {
        panels = read_running_panels(cards);
        read_at_event = last_event;
    }
    return panels;
}

} // namespace panelctl
