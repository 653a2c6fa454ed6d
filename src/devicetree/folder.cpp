#include "devicetree/tree.hpp"

#include "base/error.hpp"
#include "base/excerpt.hpp"
#include "base/limits.hpp"

namespace panelctl {
namespace {

constexpr std::size_t property_bytes = 1 << 16;

/// Links are not followed: a device tree has none, and one could lead in a circle.
void read_folder(const Path& folder, DeviceTree& tree, TreeNode& node) {
    for (const Path& entry : list_folder(folder)) {
        std::error_code ignored;
        const auto status = std::filesystem::symlink_status(entry, ignored);
        const std::string name = ascii(entry.filename().string());
        if (std::filesystem::is_directory(status))
            read_folder(entry, tree, tree.child(node, name, node.place));
        else if (std::filesystem::is_regular_file(status) && DeviceTree::keeps(name))
            tree.set_raw(node, name, read_bytes(entry, property_bytes));
    }
}

} // namespace

DeviceTree read_tree(const Path& path) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(path, ignored)) {
        const std::string bytes = read_bytes(path, limits::text_bytes);
        if (!is_tree_blob(bytes))
            throw bad_input("{}: not a device-tree blob", display_name(path));
        return read_tree_blob(bytes, display_name(path));
    }
    DeviceTree tree(path.string());
    read_folder(path, tree, tree.root());
    return tree;
}

} // namespace panelctl
