#include "cli/commands.hpp"

/// The commands that run one step of a panel's sequence by hand.
namespace panelctl {
namespace {

Exit send_bytes(const Arguments& arguments) {
    ask_daemon(arguments, {{"command", "send"}, {"bytes", arguments.required("BYTES")}});
    return Exit::ok;
}

Exit set_pin(const Arguments& arguments) {
    const bool high = arguments.choice("LEVEL", {"high", "low"}) == "high";
    ask_daemon(arguments,
               {{"command", "pin"}, {"name", arguments.required("PIN")}, {"high", high}});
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

Command pin_command() {
    return {"pin",
            "Set a pin of the lit panel high or low",
            {{"PIN", nullptr, "The pin's name in the panel file's sequence"},
             {"LEVEL", nullptr, "high or low"},
             name_option},
            set_pin};
}

} // namespace panelctl
