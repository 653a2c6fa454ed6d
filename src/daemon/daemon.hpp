#pragma once

#include "daemon/instance.hpp"
#include "daemon/settings.hpp"
#include "panel/json.hpp"

#include <sys/types.h>

namespace panelctl {

/// Powers the panel up, serves the socket, and returns once the panel is off again. Calls `on_lit`
/// with the status when the panel is first lit. An error is thrown only after the power-down.
void run_daemon(const Settings& settings, Instance& instance,
                const std::function<void(const Json& status)>& on_lit);

struct LaunchedDaemon {
    pid_t pid;
    Path socket;
    Json status; ///< When the panel was first lit.
};

/// Starts the daemon in the background, and returns once the panel is lit. Its messages go to
/// NAME.log beside its socket, and earlier runs' to NAME.log.1. This process prints the messages
/// up to that moment too, and throws the daemon's error if the panel stays dark.
///
/// A `tethered` daemon powers down and ends when this process does.
LaunchedDaemon launch_daemon(const Settings& settings, bool tethered);

} // namespace panelctl
