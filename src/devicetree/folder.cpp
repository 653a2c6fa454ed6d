#include "devicetree/tree.hpp"

#include "base/c/preprocessor.hpp"

namespace panelctl {
namespace {

namespace fs = std::filesystem;

struct FolderReader {
    DeviceTree& tree;
    bool (*wanted)(std::string_view);
    std::size_t room = limits::text_bytes;

    /// Links are not followed: a device tree has none, and one could lead in a circle.
    void read(const Path& folder, TreeNode& node) {
        std::error_code error;
        std::vector<fs::directory_entry> entries; // They know their type, with no call to stat.
        for (fs::directory_iterator it(folder, error), end; !error && it != end;
             it.increment(error))
            entries.push_back(*it);
        if (error)
            tree.note_loss(fmt::format("cannot read {}: {}", folder.string(), error.message()));
        std::ranges::sort(entries, [](const auto& a, const auto& b) {
            return ::strverscmp(a.path().c_str(), b.path().c_str()) < 0;
        });
        for (const fs::directory_entry& entry : entries) {
            const std::string name = entry.path().filename();
            if (entry.is_symlink(error))
                continue;
            if (entry.is_directory(error))
                read(entry, tree.child(node, name, node.place));
            // The kernel adds "name" to every node.
            else if (entry.is_regular_file(error) && name != "name" && (!wanted || wanted(name)))
                read_property(entry, name, node);
        }
    }

    void read_property(const Path& file, const std::string& name, TreeNode& node) {
        std::string bytes;
        try {
            bytes = read_bytes(file, room);
        } catch (const Error& error) { // Some are for root alone.
            return tree.note_loss(error.what());
        }
        room -= bytes.size();
        tree.set(node, name, TreeProperty::from_bytes(std::move(bytes)));
    }
};

} // namespace

std::vector<Path> folders_above(const std::vector<Path>& folders, const Strings& names) {
    std::error_code ignored;
    std::vector<Path> found;
    for (const Path& folder : folders)
        for (Path above = fs::absolute(folder / ".", ignored).lexically_normal();
             above.has_relative_path(); above = above.parent_path())
            append(found, mapped(names, [&](const std::string& name) { return above / name; }));
    return found;
}

std::optional<SourceFile> find_include(const Include& include, const std::vector<Path>& folders) {
    const Strings kernel_includes{"include", "scripts/dtc/include-prefixes"};
    const std::vector beside{Path(include.from).parent_path()};
    for (const auto& candidates : {beside, folders, folders_above(folders, kernel_includes),
                                   folders_above(beside, kernel_includes)})
        for (const Path& folder : candidates)
            if (const Path path = folder / include.name; is_file(path))
                return SourceFile{path.string(), read_text(path)};
    return std::nullopt;
}

DeviceTree read_tree_folder(const Path& folder, bool (*wanted)(std::string_view)) {
    DeviceTree tree(folder.string());
    FolderReader{tree, wanted}.read(folder, tree.root());
    tree.link();
    return tree;
}

bool is_same_in_folder(const Path& folder, const TreeNode& node, bool (*wanted)(std::string_view)) {
    std::size_t same = 0;
    std::error_code error;
    for (fs::directory_iterator it(folder.native() + node.path(), error), end; !error && it != end;
         it.increment(error)) {
        const std::string name = it->path().filename();
        if (it->is_directory(error)) {
            if (!node.child(lower(name)))
                return false;
            ++same;
        } else if (wanted(name)) {
            const TreeProperty* property = node.find(lower(name));
            if (!property || property->bytes != read_bytes(it->path(), limits::text_bytes))
                return false;
            ++same;
        }
    }
    return !error && same == node.children.size() + node.properties.size();
}

DeviceTree read_tree(const Path& path) {
    if (is_folder(path))
        return read_tree_folder(path);
    const std::string name = display_name(path);
    const std::string bytes = read_bytes(path, limits::text_bytes, refuse_boot_image);
    if (is_tree_blob(bytes))
        return read_tree_blob(bytes, name);
    if (path.extension() == ".dtb")
        throw bad_input("{}: not a device-tree blob, or one whose start is damaged", name);

    const SourceFile source{name, decode_text(bytes, name)};
    Preprocessor tokens(source, [](const Include& include) { return find_include(include); });
    DeviceTree tree = parse_tree_source(tokens, name);
    if (const std::string missing = tokens.missing_includes(); !missing.empty())
        tree.note_loss(fmt::format("{}: {}", name, missing), true);
    if (tree.root().children.empty())
        throw bad_input("{}: not a device tree. Give a .dtb, a .dts or a folder.", name);
    return tree;
}

} // namespace panelctl
