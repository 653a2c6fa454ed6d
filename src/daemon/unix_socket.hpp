#pragma once

#include "base/error.hpp"
#include "base/fd.hpp"
#include "base/file.hpp"
#include "base/json.hpp"

/// What both ends of the control socket share. panelctl-socket(7) describes the protocol.
namespace panelctl {

/// Returns an empty Fd, with errno set, if it cannot connect. Throws if `path` is too long.
Fd connect_to(const Path& path);

/// Non-blocking, and open to its owner and the group `panelctl` only.
Fd listen_on(const Path& path);

/// `message` as one line on the wire.
std::string encode(const Json& message);

/// The reply that refuses a request.
Json error_reply(const Error& error);

/// Throws the error in `reply`, or returns the rest of it.
Json unwrap(Json reply);

} // namespace panelctl
