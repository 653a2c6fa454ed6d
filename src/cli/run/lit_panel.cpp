#include "cli/run/lit_panel.hpp"

#include "base/log.hpp"
#include "cli/board_flags.hpp"
#include "cli/mode_flags.hpp"
#include "cli/run/connection.hpp"
#include "daemon/launch.hpp"
#include "panel/json.hpp"

#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include <csignal>

namespace panelctl {
namespace {

Strings step_texts(const Panel& panel) {
    const Sequence lists = sequence_of(panel);
    Strings texts{panel.power.vdd_off_ms.describe()};
    for (const Steps* steps : {&lists.up, &lists.down})
        for (const Step& step : *steps)
            texts.push_back(step.describe() + hex_bytes(step.bytes));
    return texts;
}

/// What the command line asks for that the running daemon does not have. Empty if nothing.
std::string difference(Client& daemon, const Json& status, const Panel& panel,
                       const Arguments& arguments) {
    if (status.at("model") != panel.model ||
        (arguments.has("--simulate") && status.at("simulated") != true))
        return fmt::format("drives {} on {}", status.at("model").get<std::string>(),
                           status.at("display").get<std::string>());
    if (const Panel running = running_panel(daemon);
        running.timing != panel.timing || step_texts(running) != step_texts(panel))
        return fmt::format("has another timing or sequence than {}", panel.origin);
    if (const Mode mode = status.at("mode");
        has_mode_flags(arguments) && requested_mode(panel, arguments) != mode)
        return fmt::format("runs {}, which is not what the flags ask for", mode.describe());
    const Json wiring = daemon.ask({{"command", "panel"}}).value("wiring", Json::object());
    for (const auto& [key, value] : wiring_from_flags(arguments).stated())
        if (wiring.value(key, "") != value)
            return fmt::format("does not have {} = {}", key, value);
    return "";
}

} // namespace

Options lit_panel_options() {
    return concat({board_options(), {simulate_option, name_option}});
}

LitPanel::LitPanel(const Panel& panel, const Arguments& arguments) {
    auto running = Client::find(daemon_name(arguments));
    if (!running) {
        Settings settings = daemon_settings(panel, arguments);
        settings.saves_level = false;
        const LaunchedDaemon daemon = launch_daemon(settings, true);
        own_daemon_ = daemon.pid;
        socket_ = daemon.socket;
        return;
    }

    const Json status = running->ask({{"command", "status"}});
    if (const std::string other = difference(*running, status, panel, arguments); !other.empty())
        throw failure("the running daemon {}", other)
            .advise("Stop it with `panelctl down`, or give another --name.");
    socket_ = running->socket();

    undo_.push_back(Json{{"command", "backlight"}, {"value", status.at("brightness")}}.dump());
    undo_.push_back(Json{{"command", "pattern"}, {"give_back", true}}.dump());
    undo_.push_back(Json{{"command", status.at("state") == "off" ? "off" : "on"}}.dump());
    if (status.at("released") == true) {
        ask({{"command", "reclaim"}});
        undo_.push_back(Json{{"command", "release"}}.dump());
    }
    ask({{"command", "on"}});
}

LitPanel::~LitPanel() {
    if (own_daemon_) {
        ::kill(own_daemon_, SIGTERM);
        ::waitpid(own_daemon_, nullptr, 0);
    }
    for (const std::string& request : undo_) {
        try {
            ask(Json::parse(request));
        } catch (const std::exception& error) {
            warn("could not put the panel back as it was: {}", error.what());
        }
    }
}

Json LitPanel::ask(Json request) {
    if (request.at("command") == "pattern")
        request["borrow"] = true;
    // A connection of its own each time: the daemon drops idle ones when it runs short.
    return Client::at(socket_).ask(request);
}

} // namespace panelctl
