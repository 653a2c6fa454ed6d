#pragma once

#include "base/error.hpp"
#include "base/fd.hpp"
#include "base/file.hpp"
#include "base/json.hpp"

/// What both ends of the control socket share. panelctl-socket(7) describes the protocol.
namespace panelctl {

/// Throws if `path` is too long for a socket. Otherwise leaves errno set where it gives none.
Fd connect_to(const Path& path);

/// Non-blocking, and open to its owner and the group `panelctl` only.
Fd listen_on(const Path& path);

/// `message` as one line on the wire.
std::string encode(const Json& message);

Json error_reply(const Error& error);

/// Throws the error in `reply`, or returns the rest of it.
Json unwrap(Json reply);

} // namespace panelctl
