#include "cli/commands.hpp"
#include "cli/run/connection.hpp"

#include <nlohmann/json.hpp>

/// The commands that are one word to the daemon, and print nothing when they succeed.
namespace panelctl {
namespace {

constexpr Option cut_option{"--force", nullptr, "Cut VDD even if another process runs the signal"};

Exit tell(const Arguments& arguments, const char* command) {
    ask_daemon(arguments, {{"command", command},
                           {"force", arguments.has("--force")},
                           {"follow", arguments.has("--follow")}});
    return Exit::ok;
}

} // namespace

Command down_command() {
    return {"down",
            "Power down and end the daemon",
            {cut_option, name_option},
            [](const Arguments& arguments) { return tell(arguments, "down"); }};
}

Command off_command() {
    return {"off",
            "Power down, and keep the daemon",
            {cut_option,
             {"--follow", nullptr, "Succeed once an application may stop its signal"},
             name_option},
            [](const Arguments& arguments) { return tell(arguments, "off"); }};
}

Command on_command() {
    return {"on", "Power up again", {name_option}, [](const Arguments& arguments) {
                return tell(arguments, "on");
            }};
}

Command release_command() {
    return {"release",
            "Hand the lit display to an application",
            {name_option},
            [](const Arguments& arguments) { return tell(arguments, "release"); }};
}

Command reclaim_command() {
    return {"reclaim", "Take the display back", {name_option}, [](const Arguments& arguments) {
                return tell(arguments, "reclaim");
            }};
}

} // namespace panelctl
