#pragma once

#include "base/fd.hpp"
#include "base/file.hpp"
#include "panel/json.hpp"

namespace panelctl {

/// A connection to a daemon.
class Client {
public:
    /// Connects to the one running daemon that is called `name`, if given, and that `accept`
    /// returns true for, if given. Returns nothing if there is none, and throws if there are
    /// several.
    static std::optional<Client> find(const std::optional<std::string>& name,
                                      const std::function<bool(Client&)>& accept = {});

    /// Connects to the daemon that listens on `socket`. Throws if there is none.
    static Client at(const Path& socket);

    /// Sends `request`, then `payload`, and waits for the reply. Throws the daemon's error.
    Json ask(const Json& request, std::string_view payload = {});

    /// Waits for the next message, as after `watch`. Returns nothing once the daemon has exited.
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
