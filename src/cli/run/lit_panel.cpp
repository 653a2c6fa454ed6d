#include "cli/run/lit_panel.hpp"

#include "board/linux/board.hpp"
#include "cli/flags.hpp"
#include "cli/run/connection.hpp"
#include "daemon/daemon.hpp"

#include <sys/wait.h>

#include <csignal>

namespace panelctl {
namespace {

/// The first section of the file that would make a daemon drive the two panels differently.
const char* differing_section(const Panel& a, const Panel& b) {
    for (const auto& [section, same] : {std::pair{"link", a.link == b.link},
                                        {"timing", a.timing == b.timing},
                                        {"sequence", a.sequence == b.sequence},
                                        {"power", a.power == b.power},
                                        {"spi", a.spi == b.spi},
                                        {"backlight", a.backlight == b.backlight},
                                        {"straps", a.straps == b.straps}})
        if (!same)
            return section;
    return nullptr;
}

/// A flag is compared only with its own key. A board file must match the daemon's as a whole.
std::string wiring_difference(const Json& running, bool simulated, const Panel& panel,
                              const Arguments& arguments) {
    const Wiring asked = wiring_from_flags(arguments);
    const bool whole = !asked.origin.empty();
    DeviceWait none;
    const auto stated =
        (whole && !simulated ? wiring_on_this_board(panel, asked, none) : asked).stated();
    for (const auto& [key, value] : stated)
        if (running.value(key, "") != value)
            return fmt::format("does not have {} = {}", key, value);
    for (const auto& [key, value] : running.items())
        if (whole && !stated.contains(key))
            return fmt::format("has {} = {}, and {} does not", key, value.get<std::string>(),
                               asked.origin);
    return "";
}

/// What the command line asks for that the running daemon does not have. Empty if nothing.
std::string difference(Client& daemon, const Json& status, const Panel& panel,
                       const Arguments& arguments) {
    if (status.at("model") != panel.model ||
        (arguments.has("--simulate") && status.at("simulated") != true))
        return fmt::format("drives {} on {}", status.at("model").get<std::string>(),
                           status.at("display").get<std::string>());
    if (const char* section = differing_section(running_panel(daemon), panel))
        return fmt::format("has another [{}] than {}", section, panel.origin);
    if (const Mode mode = status.at("mode");
        has_mode_flags(arguments) && requested_mode(panel, arguments) != mode)
        return fmt::format("runs {}, which is not what the flags ask for", mode.describe());
    return wiring_difference(daemon.ask({{"command", "panel"}}).value("wiring", Json::object()),
                             status.at("simulated"), panel, arguments);
}

} // namespace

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
    if (const std::string other = difference(*running, status, panel, arguments); !other.empty())
        throw failure("the running daemon {}", other)
            .advise("Stop it with `panelctl down`, or give another --name.");
    socket_ = running->socket();

    const Json level = status.value("temporary", false) ? status.at("target") : Json("restore");
    undo_.push_back({{"command", "backlight"}, {"value", level}});
    undo_.push_back({{"command", "pattern"}, {"give_back", true}});
    undo_.push_back({{"command", status.at("state") == "off" ? "off" : "on"}});
    if (status.at("released") == true) {
        ask({{"command", "reclaim"}});
        undo_.push_back({{"command", "release"}});
    }
    ask({{"command", "on"}});
}

LitPanel::~LitPanel() {
    if (own_daemon_) {
        ::kill(own_daemon_, SIGTERM);
        ::waitpid(own_daemon_, nullptr, 0);
    }
    for (const Json& request : undo_) {
        try {
            ask(request);
        } catch (const std::exception& error) {
            warn("cannot restore the panel's earlier state: {}", error.what());
        }
    }
}

Json LitPanel::ask(Json request) {
    if (request.at("command") == "pattern")
        request["borrow"] = true;
    if (request.at("command") == "backlight")
        request["temporary"] = true;
    // Connect each time, since the daemon drops idle clients when it has too many.
    return Client::at(socket_).ask(request);
}

} // namespace panelctl
