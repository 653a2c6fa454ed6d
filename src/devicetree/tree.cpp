#include "devicetree/tree.hpp"

namespace panelctl {
namespace {

const std::string& spelling(const TreeNode* node) {
    return node->name;
}

const std::string& spelling(const TreeProperty& property) {
    return property.name;
}

/// Names are looked up in lower case, for people paste them in any. To the kernel "LDO1" and "ldo1"
/// are two names, so the second to come gets a key that no name has.
template <class Map>
std::string key_for(const Map& entries, std::string_view name) {
    std::string key = lower(name);
    const auto first = entries.lower_bound(key);
    if (first == entries.end() || !first->first.starts_with(key))
        return key;
    std::string second = fmt::format("{}/{}", key, name);
    return entries.contains(second) || (first->first == key && spelling(first->second) != name)
               ? second
               : key;
}

/// The entry that is spelled so, or else the one in another case.
template <class Map>
auto entry_named(Map& entries, std::string_view name) {
    const auto exact = entries.find(key_for(entries, name));
    return exact != entries.end() ? exact : entries.find(lower(name));
}

std::optional<std::uint32_t> phandle_of(const TreeNode& node) {
    return node.number(node.find("phandle") ? "phandle" : "linux,phandle");
}

} // namespace

DeviceTree::DeviceTree(const std::string& file) {
    labels_["/"] = &nodes_.emplace_back(TreeNode{.place = file});
}

void DeviceTree::count_entry(const std::string& place) {
    if (++entries_ > limits::tree_entries)
        throw limits::exceeded(place, limits::tree_entries, "nodes and labels");
}

void DeviceTree::note_loss(std::string remark, bool is_cause) {
    if (loss_.empty() || is_cause)
        loss_ = std::move(remark);
}

void DeviceTree::require_whole() const {
    if (!loss_.empty())
        throw bad_input("{}, so the tree cannot be written again", loss_);
}

std::string DeviceTree::kept_name(std::string_view name, const std::string& place) {
    std::string kept = ascii(excerpt(name));
    if (kept != name || kept.empty())
        note_loss(
            fmt::format("{}: \"{}\" is not a valid name for a node or a property", place, kept));
    return kept;
}

TreeNode& DeviceTree::child(TreeNode& parent, std::string_view name, const std::string& place) {
    const std::string kept = kept_name(name, place);
    const std::string key = key_for(parent.children, kept);
    if (const auto found = parent.children.find(key); found != parent.children.end())
        return *found->second;
    if (parent.depth == limits::nesting)
        throw bad_input("{}: nested deeper than {}", place, limits::nesting);
    count_entry(place);
    nodes_.push_back({kept, place, &parent, parent.depth + 1, nodes_.size(), parent.deleted});
    return *(parent.children[key] = &nodes_.back());
}

void DeviceTree::add_label(TreeNode& node, std::string_view label) {
    const std::string kept = excerpt(label);
    if (const auto known = labels_.find(kept);
        known == labels_.end() || known->second != &node || node.labels.empty()) {
        count_entry(node.place);
        node.labels.push_back(kept);
    }
    labels_[kept] = &node;
    labels_.emplace(lower(kept), &node);
}

void DeviceTree::set(TreeNode& node, const std::string& name, TreeProperty property) {
    if (property.place.empty())
        property.place = node.place;
    if (++properties_ > limits::tree_properties)
        throw limits::exceeded(property.place, limits::tree_properties, "properties");
    property.name = kept_name(name, property.place);
    TreeProperty& slot = node.properties[key_for(node.properties, property.name)];
    property.serial = slot.serial != 0 ? slot.serial : properties_;
    slot = std::move(property);
}

void DeviceTree::erase(TreeNode& node, std::string_view property) {
    if (const auto found = entry_named(node.properties, property); found != node.properties.end())
        node.properties.erase(found);
}

void DeviceTree::erase(TreeNode& node) {
    if (node.deleted || !node.parent)
        return;
    while (!node.children.empty())
        erase(*node.children.begin()->second);
    node.parent->children.erase(key_for(node.parent->children, node.name));
    node.deleted = true;
}

TreeNode& DeviceTree::referred_to(const std::string& target, const std::string& place) {
    TreeNode* node = resolve(target);
    if (node && !node->deleted)
        return *node;
    note_loss(fmt::format("{}: &{} is not defined", place, target));
    return child(root(), '&' + target, place);
}

std::uint32_t DeviceTree::phandle_for(TreeNode& node) {
    if (const auto phandle = phandle_of(node); phandle && *phandle != 0)
        return *phandle;
    while (phandles_.contains(++last_phandle_))
        ;
    TreeProperty property;
    property.add_cell(last_phandle_);
    set(node, "phandle", std::move(property));
    phandles_[last_phandle_] = &node;
    return last_phandle_;
}

void DeviceTree::link(TreeProperty& property) {
    std::string bytes;
    std::size_t done = 0;
    for (const auto& [target, offset, as_path] : std::exchange(property.references, {})) {
        TreeNode& node = referred_to(target, property.place);
        TreeProperty value;
        as_path ? value.add_string(node.path()) : value.add_cell(phandle_for(node));
        bytes += property.bytes.substr(done, offset - done) + value.bytes;
        done = offset + (as_path ? 0 : 4);
        if ((linked_bytes_ += value.bytes.size()) > limits::expanded_bytes)
            throw limits::exceeded(property.place, limits::expanded_bytes >> 10, "KiB of paths");
    }
    TreeProperty linked = TreeProperty::from_bytes(bytes + property.bytes.substr(done));
    property.bytes = std::move(linked.bytes);
    property.cells = std::move(linked.cells);
    property.strings = std::move(linked.strings);
}

void DeviceTree::link() {
    for (TreeNode& node : nodes_)
        if (const auto phandle = phandle_of(node); phandle && *phandle != 0 && !node.deleted)
            phandles_[*phandle] = &node;
    if (const TreeNode* symbols = root().child("__symbols__"))
        for (const TreeProperty* symbol : symbols->ordered_properties())
            if (TreeNode* node = resolve(symbol->bytes.c_str());
                node && !labels_.contains(symbol->name))
                add_label(*node, symbol->name);

    std::vector<TreeProperty*> unlinked; // Linking may add nodes.
    for (TreeNode& node : nodes_)
        for (auto& [key, property] : node.properties)
            if (!node.deleted && !property.references.empty())
                unlinked.push_back(&property);
    for (TreeProperty* property : unlinked)
        link(*property);
}

TreeNode* DeviceTree::resolve(std::string_view reference) const {
    if (!reference.starts_with('/')) {
        auto* node =
            find_value(labels_, labels_.contains(reference) ? reference : lower(reference));
        return node ? *node : nullptr;
    }
    TreeNode* node = labels_.at("/");
    for (const std::string_view name : split(reference, '/')) {
        if (name.empty())
            continue;
        const auto next = entry_named(node->children, name);
        if (next == node->children.end())
            return nullptr;
        node = next->second;
    }
    return node;
}

const TreeNode* DeviceTree::by_phandle(std::uint32_t phandle) const {
    const auto found = phandles_.find(phandle);
    return found == phandles_.end() || found->second->deleted ? nullptr : found->second;
}

const TreeNode* DeviceTree::follow(const TreeNode& node, std::string_view property) const {
    return by_phandle(node.number(property).value_or(0));
}

} // namespace panelctl
