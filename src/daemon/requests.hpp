#pragma once

#include "daemon/server.hpp"
#include "daemon/session.hpp"

namespace panelctl {

/// Carries out one request of the control socket. An answer that awaits the exit means that the
/// daemon is to end once the panel is off. Throws the refusal.
Answer handle_request(Session& session, const Json& request, std::string_view picture);

} // namespace panelctl
