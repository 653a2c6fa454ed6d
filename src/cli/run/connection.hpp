#pragma once

#include "cli/command.hpp"
#include "daemon/client.hpp"
#include "daemon/settings.hpp"

/// How commands reach a daemon, or describe the one that they start.
namespace panelctl {

inline constexpr Option name_option{"--name", "NAME", "The daemon's name, if several daemons run"};
inline constexpr Option simulate_option{"--simulate", nullptr,
                                        "Use a simulated board instead of hardware"};
inline constexpr Option running_panel_operand{"[PANEL]", nullptr,
                                              "Use the daemon that runs this panel"};

std::optional<std::string> daemon_name(const Arguments& arguments);

/// The daemon that --name and the operand PANEL select. Throws unless there is exactly one.
Client connect_to_daemon(const Arguments& arguments);

/// Sends one request to the running daemon, and with --json prints the reply.
Json ask_daemon(const Arguments& arguments, const Json& request, std::string_view picture = {});

/// The panel file that the daemon runs.
Panel running_panel(Client& client);

/// The settings for a new daemon, from the flags, the board file and the running device tree.
/// Throws if the mode or the board is outside the datasheet, unless --force is given.
Settings daemon_settings(const Panel& panel, const Arguments& arguments,
                         DeviceWait device_wait = {});

/// The panel that the kernel describes on the connector that `wiring` means, in the mode that it
/// prefers. It has no limits, and its delays are assumed.
Panel panel_from_kernel(const Wiring& wiring, DeviceWait& device_wait);

} // namespace panelctl
