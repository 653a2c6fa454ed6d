#pragma once

#include "base/json.hpp"
#include "daemon/session.hpp"

namespace panelctl {

/// The part of the status that `status --watch` prints. Its brightness is a fade's target, so that
/// a fade counts as one change.
Json summary_of(const Session& session);

/// The object that `status --json` prints.
Json status_of(const Session& session);

/// "tcg104 is on: backlight 40%, pattern card", from a summary or a status.
std::string status_line(const Json& summary);

} // namespace panelctl
