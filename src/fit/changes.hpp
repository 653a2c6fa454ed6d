#pragma once

#include "fit/fit.hpp"
#include "formats/export/tree_nodes.hpp"

namespace panelctl {

/// Edits to a tree, with what the user should know about them. They are kept as source text, and
/// the blob is made by reading that text on top of the tree, so what is printed is what was done.
class Changes : public ExportNotes {
public:
    explicit Changes(const FitRequest& request);

    /// Adds another step's edits and notes after these.
    void merge(const Changes& more);

    /// What stands for the node's phandle between < and >.
    std::string refer(const TreeNode& node);

    /// A property whose first cell is a phandle, as it is: "<&gpio1 5 0>".
    std::string quote(const TreeProperty& property);

    /// Adds a node at the root, under its free_name().
    void add(NewNode node) { added_.push_back(std::move(node)); }

    /// `name`, with a number after it if the root keeps a node of that name.
    std::string free_name(const std::string& name) const;

    /// Adds a property or a child node to `node`.
    void add(const TreeNode& node, std::string statement);
    void add(const TreeNode& node, const Strings& statements);

    /// These write nothing if the node is so already. unset() throws bad input in an overlay.
    void set(const TreeNode& node, const std::string& name, std::uint32_t value);
    void set(const TreeNode& node, const std::string& name, const std::string& value);
    void unset(const TreeNode& node, const std::string& name);
    void enable(const TreeNode& node); ///< And every node above it.

    /// Deletes a node that must not stay. Throws bad input in an overlay.
    void remove(const TreeNode& node);

    /// Declares that a later step restates all that `node` refers to, so it keeps no node in use.
    void rewrite(const TreeNode& node) { rewritten_ = &node; }

    /// Takes a node out of use. It is deleted if it can be and no node that stays refers to it, and
    /// is otherwise disabled. Retire its users first.
    void retire(const TreeNode& node);
    bool is_retired(const TreeNode& node) const { return contains(retired_, &node); }
    bool is_deleted(const TreeNode& node) const;

    /// The pad groups that the retired nodes had in their default states.
    std::vector<const TreeNode*> orphaned_pads() const;

    /// Whether refer() had to give a number, which another build of the tree may change.
    bool holds_phandles() const { return holds_phandles_; }

    std::string source() const;

private:
    using Amendment = std::pair<const TreeNode*, Strings>;

    const DeviceTree* tree_;
    const PartReader* parts_;
    bool overlay_;
    bool holds_phandles_ = false;
    const TreeNode* rewritten_ = nullptr;
    std::vector<NewNode> added_;
    std::vector<Amendment> amended_;
    std::vector<const TreeNode*> retired_;
    std::vector<const TreeNode*> deleted_; ///< Those that are removed, or retired and can go.
};

/// The refusal of a fit in which `node` `must` "go", or "lose its" something.
Error overlay_cannot_delete(const TreeNode& node, std::string_view must);

/// The property's name. Throws bad input for a blob's name that source text cannot hold.
const std::string& source_name(const TreeProperty& property);

/// The pad groups of a node's default state, and the property that lists them: "pinctrl-0".
std::vector<const TreeNode*> default_pads(const DeviceTree& tree, const TreeNode& node);
std::string default_pads_property(const TreeNode& node);

} // namespace panelctl
