#include "cli/commands.hpp"
#include "daemon/dimming.hpp"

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

/// Adds the flags that apply to this kind of change. The others stay unread, and get a warning.
void add_change(Json& request, const std::string& value, const Arguments& arguments) {
    const LevelChange::Kind kind = LevelChange::parse(value).kind;
    request["value"] = value;
    if (const auto fade = arguments.duration("--fade", {}, std::chrono::hours(24)))
        request["fade_ms"] = to_ms(*fade);
    if (kind != LevelChange::Kind::restore && arguments.has("--temporary"))
        request["temporary"] = true;
    if (kind == LevelChange::Kind::relative && arguments.has("--min"))
        request["min"] = *arguments.number("--min", {0, 100, "%"});
}

Exit backlight(const Arguments& arguments) {
    const bool perceptual = arguments.has("--perceptual");
    const auto value = value_of(arguments);
    Json request{{"command", "backlight"}, {"perceptual", perceptual}};
    if (value)
        add_change(request, *value, arguments);
    else if (arguments.has("--fade"))
        throw bad_input("backlight: --fade needs a level to fade to");

    const Json reply = ask_daemon(arguments, request);
    if (reply.contains("note"))
        note("{}", reply["note"].get<std::string>());
    if (!value && !arguments.json()) {
        double level = reply.at(perceptual ? "lightness" : "brightness");
        if (arguments.has("--round") && level > 0) // A script takes 0 to mean off.
            level = std::max(1.0, std::round(level));
        fmt::print("{}\n", format_number(level));
    }
    return Exit::ok;
}

} // namespace

Command backlight_command() {
    return {"backlight",
            "Get or set the backlight level",
            {{"[ACTION]", nullptr, "get (the default), set, or restore to undo --temporary"},
             {"[VALUE]", nullptr, "50, 12.5%, +10%, 10%-, on or off. The word set may be left out"},
             {"--fade", "TIME", "Fade to the new level over TIME"},
             {"--perceptual", nullptr, "Levels are CIE lightness instead of PWM duty"},
             {"--temporary", nullptr, "Change the level without changing the saved level"},
             {"--min", "PERCENT", "Stop a step down at this level"},
             {"--round", nullptr, "With get: print a whole number"},
             name_option},
            backlight};
}

} // namespace panelctl
