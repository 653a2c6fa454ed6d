#include "fit/steps.hpp"

namespace panelctl {
namespace {

bool is_bookkeeping(const std::string& name) {
    return contains({"phandle", "linux,phandle", "name", "reg", "status", "label"}, name) ||
           name.starts_with('#') || name.starts_with("pinctrl-") || name.starts_with("bootph-");
}

/// Whether losing this property may leave the panel dark or its picture turned.
bool deserves_warning(const TreeProperty& property) {
    const std::string name = lower(property.name);
    return name.ends_with("-supply") || name.ends_with("-gpios") || name.ends_with("-gpio") ||
           name.ends_with("-sequence") || name == "data-mirror" ||
           (name == "rotation" && property.cell(0) != 0);
}

/// Whether a property describes the old panel or its wiring even if the binding stays.
bool is_replaced_value(const std::string& name) {
    return contains({"power-supply", "power-invert", "backlight", "enable-gpio", "enable-gpios",
                     "reset-gpio", "reset-gpios", "bus-format", "bpc", "data-mirror", "rotation"},
                    name) ||
           name.ends_with("-delay-ms") || name.ends_with("-sequence");
}

/// The old panel's properties that `statements` do not restate. With `only_values`, those that the
/// fit does not understand are not among them, and so stay.
std::vector<const TreeProperty*> lost_properties(const TreeNode& old, const Strings& statements,
                                                 bool only_values) {
    std::vector<const TreeProperty*> lost = old.ordered_properties();
    std::erase_if(lost, [&](const TreeProperty* property) {
        const std::string name = lower(property->name);
        const auto restates = [&](const std::string& statement) {
            return statement.starts_with(name + " =") || statement == name + ';';
        };
        return is_bookkeeping(name) || (only_values && !is_replaced_value(name)) ||
               std::ranges::any_of(statements, restates);
    });
    return lost;
}

/// On many SoCs claiming a line does not mux its pad. The panel's driver always probes before the
/// connector appears, so its node holds the pad groups of every node that has gone.
Strings pad_properties(const DeviceTree& tree, const TreeNode* holder, const Changes& so_far,
                       Changes& changes) {
    std::vector<const TreeNode*> groups = holder ? default_pads(tree, *holder) : decltype(groups){};
    const std::size_t own = groups.size();
    for (const TreeNode* group : so_far.orphaned_pads())
        add_once(groups, group);
    if (groups.size() == own)
        return {};
    const Strings references =
        mapped(groups, [&](auto* group) { return '<' + changes.refer(*group) + '>'; });
    Strings properties{fmt::format("{} = {};",
                                   holder ? default_pads_property(*holder) : "pinctrl-0",
                                   join(references, ",\n\t"))};
    if (!holder || !holder->find("pinctrl-names"))
        properties.insert(properties.begin(), "pinctrl-names = \"default\";");
    return properties;
}

/// Points what pointed at the old panel's node at the new one.
void take_place(const FitRequest& request, const TreeNode& old, const NewNode& node,
                Changes& changes) {
    for (const TreeNode* user : request.parts.users(old))
        if (const TreeProperty* pointer = panel_pointer(request.tree, *user, old))
            changes.add(*user, fmt::format("{} = <&{}>;", source_name(*pointer), node.label));
    const TreeNode* aliases = request.tree.root().child("aliases");
    if (!aliases || request.overlay)
        return;
    for (const TreeProperty* alias : aliases->ordered_properties())
        if (alias->bytes == old.path() + '\0')
            changes.add(*aliases, fmt::format("{} = &{};", source_name(*alias), node.label));
}

} // namespace

Changes release_old_panel(const FitRequest& request, const Site& site, const NodeForm& form) {
    Changes changes(request);
    if (form.edited)
        changes.rewrite(*form.edited);
    else if (site.old)
        changes.retire(*site.old->panel);
    if (site.decoder) {
        changes.warn("{} turns LVDS into RGB, and is taken out. Wire the panel to the LVDS link "
                     "before it",
                     site.decoder->path());
        changes.retire(*site.decoder);
    }
    return changes;
}

PanelPlan plan_panel(const FitRequest& request, const Site& site, const NodeForm& form,
                     const LinkPlan& link, const PowerPlan& power, const Changes& so_far) {
    Changes changes(request);
    Strings statements = panel_values(request, changes);
    append(statements, link.panel_properties);
    append(statements, power.panel_properties);
    if (!link.remotes.empty())
        statements.push_back(panel_ports(request.panel, link.remotes));

    const TreeNode* old = site.old ? site.old->panel : nullptr;
    const bool keeps_binding = form.edited && (!old || form.binding == site.old_binding());
    Strings lost;
    for (const TreeProperty* property : old ? lost_properties(*old, statements, keeps_binding)
                                            : std::vector<const TreeProperty*>{}) {
        lost.push_back(source_name(*property));
        if (deserves_warning(*property) && !power.handled.contains(property))
            changes.warn("{} had {}, which the new panel does not take over", old->path(),
                         property->name);
    }

    if (!form.edited) {
        NewNode node = new_node(request.panel, "panel", "panel");
        if (!lost.empty())
            node.statements = {
                fmt::format("/* Not taken over from the old panel: {}. */", join(lost))};
        append(node.statements, statements);
        append(node.statements, pad_properties(request.tree, nullptr, so_far, changes));
        if (old)
            take_place(request, *old, node, changes);
        changes.add(node);
        return {changes, '/' + so_far.free_name(node.name)};
    }

    const TreeNode& node = *form.edited;
    const std::vector<const TreeNode*> ports = ports_of(node);
    for (const TreeNode* child : node.ordered_children()) {
        const bool is_graph =
            std::ranges::any_of(ports, [&](auto* port) { return port->is_within(*child); });
        if (is_graph ? !link.remotes.empty()
                     : !keeps_binding || contains({"panel-timing", "display-timings"}, child->name))
            changes.remove(*child);
    }
    if (!link.remotes.empty()) // These numbered the old ports.
        append(lost, {"#address-cells", "#size-cells"});
    for (const std::string& name : lost)
        changes.unset(node, lower(name));
    changes.enable(node);
    changes.add(node, statements);
    changes.add(device_of(node), pad_properties(request.tree, &device_of(node), so_far, changes));
    // Without a panel's node, the connector's type is all that is certain.
    return {changes, old                                             ? node.path()
                     : site.sends(request.panel) == Link::Type::lvds ? "LVDS"
                                                                     : ""};
}

} // namespace panelctl
