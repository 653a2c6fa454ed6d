#include "formats/import/import.hpp"
#include "cli/commands.hpp"
#include "formats/import/trees.hpp"
#include "panel/panel_file.hpp"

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

/// From the first kernel tree that has any, or else from the user's folders themselves.
std::vector<SourceFile> read_panel_drivers(const Path& file, const std::vector<Path>& named) {
    std::vector<Path> near = named;
    near.push_back(file.parent_path());
    std::vector<Path> folders = folders_above(near, {"drivers/gpu/drm/panel"});
    append(folders, named);

    std::vector<SourceFile> drivers;
    std::size_t bytes = 0;
    for (auto folder = folders.begin(); folder != folders.end() && drivers.empty(); ++folder)
        for (const Path& path : list_folder(*folder)) {
            if (path.extension() != ".c" || !is_file(path))
                continue;
            drivers.push_back({path.string(), read_text(path)});
            if ((bytes += drivers.back().text.size()) > limits::text_bytes)
                throw limits::exceeded(folder->string(), limits::text_bytes >> 10, "KiB of code");
        }
    return drivers;
}

IncludeReader include_reader(const Arguments& arguments) {
    return [folders = include_folders(arguments)](const Include& include) {
        return find_include(include, folders);
    };
}

bool is_tree_folder(const Path& path) {
    return path != "-" && is_folder(path);
}

SourceTimings read_timings(const Arguments& arguments, const SourceFile& source) {
    const Path path = arguments.required("FILE");
    const IncludeReader includes = include_reader(arguments);
    const auto drivers = [&] { return read_panel_drivers(path, include_folders(arguments)); };
    if (!is_tree_folder(path))
        return find_timings(source, includes, drivers);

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

InitCode read_init_option(const Arguments& arguments, const Strings& panel_names) {
    const Path path = arguments.required("--init");
    const auto code = read_init_code({display_name(path), read_text(path)},
                                     include_reader(arguments), panel_names);
    if (!code)
        throw bad_input("{}: no init commands found", display_name(path))
            .advise("import reads command and data calls, C tables, 9-bit words and "
                    "panel-mipi-dbi text: see man panelctl-formats.");
    return *code;
}

/// From --init, or else from the timing's own file.
std::optional<InitCode> find_init_code(const Arguments& arguments, const SourceFile& source,
                                       SourceTiming& timing) {
    Strings names = timing.aliases;
    names.push_back(timing.name);
    if (arguments.has("--init"))
        return read_init_option(arguments, names);
    try {
        return timing.has_code ? read_init_code(source, include_reader(arguments), names)
                               : std::nullopt;
    } catch (const Error& error) {
        if (timing.unread_code.empty())
            throw;
        // A driver's timing is useful without its commands.
        timing.warnings.push_back("none of the driver's commands were imported: " + error.cause());
        return std::nullopt;
    }
}

void deliver_panel(const Arguments& arguments, const SourceTiming& timing, Json json,
                   std::string text, const std::optional<InitCode>& code) {
    Strings warnings = timing.warnings;
    Strings notes = timing.notes;
    if (code) {
        text = with_init_code(parse_panel(text, timing.place), *code);
        append(warnings, code->warnings);
        notes.emplace_back(
            "the init code does not give the SPI format, so 9-bit words in mode 0 are assumed. "
            "Check [spi], and each step marked \"assumed\", against the datasheet");
    }
    for (const std::string& warning : timing.warnings)
        warn("{}: {}", timing.place, warning);
    for (const std::string& warning : code ? code->warnings : Strings())
        warn("{}", warning);
    for (const std::string& remark : notes)
        note("{}", remark);
    deliver(arguments, text);
    json.update({{"warnings", warnings}, {"notes", notes}, {"panel_file", text}});
    if (arguments.json())
        print_json(json);
}

void add_to_panel_file(const Arguments& arguments, const SourceFile& source) {
    const Json json{{"format", "panel file"},
                    {"source", source.name},
                    {"mode", typical_mode(parse_panel(source.text, source.name))}};
    deliver_panel(arguments, {.place = source.name}, json, source.text,
                  read_init_option(arguments, {}));
}

Exit import_panel(const Arguments& arguments) {
    const Path path = arguments.required("FILE");
    const SourceFile source = source_to_import(
        display_name(path),
        is_tree_folder(path) ? "" : read_bytes(path, limits::text_bytes, refuse_boot_image));
    if (arguments.has("--init") && !arguments.has("--list") && !arguments.has("--select") &&
        is_panel_file(source)) {
        add_to_panel_file(arguments, source);
        return Exit::ok;
    }

    const SourceTimings timings = read_timings(arguments, source);
    if (arguments.has("--list")) {
        print_either(arguments, mapped(timings, summary), list_timings(timings) + '\n');
        return Exit::ok;
    }
    SourceTiming timing = select_timing(timings, arguments.text("--select"));
    if (timings.size() > 1 && !arguments.has("--select"))
        note("imported {}. Use --select to choose another of these:\n{}",
             timing.name.empty() ? timing.place : timing.name, list_timings(timings));
    if (timing.disabled)
        timing.warnings.emplace_back("this node is disabled, so the kernel does not use it");
    const std::optional<InitCode> code = find_init_code(arguments, source, timing);
    if (code)
        timing.assumed_link = Link::Type::parallel;
    else if (!timing.unread_code.empty())
        timing.warnings.push_back(timing.unread_code);
    else if (timing.has_code && source.mentions({"init"}))
        timing.warnings.emplace_back(
            "import recognised no init commands, so any that the file has are missing");
    if (!timing.link)
        timing.notes.push_back(fmt::format("the source does not show the link, so {} is assumed. "
                                           "If that is wrong, change link.type",
                                           code ? "parallel RGB" : "LVDS"));
    deliver_panel(arguments, timing, summary(timing), imported_panel_file(timing), code);
    return Exit::ok;
}

} // namespace

Command import_command() {
    return {"import",
            "Make a panel file from a device tree, a driver, an EDID or init code",
            {{"FILE", nullptr, "The timing: a file, a device-tree folder, or - for standard input"},
             {"--select", "TIMING", "Choose a timing by its number, name or size"},
             {"--init", "CODE", "Add the commands, delays and reset pulses in the file CODE"},
             {"--list", nullptr, "Only list the timings in FILE"},
             {"-I,--include", "DIR[,DIR]",
              "Also search these folders for included files and kernel drivers"},
             output_option},
            import_panel};
}

} // namespace panelctl
