#pragma once

#include "base/file.hpp"
#include "base/limits.hpp"
#include "base/strings.hpp"

#include <deque>
#include <map>

namespace panelctl {

struct TreeProperty {
    /// Enough to tell a triple from a list that is too long.
    static constexpr std::size_t most_values = 4;

    std::vector<double> cells;
    Strings strings;
    std::string reference; ///< In source text, the label or path that stands for a phandle.
    std::string fault;     ///< Why the cells could not be worked out.
    std::string place;
};

struct TreeNode {
    std::string name;
    std::string place;
    TreeNode* parent = nullptr;
    int depth = 0;
    bool deleted = false;
    Strings labels;
    std::map<std::string, TreeNode*, std::less<>> children;      ///< By name in lower case.
    std::map<std::string, TreeProperty, std::less<>> properties; ///< By name in lower case.

    const TreeProperty* find(std::string_view property) const;
    std::string path() const;
};

/// As much of a device tree as describes panels, whether from source text, a blob or a folder.
class DeviceTree {
public:
    explicit DeviceTree(const std::string& file);
    DeviceTree(DeviceTree&&) = default;

    /// Whether the property, in lower case, says anything about a panel. Others need not be read.
    static bool keeps(std::string_view property);

    TreeNode& root() { return nodes_.front(); }
    const std::deque<TreeNode>& nodes() const { return nodes_; } ///< In the source's order.

    // These throw bad input past the limits.

    /// Opens the child, making it if need be.
    TreeNode& child(TreeNode& parent, std::string_view name, const std::string& place);
    void add_label(TreeNode& node, std::string_view label);
    void set(TreeNode& node, const std::string& name, TreeProperty property);

    /// From a property's bytes, as a blob or sysfs holds them.
    void set_raw(TreeNode& node, const std::string& name, std::string_view bytes);

    /// The node with this label, or this path from the root.
    TreeNode* resolve(std::string_view reference) const;

private:
    void count_entry(const std::string& place);

    std::deque<TreeNode> nodes_;
    std::map<std::string, TreeNode*, std::less<>> references_;
    std::size_t entries_ = 0;
};

bool is_tree_blob(std::string_view bytes);

/// Reads a .dtb or a .dtbo. Throws bad input.
DeviceTree read_tree_blob(std::string_view bytes, const std::string& file);

/// A folder laid out as /sys/firmware/devicetree/base is, or a blob. Throws bad input if neither.
DeviceTree read_tree(const Path& path);

class Preprocessor;

/// Reads source text, even a fragment with prose around it. `file` is for messages.
DeviceTree parse_tree_source(Preprocessor& tokens, const std::string& file);

} // namespace panelctl
