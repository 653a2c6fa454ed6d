#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"
#include "base/json.hpp"

namespace panelctl {

/// A connection to a daemon.
class Client {
public:
    /// Connects to the daemon called `name`, or without one to the only daemon that runs.
    explicit Client(const std::optional<std::string>& name);

    /// The same, but gives nothing where no such daemon runs.
    static std::optional<Client> find(const std::optional<std::string>& name);

    static Client at(const Path& socket);

    /// Sends `request`, then `payload`, and waits for the reply. Throws the daemon's error.
    Json ask(const Json& request, std::string_view payload = {});

    /// The next message, for `watch`. Nothing once the daemon has gone.
    std::optional<Json> next();

    const Path& socket() const { return socket_; }

private:
    Client(Path socket, Fd fd) : socket_(std::move(socket)), fd_(std::move(fd)) {}

    /// Until poll() has `events`. Throws if the daemon has stopped serving anyone.
    void await(short events) const;

    Path socket_;
    Fd fd_;
    std::string received_;
};

} // namespace panelctl
