#include "formats/import/import.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "formats/import/imported_panel.hpp"
#include "formats/import/tree_timings.hpp"
#include "panel/json.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {
namespace {

std::vector<Path> include_folders(const Arguments& arguments) {
    const std::string list = arguments.text("--include").value_or("");
    std::vector<Path> folders;
    for (const std::string_view folder : split(list, ','))
        if (!folder.empty())
            folders.emplace_back(folder);
    return folders;
}

/// Where the top of a kernel tree may be: each of `folders`, and all above it.
std::vector<Path> kernel_tops(const std::vector<Path>& folders) {
    std::error_code ignored;
    std::vector<Path> tops;
    for (const Path& folder : folders)
        for (Path above = std::filesystem::absolute(folder / ".", ignored).lexically_normal();
             above.has_relative_path(); above = above.parent_path())
            tops.push_back(above);
    return tops;
}

/// From the first kernel tree that has any, or else from the user's folders themselves.
std::vector<SourceFile> read_panel_drivers(const Path& file, const std::vector<Path>& named) {
    std::vector<Path> near = named;
    near.push_back(file.parent_path());
    std::vector<Path> folders;
    for (const Path& top : kernel_tops(near))
        folders.push_back(top / "drivers/gpu/drm/panel");
    folders.insert(folders.end(), named.begin(), named.end());

    std::vector<SourceFile> drivers;
    std::size_t bytes = 0;
    for (auto folder = folders.begin(); folder != folders.end() && drivers.empty(); ++folder)
        for (const Path& path : list_folder(*folder)) {
            std::error_code ignored;
            if (path.extension() != ".c" || !std::filesystem::is_regular_file(path, ignored))
                continue;
            drivers.push_back({path.string(), read_text(path)});
            if ((bytes += drivers.back().text.size()) > limits::text_bytes)
                throw bad_input("{}: its drivers come to more than the limit of {} KiB",
                                folder->string(), limits::text_bytes >> 10);
        }
    return drivers;
}

SourceTimings read_timings(const Arguments& arguments) {
    const Path path = arguments.required("FILE");
    const std::vector<Path> named = include_folders(arguments);
    std::vector<Path> folders = named;
    for (const Path& top : kernel_tops(named))
        folders.insert(folders.end(), {top / "include", top / "scripts/dtc/include-prefixes"});
    const auto includes = [&](const Include& include) { return find_include(include, folders); };
    const auto drivers = [&] { return read_panel_drivers(path, named); };
    std::error_code ignored;
    if (path == "-" || !std::filesystem::is_directory(path, ignored))
        return find_timings(read_bytes(path, limits::text_bytes), display_name(path), includes,
                            drivers);

    const DeviceTree tree = read_tree(path);
    SourceTimings found = tree_timings(tree);
    try {
        return found.empty() ? timings_by_compatible(tree, {{path.string()}, includes, drivers})
                             : found;
    } catch (const Error& error) {
        throw bad_input("{} On the running board, panelctl probe shows the driver's own modes.",
                        error.what());
    }
}

Json summary(const SourceTiming& timing) {
    Json json{{"format", timing.format},
              {"name", timing.name},
              {"source", timing.place},
              {"preferred", timing.preferred},
              {"disabled", timing.disabled}};
    if (timing.fault.empty())
        json["mode"] = timing.mode();
    else
        json["error"] = timing.fault;
    return json;
}

void list(const SourceTimings& timings, const Arguments& arguments) {
    if (!arguments.json())
        return fmt::print("{}\n", list_timings(timings));
    Json all = Json::array();
    for (const SourceTiming& timing : timings)
        all.push_back(summary(timing));
    print_json(all);
}

Exit import_panel(const Arguments& arguments) {
    const SourceTimings timings = read_timings(arguments);
    if (arguments.has("--list")) {
        list(timings, arguments);
        return Exit::ok;
    }
    SourceTiming timing = select_timing(timings, arguments.text("--select"));
    if (timings.size() > 1 && !arguments.has("--select"))
        note("took {}; --select takes another of these:\n{}",
             timing.name.empty() ? timing.place : timing.name, list_timings(timings));
    if (timing.disabled)
        timing.warnings.emplace_back("this node is disabled, so the kernel does not use it");
    for (const std::string& warning : timing.warnings)
        warn("{}: {}", timing.place, warning);
    for (const std::string& remark : timing.notes)
        note("{}", remark);

    const std::string text = imported_panel_file(timing);
    deliver(arguments, text);
    if (arguments.json()) {
        Json json = summary(timing);
        json["warnings"] = timing.warnings;
        json["notes"] = timing.notes;
        json["panel_file"] = text;
        print_json(json);
    }
    return Exit::ok;
}

} // namespace

Command import_command() {
    return {"import",
            "Make a panel file from a device tree, a driver, a modeline or an EDID",
            {{"FILE", nullptr, "A file, a device-tree folder, or - for standard input"},
             {"--select", "TIMING", "Which of several, by number, name or size"},
             {"--list", nullptr, "Only list the timings"},
             {"-I,--include", "DIR[,DIR]",
              "Where else to look for included files, and for the kernel's drivers"},
             output_option},
            import_panel};
}

} // namespace panelctl
