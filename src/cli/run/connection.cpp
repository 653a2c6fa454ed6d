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

Json ask_daemon(const Arguments& arguments, const Json& request, std::string_view picture) {
    Json reply = Client(daemon_name(arguments)).ask(request, picture);
    if (arguments.json())
        print_json(reply);
    return reply;
}

Panel running_panel(Client& client) {
    const Json reply = client.ask({{"command", "panel"}});
    return parse_panel(reply.at("source"), reply.at("origin"));
}

Settings daemon_settings(const Panel& panel, const Arguments& arguments, Patience patience) {
    Settings settings{.panel = panel, .mode = requested_mode(panel, arguments)};
    settings.name = daemon_name(arguments).value_or(settings.name);
    settings.simulate = arguments.has("--simulate");
    settings.force = arguments.has("--force");
    const Wiring wiring = requested_wiring(arguments);
    // Before any waiting for devices, unless only the kernel can tell how its backlight is run.
    if (!settings.force && wiring.backlight.device.empty())
        require_within_datasheet(panel, datasheet_problems(panel, settings.mode, wiring), false);
    settings.wiring = settings.simulate ? bench_wiring(panel, wiring)
                                        : wiring_on_this_board(panel, wiring, patience);
    settings.wiring.backlight.undimmed &= !settings.force;
    settings.patience = patience;
    settings.pattern = parse_pattern(patterns().front().name);

    require_fit(panel, settings.wiring);
    require_within_datasheet(panel, datasheet_problems(panel, settings.mode, settings.wiring),
                             settings.force);
    return settings;
}

} // namespace panelctl
