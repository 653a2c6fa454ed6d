#include "cli/run/connection.hpp"

#include "board/linux/board.hpp"
#include "board/sim/board.hpp"
#include "cli/board_flags.hpp"
#include "cli/mode_flags.hpp"
#include "cli/output.hpp"
#include "daemon/instance.hpp"
#include "panel/panel_file.hpp"

#include <nlohmann/json.hpp>

namespace panelctl {

std::optional<std::string> daemon_name(const Arguments& arguments) {
    auto name = arguments.text("--name");
    if (name)
        require_valid_name(*name);
    return name;
}

Client connect_to_daemon(const Arguments& arguments) {
    const auto name = daemon_name(arguments);
    const auto wanted = arguments.text("PANEL");
    if (!wanted)
        return Client(name);

    std::vector<Client> matches;
    Strings running;
    for (Client& client : Client::connect_all(name)) {
        const Json status = client.ask({{"command", "status"}});
        const std::string panel = status.at("panel");
        running.push_back(fmt::format("{} as \"{}\"", panel, status.at("name").get<std::string>()));
        if (contains({lower(panel), lower(status.at("model").get<std::string>())},
                     lower(*wanted)) ||
            equal_ignoring_case(Path(*wanted).filename().string(), panel + ".toml"))
            matches.push_back(std::move(client));
    }
    if (matches.empty())
        throw failure("no daemon is running {}", *wanted)
            .advise("{}", running.empty() ? "" : fmt::format("Running: {}.", join(running)));
    if (matches.size() > 1)
        throw bad_input("several daemons run {}: {}. Choose one with --name.", *wanted,
                        join(running));
    return std::move(matches.front());
}

Json ask_daemon(const Arguments& arguments, const Json& request, std::string_view picture) {
    Json reply = connect_to_daemon(arguments).ask(request, picture);
    if (arguments.json())
        print_json(reply);
    return reply;
}

Panel running_panel(Client& client) {
    const Json reply = client.ask({{"command", "panel"}});
    return parse_panel(reply.at("source"), reply.at("origin"));
}

Settings daemon_settings(const Panel& panel, const Arguments& arguments, DeviceWait device_wait) {
    Settings settings{.panel = panel, .mode = requested_mode(panel, arguments)};
    settings.name = daemon_name(arguments).value_or(settings.name);
    settings.simulate = arguments.has("--simulate");
    settings.force = arguments.has("--force");
    const Wiring wiring = requested_wiring(arguments);
    // The mode needs no devices, so its errors do not wait for them.
    require_within_datasheet(panel, violations(panel, settings.mode), settings.force);
    settings.wiring = settings.simulate ? bench_wiring(panel, wiring)
                                        : wiring_on_this_board(panel, wiring, device_wait);
    settings.wiring.backlight.on_off_only &= !settings.force;
    settings.device_wait = device_wait;
    settings.pattern = parse_pattern(patterns().front().name);

    require_fit(panel, settings.wiring);
    require_within_datasheet(panel, board_violations(panel, settings.wiring), settings.force);
    return settings;
}

} // namespace panelctl
