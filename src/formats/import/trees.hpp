#pragma once

#include "devicetree/panel_parts.hpp"
#include "formats/import/readers.hpp"

/// Reading timings and panels from a device tree.
namespace panelctl {

/// Every timing node, with the properties of its panel's node. Each is named by its path.
SourceTimings tree_timings(const DeviceTree& tree);

/// For a tree without a timing node: the timings that the kernel's drivers have for its panels.
/// Throws bad input that says why, if there are none.
SourceTimings timings_by_compatible(const DeviceTree& tree, const Source& source);

/// A node's properties, without the generic ones that any device has.
Statements statements_of(const TreeNode& node);

/// Reads the delays, GPIO lines and commands that Rockchip's kernels take from a panel's node.
/// `timing.link` must be set first.
void read_vendor_sequence(const TreeNode& panel, Values& values, SourceTiming& timing);

/// Reads what a panel's node says beside its timing. The tree must outlive it.
class PanelNodeReader {
public:
    explicit PanelNodeReader(const DeviceTree& tree);

    /// `values` are the node's.
    void read(const TreeNode& panel, Values& values, SourceTiming& timing) const;

private:
    void read_link(const TreeNode& panel, Values& values, SourceTiming& timing) const;
    std::optional<Link::Type> link_by_name(const TreeNode& node) const;
    std::optional<Link::Type> link_by_place(const TreeNode& panel) const;

    const DeviceTree& tree_;
    PartReader parts_;
    std::map<std::string, std::string> fixups_; ///< In a compiled overlay: a label by its user.
    bool overlay_is_dual_ = false; ///< A fragment of the overlay gives NXP's LDB two channels.
    std::vector<std::pair<const TreeNode*, const char*>> init_nodes_; ///< With commands, no timing.
};

} // namespace panelctl
