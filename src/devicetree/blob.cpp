#include "devicetree/tree.hpp"

#include <libfdt.h>

namespace panelctl {
namespace {

using namespace std::string_view_literals;

struct ImageFormat {
    std::string_view magic;
    const char* name;
    const char* extractor; ///< {0} stands for the file.
};

constexpr ImageFormat fit_image{
    "", "a FIT image",
    "`dumpimage -T flat_dt -p N -o extracted.dtb {0}`, where `dumpimage -l {0}` shows N"};

constexpr std::array<ImageFormat, 11> image_formats{{
    {"ANDROID!", "an Android boot image", "`unpack_bootimg --boot_img {0} --out extracted`"},
    {"VNDRBOOT", "an Android vendor boot image", "`unpack_bootimg --boot_img {0} --out extracted`"},
    {"\xd7\xb7\xab\x1e", "an Android DTB or DTBO image", "`mkdtboimg dump {0} -b extracted.dtb`"},
    {"RSCE\0"sv, "a Rockchip resource image", "`resource_tool --unpack --image={0}`"},
    {"\x27\x05\x19\x56", "a legacy U-Boot image",
     "`dumpimage -T multi -p N -o extracted.dtb {0}`, where `dumpimage -l {0}` shows N"},
    {"\x1f\x8b", "compressed with gzip", "`gzip -dc < {0} > extracted.dtb`"},
    {"\xfd\x37zXZ", "compressed with xz", "`xz -dc < {0} > extracted.dtb`"},
    {"\x28\xb5\x2f\xfd", "compressed with zstd", "`zstd -dc < {0} > extracted.dtb`"},
    {"\x04\x22\x4d\x18", "compressed with lz4", "`lz4 -dc < {0} > extracted.dtb`"},
    {"\x02\x21\x4c\x18", "compressed with lz4", "`lz4 -dc < {0} > extracted.dtb`"},
    {"BZh", "compressed with bzip2", "`bzip2 -dc < {0} > extracted.dtb`"},
}};

/// libfdt wants its blob aligned, and reads a whole header before it looks at the size.
std::vector<std::uint64_t> aligned_copy(std::string_view bytes) {
    std::vector<std::uint64_t> aligned(bytes.size() / sizeof(std::uint64_t) + sizeof(fdt_header));
    std::memcpy(aligned.data(), bytes.data(), bytes.size());
    return aligned;
}

/// A FIT image is itself a blob, with a node /images. That node comes before the images' data.
bool is_fit_image(std::string_view start) {
    if (!is_tree_blob(start))
        return false;
    start = start.substr(0, 16 << 10);
    std::vector<std::uint64_t> aligned = aligned_copy(start);
    void* blob = aligned.data();
    fdt_set_totalsize(blob, start.size()); // So that libfdt reads no further.
    return fdt_version(blob) >= 16 && fdt_off_dt_struct(blob) % 4 == 0 &&
           fdt_subnode_offset(blob, 0, "images") >= 0;
}

Error not_a_tree(const ImageFormat& format, const std::string& file) {
    // The user will paste the command into a shell.
    const bool plain = is_alphanumeric(file, "_-+./");
    return bad_input("{} is {}, which panelctl does not unpack", file, format.name)
        .advise(
            "Extract its device tree with {}. Or copy /sys/firmware/fdt from the running board.",
            fmt::format(fmt::runtime(format.extractor), plain ? file : "FILE"));
}

Error damaged(const std::string& file, int code) {
    return bad_input("{}: a damaged device-tree blob ({})", file, fdt_strerror(code));
}

/// `names` keeps the name at each offset in the blob's strings, or null if it is not `wanted`.
void read_properties(const void* blob, int offset, DeviceTree& tree, TreeNode& node,
                     bool (*wanted)(std::string_view), std::map<int, const char*>& names) {
    int next = 0;
    fdt_next_tag(blob, offset, &next);
    // libfdt's own loop over the properties would check each tag three times.
    for (int at = next, tag = 0;
         (tag = fdt_next_tag(blob, at, &next)) == FDT_PROP || tag == FDT_NOP; at = next) {
        if (tag == FDT_NOP)
            continue;
        const auto* header = static_cast<const struct fdt_property*>(
            fdt_offset_ptr(blob, at, sizeof(struct fdt_property)));
        const auto [entry, is_new] = names.try_emplace(fdt32_ld(&header->nameoff));
        if (const char* name = is_new ? fdt_string(blob, entry->first) : nullptr;
            name && (!wanted || wanted(name)))
            entry->second = name;
        const char* name = entry->second;
        if (!name)
            continue;
        int size = 0;
        const auto* bytes =
            static_cast<const char*>(fdt_getprop_by_offset(blob, at, nullptr, &size));
        if (!bytes || size < 0)
            throw damaged(node.place, size);
        const std::size_t before = node.properties.size();
        tree.set(node, name, TreeProperty::from_bytes({bytes, static_cast<std::size_t>(size)}));
        if (node.properties.size() == before)
            tree.note_loss(fmt::format("{}: {} has a property twice", node.place, node.path()));
    }
}

/// The room after the blob's last block. Version 16 does not give the size of the structure block.
std::size_t free_bytes_of(const void* blob) {
    const std::uint32_t used =
        std::max(fdt_off_dt_strings(blob) + fdt_size_dt_strings(blob),
                 fdt_off_dt_struct(blob) + (fdt_version(blob) > 16 ? fdt_size_dt_struct(blob) : 0));
    return fdt_totalsize(blob) - std::min(used, fdt_totalsize(blob));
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

void refuse_boot_image(std::string_view start, const std::string& file) {
    for (const ImageFormat& format : image_formats)
        if (start.starts_with(format.magic))
            throw not_a_tree(format, file);
    if (is_fit_image(start))
        throw not_a_tree(fit_image, file);
}

bool is_tree_blob(std::string_view bytes) {
    return bytes.starts_with("\xd0\x0d\xfe\xed");
}

DeviceTree read_tree_blob(std::string_view bytes, const std::string& file,
                          bool (*wanted)(std::string_view)) {
    const std::vector<std::uint64_t> aligned = aligned_copy(bytes);
    const void* blob = aligned.data();
    // Before version 16 a node's name is a path, and libfdt 1.6 crashes on one without a slash.
    // `wanted` is for the blob that the kernel has booted with, so a check of its size is enough.
    if (const int code = fdt_version(blob) < 16 ? -FDT_ERR_BADVERSION
                         : wanted && fdt_totalsize(blob) == bytes.size()
                             ? fdt_check_header(blob)
                             : fdt_check_full(blob, bytes.size()))
        throw damaged(file, code);

    DeviceTree tree(file);
    // A partition's image is padded. Anything else may be more trees, which a vendor has joined.
    if (bytes.find_first_not_of(std::string_view("\0\xff", 2), fdt_totalsize(blob)) != bytes.npos)
        tree.note_loss(
            fmt::format("{}: more follows the blob's {} bytes", file, fdt_totalsize(blob)));
    tree.boot_cpu = fdt_boot_cpuid_phys(blob);
    tree.free_bytes = free_bytes_of(blob);
    for (int i = 0, count = fdt_num_mem_rsv(blob); i < count; ++i) {
        auto& [address, size] = tree.reserved_memory.emplace_back();
        fdt_get_mem_rsv(blob, i, &address, &size);
    }
    TreeNode* node = &tree.root();
    std::map<int, const char*> names;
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
        read_properties(blob, at, tree, *node, wanted, names);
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
    const std::size_t used = fdt_totalsize(blob);
    fdt_set_totalsize(blob, used + tree.free_bytes);
    return std::string(static_cast<const char*>(blob), used) + std::string(tree.free_bytes, '\0');
}

} // namespace panelctl
