#include "fit/panel_node.hpp"

namespace panelctl {
namespace {

/// Points what pointed at the old panel's node at the new one, and passes its name on if it can.
void take_place(const FitRequest& request, const TreeNode& old, bool is_deleted, NewNode& node,
                Changes& changes) {
    for (const TreeNode* user : request.parts.users(old))
        if (const TreeProperty* pointer = panel_pointer(request.tree, *user, old))
            changes.add(*user, fmt::format("{} = <&{}>;", pointer->name, node.label));
    // A panel with an address is on a bus, where the generic drivers would not find it.
    if (old.depth == 1 && !old.find("reg") && is_deleted) {
        node.name = old.name;
        return;
    }
    const TreeNode* aliases = request.tree.root().child("aliases");
    if (!aliases || request.overlay)
        return;
    for (const TreeProperty* alias : aliases->ordered_properties())
        if (alias->bytes == old.path() + '\0')
            changes.add(*aliases, fmt::format("{} = &{};", alias->name, node.label));
}

} // namespace

Changes unlink_old_panel(const FitRequest& request, const Site& site) {
    Changes changes(request);
    if (site.old)
        changes.retire(*site.old->panel);
    if (site.decoder) {
        changes.warn("{} turns LVDS into RGB, and is taken out. Wire the panel to the LVDS link "
                     "before it",
                     site.decoder->path());
        changes.retire(*site.decoder);
    }
    return changes;
}

Changes write_panel(const FitRequest& request, const Site& site, const LinkPlan& link,
                    const PowerPlan& power, const Changes& so_far) {
    Changes changes(request);
    NewNode node = new_node(request.panel, "panel", "panel");
    node.statements = panel_values(request, changes);
    append(node.statements, power.panel_properties);

    // On many SoCs claiming a line does not mux its pad. The panel's node always probes before the
    // connector appears, so it holds the groups of every node that has gone.
    Strings groups;
    for (const TreeNode* group : so_far.orphaned_pads())
        groups.push_back('<' + changes.refer(*group) + '>');
    if (!groups.empty())
        append(node.statements, {"pinctrl-names = \"default\";",
                                 fmt::format("pinctrl-0 = {};", join(groups, ",\n\t"))});
    if (!link.remotes.empty())
        node.statements.push_back(panel_ports(request.panel, link.remotes));
    if (site.old)
        take_place(request, *site.old->panel, so_far.is_deleted(*site.old->panel), node, changes);
    changes.add(node);
    return changes;
}

} // namespace panelctl
