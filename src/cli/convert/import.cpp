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

/// Beside the file that asks, in the user's folders, then where a kernel tree around it has them.
std::optional<SourceFile> read_include(const Include& include, const std::string& user_folders) {
    std::error_code ignored;
    const Path beside = Path(include.from).parent_path();
    std::vector<Path> folders{beside};
    for (const std::string_view folder : split(user_folders, ','))
        if (!folder.empty())
            folders.emplace_back(folder);
    for (Path above = std::filesystem::absolute(beside / ".", ignored).lexically_normal();
         above.has_relative_path(); above = above.parent_path())
        folders.insert(folders.end(), {above / "include", above / "scripts/dtc/include-prefixes"});

    for (const Path& folder : folders)
        if (const Path path = folder / include.name;
            std::filesystem::is_regular_file(path, ignored))
            return SourceFile{path.string(), read_text(path)};
    return std::nullopt;
}

SourceTimings read_timings(const Arguments& arguments) {
    const Path path = arguments.required("FILE");
    std::error_code ignored;
    if (path != "-" && std::filesystem::is_directory(path, ignored)) {
        SourceTimings found = tree_timings(read_tree(path));
        if (found.empty())
            throw bad_input("{}: read as a device tree, this folder has no panel-timing or "
                            "display-timings node. panelctl probe shows the driver's own modes.",
                            path.string());
        return found;
    }
    const std::string folders = arguments.text("--include").value_or("");
    return find_timings(read_bytes(path, limits::text_bytes), display_name(path),
                        [&](const Include& include) { return read_include(include, folders); });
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
             {"-I,--include", "DIR[,DIR]", "Where else to look for included files"},
             output_option},
            import_panel};
}

} // namespace panelctl
