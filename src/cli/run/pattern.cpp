#include "cli/commands.hpp"

namespace panelctl {
namespace {

Exit list_patterns(const Arguments& arguments) {
    Json json = Json::array();
    std::vector<Strings> rows;
    for (const PatternInfo& info : patterns()) {
        json.push_back({{"name", info.name}, {"summary", info.summary}});
        rows.push_back({std::string(info.name), std::string(info.summary)});
    }
    print_either(arguments, json, columns(rows));
    return Exit::ok;
}

Exit pattern(const Arguments& arguments) {
    if (arguments.has("--list"))
        return list_patterns(arguments);
    const auto cycle =
        arguments.duration("--cycle", std::chrono::milliseconds(50), std::chrono::hours(24));
    if (!cycle && !arguments.has("NAME"))
        throw bad_input("pattern: give a name, a colour or a PNG file. See pattern --list.");

    // A picture is decoded here: the daemon opens no file for a client, and never parses one.
    Client client = connect_to_daemon(arguments);
    const Json mode = client.ask({{"command", "status"}}).at("mode");
    const int rotation = client.ask({{"command", "panel"}}).value("rotation", 0);
    const Pattern chosen =
        load_pattern(arguments.text("NAME").value_or(std::string(patterns().front().name)),
                     mode.at("hdisplay"), mode.at("vdisplay"), arguments, rotation);
    Json request{{"command", "pattern"}, {"name", chosen.name}};
    std::string_view picture;
    if (chosen.image) {
        const auto& pixels = chosen.image->pixels;
        picture = {reinterpret_cast<const char*>(pixels.data()), pixels.size() * sizeof pixels[0]};
        request["picture_bytes"] = picture.size();
    }
    if (cycle)
        request["cycle_ms"] = to_ms(*cycle);
    ask_daemon(arguments, request, picture);
    return Exit::ok;
}

} // namespace

Command pattern_command() {
    return {"pattern",
            "Show a pattern, a colour or a PNG file",
            {{"[NAME]", nullptr, "A pattern, a colour such as red or #ff8000, or a PNG file"},
             {"--list", nullptr, "List the patterns"},
             {"--cycle", "TIME", "Show each pattern in turn, for TIME each"},
             fit_option,
             name_option},
            pattern};
}

} // namespace panelctl
