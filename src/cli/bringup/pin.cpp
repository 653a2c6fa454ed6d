#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/run/connection.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {
namespace {

Exit move_pin(const Arguments& arguments) {
    const std::string level = lower(arguments.required("LEVEL"));
    if (level != "high" && level != "low")
        throw bad_input("pin: \"{}\" is not a level. Choose from: high, low.", level);
    ask_daemon(
        arguments,
        {{"command", "pin"}, {"name", arguments.required("PIN")}, {"high", level == "high"}});
    return Exit::ok;
}

} // namespace

Command pin_command() {
    return {"pin",
            "Set a pin of the lit panel high or low",
            {{"PIN", nullptr, "The pin's name in the panel file's sequence"},
             {"LEVEL", nullptr, "high or low"},
             name_option},
            move_pin};
}

} // namespace panelctl
