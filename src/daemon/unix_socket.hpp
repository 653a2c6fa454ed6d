#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"
#include "panel/json.hpp"

/// What both ends of the control socket share. panelctl-socket(7) describes the protocol.
namespace panelctl {

/// Returns an empty Fd, with errno set, if it cannot connect. Throws if `path` is too long.
Fd connect_to(const Path& path);

/// Creates a non-blocking socket that only its owner and the group `panelctl` may use.
Fd listen_on(const Path& path);

/// `message` as one line of JSON, with its newline.
std::string encode(const Json& message);

/// The reply that refuses a request.
Json error_reply(const Error& error);

/// Throws the error in `reply` if it has one. Otherwise returns it without the key "ok".
Json unwrap(Json reply);

} // namespace panelctl
