#pragma once

#include "base/fd.hpp"
#include "panel/json.hpp"

#include <poll.h>

#include <list>

namespace panelctl {

/// How a request is answered.
struct Answer {
    /// What the connection does after the reply.
    enum class Then {
        next_request, ///< It takes another request.
        watch,        ///< It gets each tell_watchers() message, and takes no more requests.
        await_exit,   ///< There is no reply until Server::finish().
    };

    /// Called until it returns the reply or throws an Error. Unused with `await_exit`.
    std::function<std::optional<Json>()> reply;
    Then then = Then::next_request;
};

/// The daemon's end of the control socket. No call blocks, and each does a bounded amount of work
/// for each client, so no client can hold up a power sequence.
class Server {
public:
    /// Takes the request and the bytes that followed it. Throws an Error to refuse it.
    using Handler = std::function<Answer(const Json& request, std::string_view picture)>;

    /// A request may be followed by a picture of exactly `picture_bytes`.
    Server(int listener, std::size_t picture_bytes);

    /// Appends the descriptors to poll before serve().
    void add_poll_fds(std::vector<pollfd>& fds) const;

    /// Whether a request has been read but not handled, so that the caller must not sleep.
    bool has_backlog() const;

    /// Reads, and handles at most one request of each client. `fds` points to the entries from
    /// add_poll_fds(), after poll(). Calls `between` after each request, to keep a sequence on
    /// time.
    void serve(const pollfd* fds, const Handler& handler, const std::function<void()>& between);

    /// Polls each pending Answer, and closes the connections that have ended.
    void send_ready_replies();

    /// Sends `message` to each client that has asked to `watch`.
    void tell_watchers(const Json& message);

    /// Answers every client that still waits for a reply. Call it as the daemon exits.
    void finish(const std::optional<Error>& fault, const Json& last_status);

private:
    struct Connection {
        Fd fd;
        std::string received;
        std::string unsent;
        std::string picture_request; ///< Set while its picture is coming in.
        std::optional<Answer> answer;
        std::uint64_t last_heard = 0; ///< The value of `tick_` when the client last sent something.
        bool watching = false;
        bool ended = false; ///< No more will be read. It is closed after its last reply.

        bool ready_for_request() const { return !answer && unsent.empty() && !watching; }
    };

    std::optional<std::size_t> request_size(const Connection& connection) const;
    void accept_one();
    void receive(Connection& connection);
    void handle(Connection& connection, std::size_t size, const Handler& handler);
    void expect_picture(Connection& connection, const Json& bytes, std::string request);
    void poll_answer(Connection& connection);
    static void send(Connection& connection, std::string_view bytes);
    static void close_with_error(Connection& connection, const Error& error);

    int listener_;
    std::size_t picture_bytes_;
    std::list<Connection> connections_;
    std::uint64_t tick_ = 0; ///< Counts up, to find the client that has been silent longest.
};

} // namespace panelctl
