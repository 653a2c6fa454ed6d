#include "devicetree/tree.hpp"

#include "base/error.hpp"
#include "base/excerpt.hpp"
#include "base/limits.hpp"

#include <libfdt.h>

#include <set>

namespace panelctl {
namespace {

bool holds_strings(std::string_view property) {
    return property == "compatible" || property == "status" || property.ends_with("data-mapping");
}

} // namespace

const TreeProperty* TreeNode::find(std::string_view property) const {
    const auto found = properties.find(property);
    return found == properties.end() ? nullptr : &found->second;
}

std::string TreeNode::path() const {
    if (!parent)
        return "/";
    if (parent->parent)
        return parent->path() + '/' + name;
    return name.starts_with('&') ? name : '/' + name;
}

DeviceTree::DeviceTree(const std::string& file) {
    references_["/"] = &nodes_.emplace_back(TreeNode{.place = file});
}

bool DeviceTree::keeps(std::string_view property) {
    // clang-format off
    static const std::set<std::string_view> kept{
        "compatible", "status", "phandle", "linux,phandle", "native-mode", "clock-frequency",
        "hactive", "hfront-porch", "hsync-len", "hback-porch", "hsync-active",
        "vactive", "vfront-porch", "vsync-len", "vback-porch", "vsync-active",
        "de-active", "pixelclk-active", "interlaced", "doublescan", "doubleclk",
        "width-mm", "height-mm", "bus-width", "data-mapping", "dual-lvds-odd-pixels",
        "fsl,data-mapping", "fsl,data-width", "fsl,dual-channel",
        "prepare-delay-ms", "enable-delay-ms", "disable-delay-ms", "unprepare-delay-ms"};
    // clang-format on
    return kept.contains(property);
}

void DeviceTree::count_entry(const std::string& place) {
    if (++entries_ > limits::tree_entries)
        throw bad_input("{}: more than the limit of {} nodes, labels and properties", place,
                        limits::tree_entries);
}

TreeNode& DeviceTree::child(TreeNode& parent, std::string_view name, const std::string& place) {
    TreeNode*& node = parent.children[lower(excerpt(name))];
    if (node && !node->deleted)
        return *node;
    if (parent.depth == limits::nesting)
        throw bad_input("{}: nested deeper than {}", place, limits::nesting);
    count_entry(place);
    node = &nodes_.emplace_back(TreeNode{excerpt(name), place, &parent, parent.depth + 1});
    return *node;
}

void DeviceTree::add_label(TreeNode& node, std::string_view label) {
    count_entry(node.place);
    node.labels.push_back(excerpt(label));
    references_[lower(node.labels.back())] = &node;
}

void DeviceTree::set(TreeNode& node, const std::string& name, TreeProperty property) {
    count_entry(property.place);
    node.properties[name] = std::move(property);
}

void DeviceTree::set_raw(TreeNode& node, const std::string& name, std::string_view bytes) {
    TreeProperty property{.place = node.place};
    for (std::size_t i = 0; i < TreeProperty::most_values && !bytes.empty(); ++i) {
        std::size_t size = sizeof(fdt32_t);
        if (holds_strings(name)) {
            const std::string_view text = bytes.substr(0, bytes.find('\0'));
            property.strings.push_back(ascii(excerpt(text)));
            size = text.size() + 1;
        } else if (bytes.size() >= size) {
            fdt32_t cell = 0;
            std::memcpy(&cell, bytes.data(), size);
            property.cells.push_back(fdt32_to_cpu(cell));
        } else {
            property.fault = "is not made of 32-bit cells";
        }
        bytes.remove_prefix(std::min(size, bytes.size()));
    }
    set(node, name, std::move(property));
}

TreeNode* DeviceTree::resolve(std::string_view reference) const {
    const std::string key = lower(reference);
    const bool is_path = key.starts_with('/');
    const auto start = references_.find(is_path ? "/" : key);
    TreeNode* node = start == references_.end() ? nullptr : start->second;
    if (!is_path)
        return node;
    for (const std::string_view name : split(key, '/')) {
        if (name.empty())
            continue;
        const auto next = node->children.find(name);
        if (next == node->children.end())
            return nullptr;
        node = next->second;
    }
    return node;
}

} // namespace panelctl
