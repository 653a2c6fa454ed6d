#include "base/strings.hpp"
#include "cli/commands.hpp"
#include "cli/run/connection.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {
namespace {

Exit move_pin(const Arguments& arguments) {
    const std::string level = lower(arguments.required("LEVEL"));
    if (level != "high" && level != "low")
        throw bad_input("pin: \"{}\" is no level. Choose from: high, low.", level);
    ask_daemon(
        arguments,
        {{"command", "pin"}, {"name", arguments.required("PIN")}, {"high", level == "high"}});
    return Exit::ok;
}

} // namespace

Command pin_command() {
    return {"pin",
            "Move a pin of the lit panel",
            {{"PIN", nullptr, "As the panel's sequence names it"},
             {"LEVEL", nullptr, "high or low"},
             name_option},
            move_pin};
}

} // namespace panelctl
