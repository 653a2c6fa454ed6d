#pragma once

#include "daemon/server.hpp"
#include "daemon/session.hpp"

/// The control socket's requests, and the status that answers most of them.
namespace panelctl {

/// Carries out one request of the control socket. `picture` is the bytes that followed it.
/// If the answer is Then::await_exit, the daemon must exit once the panel is off. Throws an Error
/// to refuse the request.
Answer handle_request(Session& session, const Json& request, std::string_view picture);

/// The part of the status that `status --watch` prints. Its brightness is a fade's target, so that
/// a fade counts as one change.
Json summary_of(const Session& session);

/// The object that `status --json` prints.
Json status_of(const Session& session);

/// "tcg104 is on: backlight 40%, pattern card", from a summary or a status.
std::string status_line(const Json& summary);

} // namespace panelctl
