#include "devicetree/tree.hpp"

#include "base/error.hpp"
#include "base/excerpt.hpp"

#include <libfdt.h>

#include <cstdint>

namespace panelctl {
namespace {

void read_properties(const void* blob, int offset, DeviceTree& tree, TreeNode& node) {
    for (int at = fdt_first_property_offset(blob, offset); at >= 0;
         at = fdt_next_property_offset(blob, at)) {
        const char* name = nullptr;
        int size = 0;
        const auto* bytes = static_cast<const char*>(fdt_getprop_by_offset(blob, at, &name, &size));
        if (bytes && size >= 0 && DeviceTree::keeps(name))
            tree.set_raw(node, name, {bytes, static_cast<std::size_t>(size)});
    }
}

} // namespace

bool is_tree_blob(std::string_view bytes) {
    return bytes.starts_with("\xd0\x0d\xfe\xed");
}

DeviceTree read_tree_blob(std::string_view bytes, const std::string& file) {
    // libfdt wants its blob aligned, and reads a whole header before it looks at the size.
    std::vector<std::uint64_t> aligned(bytes.size() / sizeof(std::uint64_t) + sizeof(fdt_header));
    void* blob = aligned.data();
    std::memcpy(blob, bytes.data(), bytes.size());
    // Before version 16 a node's name is a path, and libfdt 1.6 crashes on one without a slash.
    if (const int code =
            fdt_version(blob) < 16 ? -FDT_ERR_BADVERSION : fdt_check_full(blob, bytes.size()))
        throw bad_input("{}: a damaged device-tree blob ({})", file, fdt_strerror(code));

    DeviceTree tree(file);
    TreeNode* node = &tree.root();
    int depth = 0;
    for (int at = 0; at >= 0 && depth >= 0; at = fdt_next_node(blob, at, &depth)) {
        if (const char* name = fdt_get_name(blob, at, nullptr); name && depth > 0) {
            while (node->depth >= depth)
                node = node->parent;
            node = &tree.child(*node, ascii(name), file);
        }
        read_properties(blob, at, tree, *node);
    }
    return tree;
}

} // namespace panelctl
