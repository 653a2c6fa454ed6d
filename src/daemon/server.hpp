#pragma once

#include "base/error.hpp"
#include "base/fd.hpp"
#include "base/json.hpp"

#include <poll.h>

#include <functional>
#include <list>
#include <optional>
#include <vector>

namespace panelctl {

/// How a request is answered.
struct Answer {
    enum class Then { next_request, watch, await_exit };

    /// Polled until it gives the reply or throws the refusal. Unused with `await_exit`.
    std::function<std::optional<Json>()> reply;
    Then then = Then::next_request;
};

/// The daemon's end of the control socket. No call blocks, and each does a bounded amount of work
/// for each client, so no client can hold up a power sequence.
class Server {
public:
    /// Takes the request and the bytes that followed it. May throw the refusal.
    using Handler = std::function<Answer(const Json& request, std::string_view picture)>;

    /// A request may be followed by a picture of exactly `picture_bytes`.
    Server(int listener, std::size_t picture_bytes);

    void add_poll_fds(std::vector<pollfd>& fds) const;

    /// Whether a request is waiting that poll() would not announce.
    bool has_backlog() const;

    /// Reads, and handles at most one request of each client. `fds` are those added, polled.
    /// Calls `between` after each, for what is more urgent than the next client.
    void serve(const pollfd* fds, const Handler& handler, const std::function<void()>& between);

    /// Sends the replies that have become ready.
    void reply();

    void tell_watchers(const Json& message);

    /// Answers all who still wait, as the daemon ends.
    void finish(const std::optional<Error>& fault, const Json& last_status);

private:
    struct Connection {
        Fd fd;
        std::string received;
        std::string unsent;
        std::string picture_request; ///< Set while its picture is coming in.
        std::optional<Answer> answer;
        std::uint64_t last_heard = 0;
        bool watching = false;
        bool ended = false; ///< No more will be read. It goes once all is answered.

        bool ready_for_request() const { return !answer && unsent.empty() && !watching; }
    };

    std::optional<std::size_t> request_size(const Connection& connection) const;
    void accept_one();
    void receive(Connection& connection);
    void handle(Connection& connection, std::size_t size, const Handler& handler);
    void expect_picture(Connection& connection, const Json& bytes, std::string request);
    void poll_answer(Connection& connection);
    static void send(Connection& connection, std::string_view bytes);
    static void dismiss(Connection& connection, const Error& error);

    int listener_;
    std::size_t picture_bytes_;
    std::list<Connection> connections_;
    std::uint64_t tick_ = 0;
};

} // namespace panelctl
