#include "cli/run/lit_panel.hpp"

#include "base/log.hpp"
#include "cli/board_flags.hpp"
#include "cli/run/connection.hpp"
#include "daemon/launch.hpp"

#include <nlohmann/json.hpp>
#include <sys/wait.h>

#include <csignal>

namespace panelctl {

Options lit_panel_options() {
    return concat({board_options(), {simulate_option, name_option}});
}

LitPanel::LitPanel(const Panel& panel, const Arguments& arguments) {
    auto running = Client::find(daemon_name(arguments));
    if (!running) {
        const LaunchedDaemon daemon = launch_daemon(daemon_settings(panel, arguments), true);
        own_daemon_ = daemon.pid;
        socket_ = daemon.socket;
        return;
    }

    const Json status = running->ask({{"command", "status"}});
    if (status.at("model") != panel.model ||
        (arguments.has("--simulate") && status.at("simulated") != true))
        throw failure("the running daemon drives {} on {}. Stop it with `panelctl down`, or give "
                      "another --name.",
                      status.at("model").get<std::string>(),
                      status.at("display").get<std::string>());
    socket_ = running->socket();

    undo_.push_back(Json{{"command", "backlight"}, {"value", status.at("brightness")}}.dump());
    Json pattern{{"command", "pattern"}, {"name", status.at("pattern")}};
    if (status.contains("cycle_ms"))
        pattern["cycle_ms"] = status["cycle_ms"];
    undo_.push_back(pattern.dump());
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

Json LitPanel::ask(const Json& request) {
    // A connection of its own each time: the daemon drops idle ones when it runs short.
    return Client::at(socket_).ask(request);
}

} // namespace panelctl
