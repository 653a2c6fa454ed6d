#pragma once

#include "daemon/server.hpp"
#include "daemon/session.hpp"

namespace panelctl {

/// Carries out one request of the control socket. `picture` is the bytes that followed it.
/// If the answer is Then::await_exit, the daemon must exit once the panel is off. Throws an Error
/// to refuse the request.
Answer handle_request(Session& session, const Json& request, std::string_view picture);

} // namespace panelctl
