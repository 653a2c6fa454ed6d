#pragma once

#include "base/file.hpp"
#include "base/source_file.hpp"

#include <deque>

namespace panelctl {

struct TreeProperty {
    /// In source text, a label or a path that stands for a node.
    struct Reference {
        std::string target;
        std::size_t offset; ///< In `bytes`.
        bool as_path;       ///< It stands outside <>, and so for the path and not the phandle.
    };

    std::string name;  ///< As it is spelled.
    std::string bytes; ///< As a blob holds them.

    // Bytes carry no type, so these are both of the ways to read them.
    std::vector<double> cells;
    Strings strings; ///< The first few, if it can be text.

    std::vector<Reference> references;
    std::string reference; ///< The last of those.
    std::string fault;     ///< Why the cells could not be worked out.
    std::string place;
    std::size_t serial = 0; ///< Counts up in the source's order.

    void add_cell(std::int64_t value, int bits = 32);
    void add_string(std::string_view text);
    void add_reference(std::string target, bool as_path = false);

    std::size_t size() const { return bytes.size() / 4; } ///< In cells.
    std::uint32_t cell(std::size_t index) const;          ///< 0 past the end.
    std::vector<std::uint32_t> all_cells() const;

    static TreeProperty from_bytes(std::string bytes);
};

struct TreeNode {
    std::string name;
    std::string place;
    TreeNode* parent = nullptr;
    int depth = 0;
    std::size_t serial = 0;
    bool deleted = false;
    Strings labels;
    std::map<std::string, TreeNode*, std::less<>> children;      ///< By name in lower case.
    std::map<std::string, TreeProperty, std::less<>> properties; ///< By name in lower case.

    const TreeProperty* find(std::string_view property) const;
    const TreeNode* child(std::string_view child_name) const;
    std::optional<std::uint32_t> number(std::string_view property) const; ///< Its first cell.
    std::string text(std::string_view property) const; ///< Its first string, in lower case.
    const Strings& compatibles() const;
    bool is_compatible(std::string_view with) const;

    /// Whether the kernel makes a device of it: no status from here to the root says otherwise.
    bool enabled() const;
    bool is_within(const TreeNode& other) const; ///< Or is that node.
    std::string path() const;

    /// In the source's order.
    std::vector<const TreeNode*> ordered_children() const;
    std::vector<const TreeProperty*> ordered_properties() const;
};

/// A whole device tree, whether from source text, a blob or a folder.
class DeviceTree {
public:
    explicit DeviceTree(const std::string& file);
    DeviceTree(DeviceTree&&) = default;

    TreeNode& root() { return nodes_.front(); }
    const TreeNode& root() const { return nodes_.front(); }
    const std::deque<TreeNode>& nodes() const { return nodes_; } ///< In the source's order.

    // These throw bad input past the limits.

    /// Opens the child, making it if need be.
    TreeNode& child(TreeNode& parent, std::string_view name, const std::string& place);
    void add_label(TreeNode& node, std::string_view label);
    void set(TreeNode& node, const std::string& name, TreeProperty property);

    void erase(TreeNode& node, std::string_view property);
    void erase(TreeNode& node);

    /// Turns the references that have been set into phandles and paths, and takes the labels of
    /// __symbols__. A label that is not here gets a node at the top, named "&label".
    void link();

    /// The node with this label, or this path from the root.
    TreeNode* resolve(std::string_view reference) const;

    const TreeNode* by_phandle(std::uint32_t phandle) const;

    /// The node that the property's first cell refers to.
    const TreeNode* follow(const TreeNode& node, std::string_view property) const;

    /// Records that this is not all of its source, or not exactly. The first such remark stays,
    /// unless a later one `is_cause` of the rest.
    void note_loss(std::string remark, bool is_cause = false);
    const std::string& loss() const { return loss_; }
    void require_whole() const; ///< Throws that remark as bad input.

    // What a blob holds beside its nodes.
    std::vector<std::pair<std::uint64_t, std::uint64_t>> reserved_memory; ///< Address and size.
    std::uint32_t boot_cpu = 0;
    std::size_t free_bytes = 0; ///< Room that a blob leaves for the bootloader's additions.

private:
    void count_entry(const std::string& place);
    std::string kept_name(std::string_view name, const std::string& place);
    TreeNode& referred_to(const std::string& target, const std::string& place);
    std::uint32_t phandle_for(TreeNode& node);
    void link(TreeProperty& property);

    std::deque<TreeNode> nodes_;
    std::map<std::string, TreeNode*, std::less<>> labels_;
    std::map<std::uint32_t, TreeNode*> phandles_;
    std::uint32_t last_phandle_ = 0;
    std::size_t entries_ = 0;
    std::size_t properties_ = 0;
    std::size_t linked_bytes_ = 0;
    std::string loss_;
};

bool is_tree_blob(std::string_view bytes);

/// Throws bad input if `start` begins a boot image or a compressed file. The error names the
/// format, and the command that extracts a device tree from it. Pass this to read_bytes().
void refuse_boot_image(std::string_view start, const std::string& file);

/// Reads a .dtb or a .dtbo, or only its `wanted` properties. Throws bad input.
DeviceTree read_tree_blob(std::string_view bytes, const std::string& file,
                          bool (*wanted)(std::string_view) = nullptr);

/// Throws bad input unless the tree is whole.
std::string write_tree_blob(const DeviceTree& tree);

inline constexpr const char* running_tree = "/sys/firmware/devicetree/base";

/// A folder laid out as `running_tree` is. Each property is a file to open, so a caller in a hurry
/// says which it wants.
DeviceTree read_tree_folder(const Path& folder, bool (*wanted)(std::string_view) = nullptr);

/// Whether such a folder has this node with the same `wanted` properties, and children of the same
/// names.
bool is_same_in_folder(const Path& folder, const TreeNode& node, bool (*wanted)(std::string_view));

/// A folder, a blob or source text. Throws bad input if it is none of them.
DeviceTree read_tree(const Path& path);

/// Each of `names` in each of `folders`, and in every folder above those, where the top of a kernel
/// tree may be.
std::vector<Path> folders_above(const std::vector<Path>& folders, const Strings& names);

/// Looks beside the file that asks, in `folders`, and then in any kernel tree around those.
std::optional<SourceFile> find_include(const Include& include,
                                       const std::vector<Path>& folders = {});

class Preprocessor;

/// Reads source text, even a fragment with prose around it. `file` is for messages.
DeviceTree parse_tree_source(Preprocessor& tokens, const std::string& file);

/// Reads more source on top of a tree, as dtc would at the end of the board's file. Aliases and
/// symbols of the nodes that it deletes go with them.
void amend_tree(DeviceTree& tree, const SourceFile& source);

} // namespace panelctl
