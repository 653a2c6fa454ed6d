#pragma once

#include "base/file.hpp"
#include "base/json.hpp"
#include "daemon/settings.hpp"

#include <nlohmann/json.hpp>
#include <sys/types.h>

namespace panelctl {

struct LaunchedDaemon {
    pid_t pid;
    Path socket;
    Json status; ///< At the first light.
};

/// Starts the daemon in the background, and returns once the panel is lit. Its messages go to
/// NAME.log beside its socket; those up to now are passed on, and its failure is thrown.
///
/// A `tethered` daemon powers down and ends when this process does.
LaunchedDaemon launch_daemon(const Settings& settings, bool tethered);

} // namespace panelctl
