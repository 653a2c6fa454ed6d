#include "formats/export/tree_patch.hpp"

#include "base/error.hpp"

#include <algorithm>

namespace panelctl {

void TreeText::add(std::string_view lines) {
    if (lines.ends_with('\n'))
        lines.remove_suffix(1);
    for (const std::string_view line : split(lines, '\n'))
        text_.append(line.empty() ? 0 : depth_, '\t').append(line).push_back('\n');
}

void TreeText::open(std::string_view heading) {
    if (!text_.empty() && !text_.ends_with("{\n"))
        text_ += '\n';
    line("{} {{", heading);
    ++depth_;
}

void TreeText::close() {
    --depth_;
    add("};");
}

TreePatch::TreePatch(const DeviceTree& tree, bool overlay)
    : tree_(tree), parts_(tree), overlay_(overlay) {}

std::string TreePatch::heading(const TreeNode& node) {
    if (node.name.starts_with('&'))
        return node.name;
    return node.labels.empty() ? "&{" + node.path() + '}' : '&' + node.labels.front();
}

std::string TreePatch::refer(const TreeNode& node) {
    if (!overlay_ || !node.labels.empty() || !node.parent)
        return heading(node);
    if (const auto phandle = node.number("phandle")) {
        holds_phandles_ = true;
        return fmt::format("{:#x}", *phandle);
    }
    const std::string label = fmt::format("node_{}", node.serial);
    add(*node.parent, fmt::format("{}: {} {{ }};", label, node.name));
    return '&' + label;
}

std::string TreePatch::quote(const TreeProperty& property) {
    const TreeNode* target = tree_.by_phandle(property.cell(0));
    if (!target || !property.fault.empty())
        throw bad_input("{}: {} {}", property.place, property.name,
                        target ? property.fault : "refers to no node");
    std::string cells = refer(*target);
    for (std::size_t i = 1; i < property.size(); ++i)
        cells += fmt::format(" {}", property.cell(i));
    return '<' + cells + '>';
}

void TreePatch::add(const TreeNode& node, std::string statement) {
    auto entry = std::find_if(amended_.begin(), amended_.end(),
                              [&](const auto& each) { return each.first == &node; });
    if (entry == amended_.end())
        entry = amended_.insert(entry, {&node, {}});
    if (!contains(entry->second, statement))
        entry->second.push_back(std::move(statement));
}

void TreePatch::set(const TreeNode& node, const std::string& name, std::uint32_t value) {
    if (node.number(name) != value)
        add(node, fmt::format("{} = <{}>;", name, value));
}

void TreePatch::set(const TreeNode& node, const std::string& name, const std::string& value) {
    if (const TreeProperty* old = node.find(name); !old || old->bytes != value + '\0')
        add(node, fmt::format("{} = \"{}\";", name, value));
}

void TreePatch::unset(const TreeNode& node, const std::string& name) {
    if (!node.find(name))
        return;
    if (overlay_)
        throw bad_input("{} must lose its {}, and an overlay can delete nothing", node.path(), name)
            .advise("Use --format dtb or dts.");
    add(node, fmt::format("/delete-property/ {};", name));
}

void TreePatch::enable(const TreeNode& node) {
    for (const TreeNode* above = &node; above; above = above->parent)
        if (!contains({"", "ok", "okay"}, above->text("status")))
            set(*above, "status", "okay");
}

void TreePatch::retire(const TreeNode& node) {
    if (!retired_.insert(&node).second)
        return;
    const TreeProperty* states = node.find("pinctrl-names");
    const Strings names = states ? states->strings : Strings{};
    const auto state = std::find(names.begin(), names.end(), "default");
    const TreeProperty* groups =
        node.find(fmt::format("pinctrl-{}", state == names.end() ? 0 : state - names.begin()));
    for (std::size_t i = 0; groups && i < groups->size(); ++i)
        if (const TreeNode* group = tree_.by_phandle(groups->cell(i));
            group && std::find(pads_.begin(), pads_.end(), group) == pads_.end())
            pads_.push_back(group);

    // Whatever points at a panel gets the new one, and so does not count.
    const auto needs_it = [&](const TreeNode* user) {
        return !is_deleted(*user) && !panel_pointer(tree_, *user, node);
    };
    const auto& users = parts_.users(node);
    if (overlay_ || std::any_of(users.begin(), users.end(), needs_it))
        set(node, "status", "disabled");
    else
        deleted_.push_back(&node);
}

bool TreePatch::is_deleted(const TreeNode& node) const {
    return std::any_of(deleted_.begin(), deleted_.end(),
                       [&](const TreeNode* deleted) { return node.is_within(*deleted); });
}

std::string TreePatch::free_name(const std::string& name) const {
    std::string candidate = name;
    for (int number = 2;; candidate = fmt::format("{}-{}", name, number++))
        if (const TreeNode* taken = tree_.root().child(lower(candidate));
            !taken || is_deleted(*taken))
            return candidate;
}

std::string TreePatch::deletions() const {
    std::string text;
    for (const TreeNode* node : deleted_)
        text += fmt::format("/delete-node/ {};\n", heading(*node));
    return text.empty() ? text : text + '\n';
}

std::string TreePatch::amendments() const {
    TreeText text;
    for (auto [node, statements] : amended_) {
        if (is_deleted(*node))
            continue;
        // dtc wants properties before nodes.
        std::stable_partition(statements.begin(), statements.end(),
                              [](const std::string& each) { return !trim(each).ends_with("};"); });
        text.open(heading(*node));
        for (const std::string& statement : statements)
            text.add(statement);
        text.close();
    }
    return amended_.empty() ? "" : '\n' + text.text();
}

} // namespace panelctl
