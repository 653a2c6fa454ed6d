#include "base/log.hpp"
#include "base/text.hpp"
#include "cli/bringup/tune_keys.hpp"
#include "cli/commands.hpp"
#include "cli/mode_flags.hpp"
#include "cli/output.hpp"
#include "cli/run/connection.hpp"
#include "formats/export/panel_writer.hpp"
#include "panel/json.hpp"
#include "panel/panel_file.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {
namespace {

void print_mode(const Panel& panel, const Mode& mode, bool json) {
    const std::vector<Check> checks = check_mode(panel, mode);
    if (json) {
        print_json({{"mode", mode}, {"checks", checks}, {"violations", violations(panel, mode)}});
        return;
    }
    std::vector<Strings> rows;
    rows.reserve(checks.size());
    for (const Check& check : checks)
        rows.push_back(check_row(check));
    fmt::print("{}\n", mode.describe());
    print_table(rows, "  ");
}

/// The panel whose text `--save` patches: the one in the file, or the running one for a new file.
/// Throws bad input if the file holds anything but that same panel.
Panel panel_to_save(const Panel& running, const Path& running_path, const Path& path) {
    require_replaceable(path);
    if (!has_content(path))
        return running;
    const auto refusal = [&](std::string_view reason) {
        return bad_input("{} exists and is not a panel file of {}, so it is left as it is: {}",
                         path.string(), running.model, reason);
    };
    Panel found;
    try {
        found = parse_panel(read_text(path, limits::settings_bytes), path);
    } catch (const Error& error) {
        throw refusal(split(error.what(), '\n').front());
    }
    std::error_code ignored;
    if (!equal_ignoring_case(found.model, running.model) &&
        !equivalent(path, running_path, ignored))
        throw refusal("it describes " + found.model);
    return found;
}

Exit tune(const Arguments& arguments) {
    const bool force = arguments.has("--force");
    const auto file = arguments.text("--save");
    Client client = connect_to_daemon(arguments);
    const Panel panel = running_panel(client);
    const std::string origin = client.ask({{"command", "panel"}}).value("path", "");
    if (file)
        panel_to_save(panel, origin, *file); // A refusal comes before the mode changes.

    Mode mode = client.ask({{"command", "status"}}).at("mode");
    const auto apply = [&](const Mode& next) {
        Client::at(client.socket()).ask({{"command", "tune"}, {"mode", next}, {"force", force}});
    };
    const auto save = [&](const Mode& tuned, const std::string& path) {
        write_atomically(path, retimed_panel_file(panel_to_save(panel, origin, path), tuned));
    };

    if (has_mode_flags(arguments)) {
        const Mode next = mode_from_flags(panel, mode, arguments);
        require_within_datasheet(panel, violations(panel, next), force);
        for (const std::string& warning : rate_warnings(panel, next))
            warn("{}", warning);
        if (next != mode)
            apply(next);
        mode = next;
    } else if (!file && !arguments.json() && ::isatty(STDIN_FILENO) && ::isatty(STDOUT_FILENO)) {
        const auto present = [&] { Client::at(client.socket()); };
        fmt::print("{}\n", tune_by_keys(panel, mode, force, apply, save, present).describe());
        return Exit::ok;
    }
    if (file)
        save(mode, *file);
    print_mode(panel, mode, arguments.json());
    return Exit::ok;
}

} // namespace

Command tune_command() {
    return {"tune", "Change the running panel's timing, by flags or by arrow keys",
            concat({{running_panel_operand},
                    mode_options(),
                    {{"--save", "FILE",
                      "Save the mode to a new panel file, or to a file of this panel"},
                     force_option,
                     name_option}}),
            tune};
}

} // namespace panelctl
