#pragma once

#include "devicetree/panel_parts.hpp"

#include <fmt/core.h>

#include <set>

namespace panelctl {

/// Device-tree source, indented as its nodes nest.
class TreeText {
public:
    template <class... Args>
    void line(fmt::format_string<Args...> format, Args&&... args) {
        add(fmt::format(format, std::forward<Args>(args)...));
    }

    void add(std::string_view lines);
    void open(std::string_view heading);
    void close();

    const std::string& text() const { return text_; }

private:
    std::string text_;
    std::size_t depth_ = 0;
};

/// Changes to the nodes that a tree has, as source text. The blob is made by reading that text on
/// top of the tree, so what is printed is what was done.
class TreePatch {
public:
    /// An overlay can delete nothing, and cannot take a phandle from a path.
    TreePatch(const DeviceTree& tree, bool overlay);

    const DeviceTree& tree() const { return tree_; }
    const PartReader& parts() const { return parts_; }
    bool is_overlay() const { return overlay_; }

    /// What stands for the node's phandle between < and >.
    std::string refer(const TreeNode& node);

    /// A property whose first cell is a phandle, as it is: "<&gpio1 5 0>".
    std::string quote(const TreeProperty& property);

    /// Adds a statement or a node to `node`.
    void add(const TreeNode& node, std::string statement);

    /// These write nothing if the node is so already. unset() throws bad input in an overlay.
    void set(const TreeNode& node, const std::string& name, std::uint32_t value);
    void set(const TreeNode& node, const std::string& name, const std::string& value);
    void unset(const TreeNode& node, const std::string& name);
    void enable(const TreeNode& node); ///< And all above it.

    /// Takes a node out of use. It is deleted if it can be and no node in use refers to it, and
    /// else disabled. Retire its users first.
    void retire(const TreeNode& node);
    bool is_retired(const TreeNode& node) const { return retired_.contains(&node); }
    bool is_deleted(const TreeNode& node) const;

    /// The pad groups that the retired nodes had in their default states.
    const std::vector<const TreeNode*>& orphaned_pads() const { return pads_; }

    /// `name`, with a number after it if the root has such a node already.
    std::string free_name(const std::string& name) const;

    /// Whether refer() had to give a number, which another build of the tree may change.
    bool holds_phandles() const { return holds_phandles_; }

    /// These go before and after the new nodes.
    std::string deletions() const;
    std::string amendments() const;

private:
    static std::string heading(const TreeNode& node);

    const DeviceTree& tree_;
    PartReader parts_;
    bool overlay_;
    bool holds_phandles_ = false;
    std::vector<std::pair<const TreeNode*, Strings>> amended_;
    std::vector<const TreeNode*> deleted_;
    std::set<const TreeNode*> retired_;
    std::vector<const TreeNode*> pads_;
};

} // namespace panelctl
