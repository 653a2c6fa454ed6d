#include "devicetree/tree.hpp"

namespace panelctl {
namespace {

/// More than any compatible list has. A string costs thirty times its least size.
constexpr std::size_t most_strings = 8;

template <class Entry>
std::vector<const Entry*> by_serial(std::vector<const Entry*> entries) {
    std::ranges::sort(entries, {}, &Entry::serial);
    return entries;
}

} // namespace

void TreeProperty::add_cell(std::int64_t value, int bits) {
    for (int shift = bits - 8; shift >= 0; shift -= 8)
        bytes += static_cast<char>(value >> shift);
    cells.push_back(static_cast<double>(value));
}

void TreeProperty::add_string(std::string_view text) {
    bytes.append(text).push_back('\0');
    // When dtc decompiles a blob, it writes a list of strings as one: "first\0second".
    for (std::size_t start = 0; start <= text.size() && strings.size() < most_strings;) {
        const std::size_t end = std::min(text.find('\0', start), text.size());
        strings.push_back(excerpt(text.substr(start, end - start)));
        start = end + 1;
    }
}

void TreeProperty::add_reference(std::string target, bool as_path) {
    reference = target;
    references.push_back({std::move(target), bytes.size(), as_path});
    if (!as_path)
        bytes.append(4, '\0');
}

std::uint32_t TreeProperty::cell(std::size_t index) const {
    std::uint32_t value = 0;
    if (index < size())
        for (const char byte : std::string_view(bytes).substr(4 * index, 4))
            value = value << 8 | static_cast<unsigned char>(byte);
    return value;
}

std::vector<std::uint32_t> TreeProperty::all_cells() const {
    std::vector<std::uint32_t> all(size());
    for (std::size_t i = 0; i < all.size(); ++i)
        all[i] = cell(i);
    return all;
}

TreeProperty TreeProperty::from_bytes(std::string bytes) {
    TreeProperty property{.bytes = std::move(bytes)};
    for (std::size_t i = 0; i < property.size(); ++i)
        property.cells.push_back(property.cell(i));
    if (property.bytes.size() % 4 != 0)
        property.fault = "is not made of 32-bit cells";
    for (std::string_view rest = property.bytes;
         !rest.empty() && rest[0] != '\0' && property.strings.size() < most_strings;) {
        const std::string_view text = rest.substr(0, rest.find('\0'));
        property.strings.push_back(ascii(excerpt(text)));
        rest.remove_prefix(std::min(text.size() + 1, rest.size()));
    }
    return property;
}

const TreeProperty* TreeNode::find(std::string_view property) const {
    return find_value(properties, property);
}

const TreeNode* TreeNode::child(std::string_view child_name) const {
    const auto found = children.find(child_name);
    return found == children.end() ? nullptr : found->second;
}

std::optional<std::uint32_t> TreeNode::number(std::string_view property) const {
    const TreeProperty* found = find(property);
    return found && found->size() > 0 ? std::optional(found->cell(0)) : std::nullopt;
}

std::string TreeNode::text(std::string_view property) const {
    const TreeProperty* found = find(property);
    return found && !found->strings.empty() ? lower(found->strings[0]) : "";
}

const Strings& TreeNode::compatibles() const {
    static const Strings none;
    const TreeProperty* found = find("compatible");
    return found ? found->strings : none;
}

bool TreeNode::is_compatible(std::string_view with) const {
    return std::ranges::any_of(compatibles(), std::bind_front(equal_ignoring_case, with));
}

bool TreeNode::enabled() const {
    const std::string status = text("status");
    return !deleted && (status.empty() || status == "okay" || status == "ok") &&
           (!parent || parent->enabled());
}

bool TreeNode::is_within(const TreeNode& other) const {
    return this == &other || (parent && parent->is_within(other));
}

std::string TreeNode::path() const {
    if (!parent)
        return "/";
    if (parent->parent)
        return parent->path() + '/' + name;
    return name.starts_with('&') ? name : '/' + name;
}

std::vector<const TreeNode*> TreeNode::ordered_children() const {
    return by_serial(mapped(children, [](auto& entry) -> const TreeNode* { return entry.second; }));
}

std::vector<const TreeProperty*> TreeNode::ordered_properties() const {
    return by_serial(mapped(properties, [](auto& entry) { return &entry.second; }));
}

} // namespace panelctl
