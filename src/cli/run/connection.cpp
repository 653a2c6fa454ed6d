#include "cli/run/connection.hpp"

#include "board/linux/board.hpp"
#include "board/sim/board.hpp"
#include "cli/flags.hpp"
#include "cli/output.hpp"
#include "daemon/instance.hpp"
#include "panel/panel_file.hpp"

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
    Strings others;
    auto client = Client::find(name, [&](Client& daemon) {
        if (!wanted)
            return true;
        const Json status = daemon.ask({{"command", "status"}});
        const std::string panel = status.at("panel");
        others.push_back(fmt::format("{} as \"{}\"", panel, status.at("name").get<std::string>()));
        return contains({lower(panel), lower(status.at("model").get<std::string>())},
                        lower(*wanted)) ||
               equal_ignoring_case(Path(*wanted).filename().string(), panel + ".toml");
    });
    if (client)
        return *std::move(client);
    if (!others.empty())
        throw failure("no daemon is running {}. Running: {}.", *wanted, join(others));
    throw failure("no daemon{} is running. Start one with `panelctl up PANEL`.",
                  name ? fmt::format(" named \"{}\"", *name) : "");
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
    // The mode is checked first, so that its errors do not wait for late devices.
    require_within_datasheet(panel, violations(panel, settings.mode), settings.force);
    settings.wiring = settings.simulate ? bench_wiring(panel, wiring)
                                        : wiring_on_this_board(panel, wiring, device_wait);
    settings.wiring.backlight.on_off_only &= !settings.force;
    settings.device_wait = device_wait;
    settings.pattern = parse_pattern(patterns().front().name);

    throw_if_any(wiring_errors(panel, settings.wiring));
    require_within_datasheet(panel, board_violations(panel, settings.wiring), settings.force);
    return settings;
}

} // namespace panelctl
