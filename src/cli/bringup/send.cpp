#include "cli/commands.hpp"
#include "cli/run/connection.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {
namespace {

Exit send_bytes(const Arguments& arguments) {
    ask_daemon(arguments, {{"command", "send"}, {"bytes", arguments.required("BYTES")}});
    return Exit::ok;
}

} // namespace

Command send_command() {
    return {"send",
            "Send one command to the lit panel over SPI",
            {{"BYTES...", nullptr, "The command and its parameters in hexadecimal, such as 36 60"},
             name_option},
            send_bytes};
}

} // namespace panelctl
