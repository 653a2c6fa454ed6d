#include "cli/commands.hpp"
#include "cli/run/connection.hpp"

#include <nlohmann/json.hpp>

/// The commands that are one word to the daemon, and print nothing when they succeed.
namespace panelctl {
namespace {

constexpr Option cut_option{"--force", nullptr,
                            "Switch VDD off even if an application is sending video"};

Exit tell(const Arguments& arguments, const char* command) {
    ask_daemon(arguments, {{"command", command},
                           {"force", arguments.has("--force")},
                           {"follow", arguments.has("--follow")}});
    return Exit::ok;
}

} // namespace

Command down_command() {
    return {"down",
            "Power the panel down, and stop the daemon",
            {cut_option, running_panel_operand, name_option},
            [](const Arguments& arguments) { return tell(arguments, "down"); }};
}

Command off_command() {
    return {"off",
            "Power the panel down, and keep the daemon running",
            {cut_option,
             {"--follow", nullptr,
              "Succeed once the backlight is off, even if an application is still sending video"},
             running_panel_operand,
             name_option},
            [](const Arguments& arguments) { return tell(arguments, "off"); }};
}

Command on_command() {
    return {"on",
            "Power the panel up again",
            {running_panel_operand, name_option},
            [](const Arguments& arguments) { return tell(arguments, "on"); }};
}

Command release_command() {
    return {"release",
            "Let an application take the lit display",
            {running_panel_operand, name_option},
            [](const Arguments& arguments) { return tell(arguments, "release"); }};
}

Command reclaim_command() {
    return {"reclaim",
            "Take the display back from applications",
            {running_panel_operand, name_option},
            [](const Arguments& arguments) { return tell(arguments, "reclaim"); }};
}

} // namespace panelctl
