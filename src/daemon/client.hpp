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

    /// Connects to every daemon that runs, or to every one called `name`.
    static std::vector<Client> connect_all(const std::optional<std::string>& name);

    /// Connects to the daemon that listens on `socket`. Throws if there is none.
    static Client at(const Path& socket);

    /// Sends `request`, then `payload`, and waits for the reply. Throws the daemon's error.
    Json ask(const Json& request, std::string_view payload = {});

    /// The next message, for `watch`. Nothing once the daemon has gone.
    std::optional<Json> next();

    const Path& socket() const { return socket_; }

private:
    Client(Path socket, Fd fd) : socket_(std::move(socket)), fd_(std::move(fd)) {}

    /// Waits until poll() reports `events`. Throws if the daemon answers no client at all.
    void await(short events) const;

    Path socket_;
    Fd fd_;
    std::string received_; ///< Read from the socket, but not yet returned as a message.
};

} // namespace panelctl
