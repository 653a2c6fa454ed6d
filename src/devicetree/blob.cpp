#include "devicetree/tree.hpp"

#include "base/error.hpp"

#include <libfdt.h>

#include <cstdint>

namespace panelctl {
namespace {

Error damaged(const std::string& file, int code) {
    return bad_input("{}: a damaged device-tree blob ({})", file, fdt_strerror(code));
}

void read_properties(const void* blob, int offset, DeviceTree& tree, TreeNode& node) {
    for (int at = fdt_first_property_offset(blob, offset); at >= 0;
         at = fdt_next_property_offset(blob, at)) {
        const char* name = nullptr;
        int size = 0;
        const auto* bytes = static_cast<const char*>(fdt_getprop_by_offset(blob, at, &name, &size));
        if (!bytes || size < 0)
            throw damaged(node.place, size);
        const std::size_t before = node.properties.size();
        tree.set(node, name, TreeProperty::from_bytes({bytes, static_cast<std::size_t>(size)}));
        if (node.properties.size() == before)
            tree.note_loss(fmt::format("{}: {} has a property twice", node.place, node.path()));
    }
}

/// At least the bytes that the node and all below it take in a blob.
std::size_t room_for(const TreeNode& node) {
    std::size_t room = node.name.size() + 16;
    for (const auto& [key, property] : node.properties)
        room += property.name.size() + property.bytes.size() + 20;
    for (const auto& [key, child] : node.children)
        room += room_for(*child);
    return room;
}

void require_written(int code) {
    if (code < 0)
        throw failure("cannot write the device tree: {}", fdt_strerror(code));
}

void write_node(void* blob, const TreeNode& node) {
    require_written(fdt_begin_node(blob, node.name.c_str()));
    for (const TreeProperty* property : node.ordered_properties())
        require_written(fdt_property(blob, property->name.c_str(), property->bytes.data(),
                                     static_cast<int>(property->bytes.size())));
    for (const TreeNode* child : node.ordered_children())
        write_node(blob, *child);
    require_written(fdt_end_node(blob));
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
        throw damaged(file, code);

    DeviceTree tree(file);
    // A partition's image is padded. Anything else may be more trees, which a vendor has joined.
    if (bytes.find_first_not_of(std::string_view("\0\xff", 2), fdt_totalsize(blob)) != bytes.npos)
        tree.note_loss(
            fmt::format("{}: more follows the blob's {} bytes", file, fdt_totalsize(blob)));
    tree.boot_cpu = fdt_boot_cpuid_phys(blob);
    for (int i = 0, count = fdt_num_mem_rsv(blob); i < count; ++i) {
        auto& [address, size] = tree.reserved_memory.emplace_back();
        fdt_get_mem_rsv(blob, i, &address, &size);
    }
    TreeNode* node = &tree.root();
    int depth = 0;
    for (int at = 0; at >= 0 && depth >= 0; at = fdt_next_node(blob, at, &depth)) {
        if (const char* name = fdt_get_name(blob, at, nullptr); name && depth > 0) {
            while (node->depth >= depth)
                node = node->parent;
            const std::size_t before = tree.nodes().size();
            node = &tree.child(*node, name, file);
            if (tree.nodes().size() == before)
                tree.note_loss(fmt::format("{}: {} is there twice", file, node->path()));
        }
        read_properties(blob, at, tree, *node);
    }
    tree.link();
    return tree;
}

std::string write_tree_blob(const DeviceTree& tree) {
    tree.require_whole();
    const std::size_t room = room_for(tree.root()) + 16 * tree.reserved_memory.size() + 256;
    std::vector<std::uint64_t> aligned(room / sizeof(std::uint64_t));
    void* blob = aligned.data();
    // libfdt looks for each name among all before it, which only a tree of a real size can afford.
    require_written(fdt_create_with_flags(blob, static_cast<int>(room - room % 8),
                                          room > 2 << 20 ? FDT_CREATE_FLAG_NO_NAME_DEDUP : 0));
    for (const auto& [address, size] : tree.reserved_memory)
        require_written(fdt_add_reservemap_entry(blob, address, size));
    require_written(fdt_finish_reservemap(blob));
    write_node(blob, tree.root());
    require_written(fdt_finish(blob));
    fdt_set_boot_cpuid_phys(blob, tree.boot_cpu);
    return {static_cast<const char*>(blob), fdt_totalsize(blob)};
}

} // namespace panelctl
