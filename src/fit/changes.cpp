#include "fit/changes.hpp"

namespace panelctl {
namespace {

std::string reference_to(const TreeNode& node) {
    if (node.name.starts_with('&'))
        return node.name;
    return node.labels.empty() ? "&{" + node.path() + '}' : '&' + node.labels.front();
}

} // namespace

Changes::Changes(const FitRequest& request)
    : tree_(&request.tree), parts_(&request.parts), overlay_(request.overlay) {}

void Changes::merge(const Changes& more) {
    append(warnings, more.warnings);
    carried.insert(more.carried.begin(), more.carried.end());
    compatibles.insert(more.compatibles.begin(), more.compatibles.end());
    holds_phandles_ |= more.holds_phandles_;
    rewritten_ = rewritten_ ? rewritten_ : more.rewritten_;
    for (const TreeNode* node : more.deleted_)
        if (!more.is_retired(*node))
            remove(*node);
    append(added_, more.added_);
    for (const auto& [node, statements] : more.amended_)
        add(*node, statements);
    for (const TreeNode* node : more.retired_)
        retire(*node);
}

std::string Changes::refer(const TreeNode& node) {
    if (!overlay_ || !node.labels.empty() || !node.parent)
        return reference_to(node);
    if (const auto phandle = node.number("phandle")) {
        holds_phandles_ = true;
        return fmt::format("{:#x}", *phandle);
    }
    const std::string label = fmt::format("node_{}", node.serial);
    add(*node.parent, node_source(label + ": " + node.name, {}));
    return '&' + label;
}

std::string Changes::quote(const TreeProperty& property) {
    const TreeNode* target = tree_->by_phandle(property.cell(0));
    if (!target || !property.fault.empty())
        throw bad_input("{}: {} {}", property.place, property.name,
                        target ? property.fault : "refers to no node");
    std::string cells = refer(*target);
    for (std::size_t i = 1; i < property.size(); ++i)
        cells += fmt::format(" {}", property.cell(i));
    return '<' + cells + '>';
}

void Changes::add(const TreeNode& node, const Strings& statements) {
    for (const std::string& statement : statements)
        add(node, statement);
}

void Changes::add(const TreeNode& node, std::string statement) {
    Amendment* entry = find_by(amended_, &Amendment::first, &node);
    add_once((entry ? *entry : amended_.emplace_back(&node, Strings{})).second,
             std::move(statement));
}

void Changes::set(const TreeNode& node, const std::string& name, std::uint32_t value) {
    if (node.number(name) != value)
        add(node, fmt::format("{} = <{}>;", name, value));
}

void Changes::set(const TreeNode& node, const std::string& name, const std::string& value) {
    if (const TreeProperty* old = node.find(name); !old || old->bytes != value + '\0')
        add(node, fmt::format("{} = \"{}\";", name, value));
}

void Changes::unset(const TreeNode& node, const std::string& name) {
    const TreeProperty* property = node.find(name);
    if (!property)
        return;
    if (overlay_)
        throw overlay_cannot_delete(node, "lose its " + name);
    add(node, fmt::format("/delete-property/ {};", source_name(*property)));
}

void Changes::enable(const TreeNode& node) {
    for (const TreeNode* above = &node; above; above = above->parent)
        if (!contains({"", "ok", "okay"}, above->text("status")))
            set(*above, "status", "okay");
}

void Changes::remove(const TreeNode& node) {
    if (overlay_)
        throw overlay_cannot_delete(node, "go");
    if (!is_deleted(node))
        deleted_.push_back(&node);
}

void Changes::retire(const TreeNode& node) {
    if (is_retired(node))
        return;
    retired_.push_back(&node);
    // Whatever points at a panel gets the new one, and so does not count.
    const auto needs_it = [&](const TreeNode* user) {
        return user != rewritten_ && !is_deleted(*user) && !panel_pointer(*tree_, *user, node);
    };
    const auto& users = parts_->users(node);
    if (!overlay_ && std::ranges::none_of(users, needs_it))
        deleted_.push_back(&node);
}

bool Changes::is_deleted(const TreeNode& node) const {
    return std::ranges::any_of(deleted_,
                               [&](const TreeNode* deleted) { return node.is_within(*deleted); });
}

std::vector<const TreeNode*> Changes::orphaned_pads() const {
    std::vector<const TreeNode*> pads;
    for (const TreeNode* node : retired_)
        append(pads, default_pads(*tree_, *node));
    return pads;
}

std::string Changes::free_name(const std::string& name) const {
    std::string candidate = name;
    for (int number = 2;; candidate = fmt::format("{}-{}", name, number++))
        if (const TreeNode* taken = tree_->root().child(lower(candidate));
            !taken || is_deleted(*taken))
            return candidate;
}

std::string Changes::source() const {
    std::string deletions;
    for (const TreeNode* node : deleted_)
        deletions += fmt::format("/delete-node/ {};\n", reference_to(*node));
    Strings added;
    for (const NewNode& node : added_)
        added.push_back(node_source(node.label + ": " + free_name(node.name), node.statements));
    Strings blocks{deletions, added.empty() ? "" : node_source(overlay_ ? "&{/}" : "/", added)};
    for (const auto& [node, statements] : amended_)
        if (!is_deleted(*node))
            blocks.push_back(node_source(reference_to(*node), statements));
    for (const TreeNode* node : retired_)
        if (!is_deleted(*node) && node->text("status") != "disabled")
            blocks.push_back(node_source(reference_to(*node), {"status = \"disabled\";"}));
    std::erase(blocks, "");
    return join(blocks, "\n");
}

Error overlay_cannot_delete(const TreeNode& node, std::string_view must) {
    return bad_input("{} must {}, and an overlay can delete nothing", node.path(), must)
        .advise("Use --format dtb or dts.");
}

const std::string& source_name(const TreeProperty& property) {
    if (!is_alphanumeric(property.name, ",._+?#-"))
        throw bad_input("{}: \"{}\" is not a valid name for a property", property.place,
                        property.name);
    return property.name;
}

std::vector<const TreeNode*> default_pads(const DeviceTree& tree, const TreeNode& node) {
    std::vector<const TreeNode*> pads;
    const TreeProperty* groups = node.find(default_pads_property(node));
    for (std::size_t i = 0; groups && i < groups->size(); ++i)
        if (const TreeNode* group = tree.by_phandle(groups->cell(i)))
            pads.push_back(group);
    return pads;
}

std::string default_pads_property(const TreeNode& node) {
    const TreeProperty* states = node.find("pinctrl-names");
    const Strings names = states ? states->strings : Strings{};
    const auto state = std::ranges::find(names, "default");
    return fmt::format("pinctrl-{}", state == names.end() ? 0 : state - names.begin());
}

} // namespace panelctl
