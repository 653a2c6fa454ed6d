#include "base/log.hpp"
#include "cli/commands.hpp"
#include "cli/run/connection.hpp"
#include "daemon/dimming.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {
namespace {

/// The value to set, or nothing for `get`.
std::optional<std::string> value_of(const Arguments& arguments) {
    const std::string first = arguments.text("ACTION").value_or("get");
    if (first == "set" && !arguments.has("VALUE"))
        throw bad_input("backlight set: give a level, such as 50%");
    if (first != "set" && arguments.has("VALUE"))
        throw bad_input("backlight: unexpected \"{}\"", *arguments.text("VALUE"));
    return first == "get" ? std::nullopt : std::optional(arguments.text("VALUE").value_or(first));
}

Exit backlight(const Arguments& arguments) {
    const bool perceptual = arguments.has("--perceptual");
    const auto value = value_of(arguments);
    Json request{{"command", "backlight"}, {"perceptual", perceptual}};
    if (!value && arguments.has("--fade"))
        throw bad_input("backlight: --fade needs a level to fade to");
    if (value) {
        LevelChange::parse(*value); // A bad value is one whether or not a daemon runs.
        request["value"] = *value;
    }
    if (const auto fade = arguments.duration("--fade", {}, std::chrono::hours(24)))
        request["fade_ms"] = to_ms(*fade);

    const Json reply = ask_daemon(arguments, request);
    if (reply.contains("note"))
        note("{}", reply["note"].get<std::string>());
    if (!value && !arguments.json())
        fmt::print("{}\n", format_number(reply.at(perceptual ? "lightness" : "brightness")));
    return Exit::ok;
}

} // namespace

Command backlight_command() {
    return {"backlight",
            "Get or set the backlight level",
            {{"[ACTION]", nullptr, "get or set; may be left out"},
             {"[VALUE]", nullptr, "50, 12.5%, +10%, 10%-, on or off"},
             {"--fade", "TIME", "Move there evenly over this time"},
             {"--perceptual", nullptr, "The value is CIE lightness, not duty"},
             name_option},
            backlight};
}

} // namespace panelctl
