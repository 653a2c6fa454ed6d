#include "cli/commands.hpp"

namespace panelctl {
namespace {

constexpr Option cut_option{"--force", nullptr,
                            "Switch VDD off even if an application is sending video"};

/// A command that sends the request of the same name, and prints nothing when it succeeds.
Command switch_command(const char* name, const char* summary, const Options& options = {}) {
    return {name, summary, concat({{running_panel_operand}, options, {name_option}}),
            [name](const Arguments& arguments) {
                ask_daemon(arguments, {{"command", name},
                                       {"force", arguments.has("--force")},
                                       {"follow", arguments.has("--follow")}});
                return Exit::ok;
            }};
}

} // namespace

Command down_command() {
    return switch_command("down", "Power the panel down, and stop the daemon", {cut_option});
}

Command off_command() {
    constexpr Option follow{
        "--follow", nullptr,
        "Succeed once the backlight is off, even if an application is still sending video"};
    return switch_command("off", "Power the panel down, and keep the daemon running",
                          {cut_option, follow});
}

Command on_command() {
    return switch_command("on", "Power the panel up again");
}

Command release_command() {
    return switch_command("release", "Let an application take the lit display");
}

Command reclaim_command() {
    return switch_command("reclaim", "Take the display back from applications");
}

} // namespace panelctl
