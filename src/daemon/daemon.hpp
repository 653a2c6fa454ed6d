#pragma once

#include "base/json.hpp"
#include "daemon/instance.hpp"
#include "daemon/settings.hpp"

#include <functional>

namespace panelctl {

/// Powers the panel up, serves the socket, and returns once the panel is off again. Calls `on_lit`
/// with the status when the panel is first lit. An error is thrown only after the power-down.
void run_daemon(const Settings& settings, Instance& instance,
                const std::function<void(const Json& status)>& on_lit);

} // namespace panelctl
