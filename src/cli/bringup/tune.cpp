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

Exit tune(const Arguments& arguments) {
    const ModeRequest request = mode_request(arguments);
    const bool force = arguments.has("--force");
    const auto file = arguments.text("--save");
    if (file)
        require_replaceable(*file);

    Client client(daemon_name(arguments));
    const Panel panel = running_panel(client);
    const std::string origin = client.ask({{"command", "panel"}}).value("path", "");
    Mode mode = client.ask({{"command", "status"}}).at("mode");
    const auto apply = [&](const Mode& next) {
        Client::at(client.socket()).ask({{"command", "tune"}, {"mode", next}, {"force", force}});
    };
    const auto save = [&](const Mode& tuned, const std::string& path) {
        // The daemon's own file may have been edited since it was read.
        std::error_code ignored;
        const bool own = std::filesystem::equivalent(path, origin, ignored);
        write_atomically(
            path,
            retimed_panel_file(
                own ? parse_panel(read_text(path, limits::settings_bytes), path) : panel, tuned));
    };

    if (has_mode_flags(arguments)) {
        const Mode next = adjust_mode(panel, mode, request);
        require_within_datasheet(panel, violations(panel, next), force);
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
    return {
        "tune", "Change the running panel's timing, by flags or by arrow keys",
        concat(
            {mode_options(),
             {{"--save", "FILE", "Write the result as a panel file"}, force_option, name_option}}),
        tune};
}

} // namespace panelctl
