#include "daemon/server.hpp"

#include "daemon/unix_socket.hpp"

#include <sys/socket.h>

namespace panelctl {
namespace {

std::string ok_line(const Json& reply) {
    Json message{{"ok", true}};
    message.update(reply);
    return encode(message);
}

} // namespace

Server::Server(int listener, std::size_t picture_bytes)
    : listener_(listener), picture_bytes_(picture_bytes) {
    // Clients are told the pid that last listened, which was our parent's if we have detached.
    ::listen(listener, SOMAXCONN);
}

void Server::add_poll_fds(std::vector<pollfd>& fds) const {
    fds.push_back({listener_, POLLIN});
    for (const Connection& connection : connections_) {
        // Reading nothing more until a client has been served is what limits a flood of requests.
        const bool read =
            connection.ready_for_request() && !connection.ended && !request_size(connection);
        fds.push_back(
            {connection.fd.get(),
             static_cast<short>((read ? POLLIN : 0) | (connection.unsent.empty() ? 0 : POLLOUT))});
    }
}

bool Server::has_backlog() const {
    return std::ranges::any_of(connections_, [&](const Connection& connection) {
        return connection.ready_for_request() && request_size(connection);
    });
}

/// How much of what was received makes up the next request, if it is all there.
std::optional<std::size_t> Server::request_size(const Connection& connection) const {
    const std::string& received = connection.received;
    if (!connection.picture_request.empty())
        return received.size() >= picture_bytes_ ? std::optional(picture_bytes_) : std::nullopt;
    if (const std::size_t end = received.find('\n'); end != std::string::npos)
        return end + 1;
    const bool last = connection.ended && !received.empty();
    return last || received.size() >= limits::request_bytes ? std::optional(received.size())
                                                            : std::nullopt;
}

void Server::serve(const pollfd* fds, const Handler& handler,
                   const std::function<void()>& between) {
    const bool client_is_connecting = fds++->revents != 0;
    for (Connection& connection : connections_) {
        const int events = fds++->revents;
        if (events & POLLOUT)
            send(connection, "");
        if (events & POLLIN)
            receive(connection);
        if (const auto size = request_size(connection); size && connection.ready_for_request()) {
            handle(connection, *size, handler);
            between();
        } else if ((events & (POLLHUP | POLLERR)) && !(events & POLLIN)) {
            connection.fd = Fd();
        }
    }
    if (client_is_connecting)
        accept_one();
}

void Server::accept_one() {
    Connection fresh{.fd = Fd(::accept4(listener_, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC)),
                     .last_heard = ++tick_};
    if (!fresh.fd)
        return;
    if (connections_.size() >= limits::clients) {
        // Drop the client that has been silent longest. A timeout would need wake-ups.
        const auto rank = [](const Connection& c) {
            return std::pair(c.answer || c.watching, c.last_heard);
        };
        const auto idle = std::ranges::min_element(connections_, {}, rank);
        const bool all_busy = rank(*idle).first;
        close_with_error(all_busy ? fresh : *idle,
                         failure("more than {} clients at once", limits::clients));
        if (all_busy)
            return;
        connections_.erase(idle);
    }
    connections_.push_back(std::move(fresh));
}

void Server::receive(Connection& connection) {
    std::string& received = connection.received;
    const std::size_t before = received.size();
    const std::size_t limit =
        connection.picture_request.empty() ? limits::request_bytes : picture_bytes_;
    received.resize(std::min(limit, before + (256 << 10)));
    const ssize_t count =
        ::recv(connection.fd.get(), &received[before], received.size() - before, 0);
    received.resize(before + std::max<ssize_t>(count, 0));
    connection.ended = count == 0 || (count < 0 && errno != EAGAIN);
    connection.last_heard = ++tick_;
}

void Server::handle(Connection& connection, std::size_t size, const Handler& handler) {
    std::string taken = std::exchange(connection.received, connection.received.substr(size));
    taken.resize(size);
    std::string line = std::exchange(connection.picture_request, {});
    const bool has_picture = !line.empty();
    if (!has_picture)
        line = std::exchange(taken, {});
    if (line.size() >= limits::request_bytes && !line.ends_with('\n'))
        return close_with_error(connection,
                                bad_input("a request is at most {} bytes", limits::request_bytes));

    try {
        const Json request = Json::parse(line, nullptr, false);
        if (!request.is_object())
            throw bad_input(R"(a request is one line of JSON, such as {{"command":"status"}})");
        if (request.contains("picture_bytes") && !has_picture)
            return expect_picture(connection, request["picture_bytes"], std::move(line));
        connection.answer = handler(request, taken);
        poll_answer(connection);
    } catch (const Error& error) {
        send(connection, encode(error_reply(error)));
    }
}

void Server::expect_picture(Connection& connection, const Json& bytes, std::string request) {
    if (bytes != picture_bytes_) // Otherwise the picture's bytes would be read as requests.
        return close_with_error(
            connection, bad_input("picture_bytes must be {} for this panel", picture_bytes_));
    for (Connection& other : connections_) // One picture at a time limits the memory used.
        if (!other.picture_request.empty())
            close_with_error(other, failure("another client's picture took the place of this one"));
    connection.picture_request = std::move(request);
    connection.received.reserve(picture_bytes_);
}

void Server::poll_answer(Connection& connection) {
    if (!connection.answer || connection.answer->then == Answer::Then::await_exit)
        return;
    try {
        const bool watch = connection.answer->then == Answer::Then::watch;
        const auto watchers = std::ranges::count_if(connections_, &Connection::watching);
        if (watch && static_cast<std::size_t>(watchers) >= limits::watchers)
            throw failure("more than {} watchers at once", limits::watchers);
        const std::optional<Json> reply = connection.answer->reply();
        if (!reply)
            return;
        connection.watching = watch;
        send(connection, ok_line(*reply));
    } catch (const Error& error) {
        send(connection, encode(error_reply(error)));
    }
    connection.answer.reset();
}

void Server::send_ready_replies() {
    for (Connection& connection : connections_)
        poll_answer(connection);
    connections_.remove_if([&](const Connection& connection) {
        return !connection.fd ||
               (connection.ended && connection.ready_for_request() && !request_size(connection));
    });
}

void Server::tell_watchers(const Json& message) {
    for (Connection& connection : connections_) {
        if (connection.watching)
            send(connection, ok_line(message));
        if (connection.watching && connection.unsent.size() > limits::unsent_bytes)
            connection.fd = Fd();
    }
}

void Server::finish(const std::optional<Error>& fault, const Json& last_status) {
    for (Connection& connection : connections_) {
        if (connection.answer && connection.answer->then == Answer::Then::await_exit && !fault)
            send(connection, ok_line(last_status));
        else if (connection.answer)
            close_with_error(connection, fault.value_or(failure("the daemon has stopped")));
    }
    connections_.clear();
}

void Server::send(Connection& connection, std::string_view bytes) {
    std::string& unsent = connection.unsent;
    unsent += bytes;
    const ssize_t count = ::send(connection.fd.get(), unsent.data(), unsent.size(), MSG_NOSIGNAL);
    // A client that has gone gets no replies, but what it sent before is still carried out.
    unsent.erase(0, count >= 0        ? static_cast<std::size_t>(count)
                    : errno == EAGAIN ? 0
                                      : unsent.size());
}

void Server::close_with_error(Connection& connection, const Error& error) {
    send(connection, encode(error_reply(error)));
    connection = {};
}

} // namespace panelctl
