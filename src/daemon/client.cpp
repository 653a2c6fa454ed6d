#include "daemon/client.hpp"

#include "daemon/instance.hpp"
#include "daemon/unix_socket.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <cctype>

namespace panelctl {
namespace {

bool ready_within(int fd, short events, std::chrono::milliseconds timeout) {
    pollfd wanted{fd, events};
    return ::poll(&wanted, 1, static_cast<int>(timeout.count())) != 0;
}

/// The state letter in /proc, such as 'T' for stopped, or 0 if it cannot be read.
char process_state(pid_t pid) {
    const std::string stat = read_attribute(fmt::format("/proc/{}/stat", pid)).value_or("");
    const std::size_t name_end = stat.rfind(") ");
    return name_end == std::string::npos ? '\0' : stat[name_end + 2];
}

} // namespace

void Client::await(short events) const {
    using namespace std::chrono_literals;
    ucred daemon{};
    socklen_t size = sizeof daemon;
    for (int unanswered = 0; !ready_within(fd_.get(), events, 2s);) {
        // A long sequence delays our reply, but a healthy daemon still answers a second client.
        const Fd other = connect_to(socket_);
        const std::string request = encode({{"command", "backlight"}});
        if (!other || ::send(other.get(), request.data(), request.size(), MSG_NOSIGNAL) < 0 ||
            ready_within(other.get(), POLLIN, 2s)) {
            unanswered = 0;
            continue;
        }
        // A daemon that waits for its devices, or sends over a slow bus, is given a minute.
        ::getsockopt(fd_.get(), SOL_SOCKET, SO_PEERCRED, &daemon, &size);
        const bool stopped = std::toupper(process_state(daemon.pid)) == 'T';
        if (stopped || ++unanswered == 15)
            throw failure("the daemon (pid {}) does not answer{}", daemon.pid,
                          stopped ? ": it is stopped" : "")
                .advise("If it continues, it may still run this command. If you kill it, its guard "
                        "powers the panel down.");
    }
}

std::optional<Client> Client::find(const std::optional<std::string>& name,
                                   const std::function<bool(Client&)>& accept) {
    std::vector<Client> running;
    std::optional<Path> forbidden;
    for (const Path& folder : runtime_folders()) {
        for (const Path& socket : list_folder(folder)) {
            if (socket.extension() != ".sock" || (name && socket.stem() != *name))
                continue;
            if (Fd fd = connect_to(socket))
                running.push_back({socket, std::move(fd)});
            else if (errno == EACCES)
                forbidden = socket;
        }
    }
    if (running.empty() && forbidden)
        throw failure("cannot use {}: permission denied. Join the group panelctl, or run as root.",
                      forbidden->string());
    std::erase_if(running, [&](Client& client) { return accept && !accept(client); });
    if (running.empty())
        return std::nullopt;

    Strings names;
    for (const Client& client : running) {
        // A simulated run may have the name of the real one. A guess could power that down.
        if (contains(names, client.socket_.stem().string()))
            throw bad_input(
                "daemons with the same name run in both {} and {}. Set PANELCTL_RUNTIME_DIR "
                "to the one that you mean.",
                runtime_folders().front().string(), client.socket_.parent_path().string());
        names.push_back(client.socket_.stem());
    }
    if (names.size() > 1)
        throw bad_input("several daemons run: {}. Choose one with --name.", join(names));
    return std::move(running.front());
}

Client Client::at(const Path& socket) {
    Fd fd = connect_to(socket);
    if (!fd)
        throw os_failure(errno, "cannot reach the daemon at {}", socket.string());
    return {socket, std::move(fd)};
}

Json Client::ask(const Json& request, std::string_view payload) {
    const std::string line = encode(request);
    for (std::string_view rest : {std::string_view(line), payload}) {
        // If the daemon hangs up, the reason is still there to be read.
        for (ssize_t sent = 0; !rest.empty() && sent >= 0;
             rest.remove_prefix(std::max<ssize_t>(sent, 0))) {
            await(POLLOUT);
            sent = ::send(fd_.get(), rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
        }
    }
    if (received_.empty())
        await(POLLIN);
    std::optional<Json> reply = next();
    if (!reply)
        throw failure("the daemon ended without an answer. See its log.");
    return unwrap(*std::move(reply));
}

std::optional<Json> Client::next() {
    std::size_t end = 0;
    while ((end = received_.find('\n')) == std::string::npos) {
        std::array<char, 4096> block;
        const ssize_t count = ::recv(fd_.get(), block.data(), block.size(), 0);
        if (count > 0)
            received_.append(block.data(), count);
        else if (count == 0 || errno != EINTR)
            return std::nullopt;
    }
    Json message = Json::parse(received_.substr(0, end));
    received_.erase(0, end + 1);
    return message;
}

} // namespace panelctl
