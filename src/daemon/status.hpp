#pragma once

#include "base/json.hpp"
#include "daemon/session.hpp"

namespace panelctl {

/// What `status --watch` follows. A fade is one change: this has its target.
Json summary_of(const Session& session);

/// All of `status --json`.
Json status_of(const Session& session);

/// "tcg104 is on: backlight 40%, pattern card", from either of the above.
std::string status_line(const Json& summary);

} // namespace panelctl
