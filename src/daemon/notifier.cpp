#include "daemon/notifier.hpp"

#include "base/file.hpp"

#include <sys/socket.h>
#include <sys/un.h>

namespace panelctl {

Notifier::Notifier()
    : address_(environment("NOTIFY_SOCKET").value_or("").substr(0, sizeof sockaddr_un::sun_path)) {
    if (address_.empty())
        return;
    if (address_[0] == '@') // In the abstract namespace.
        address_[0] = '\0';
    socket_ = Fd(::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));

    const double us = to_number(environment("WATCHDOG_USEC").value_or("")).value_or(0);
    if (us > 0 && us < 1e12) {
        ping_interval_ = from_ms(us / 1e3) / 2;
        next_ping_ = {};
    }
}

void Notifier::send(std::string_view message) const {
    if (!socket_)
        return;
    sockaddr_un address{.sun_family = AF_UNIX};
    address_.copy(address.sun_path, address_.size());
    ::sendto(socket_.get(), message.data(), message.size(), MSG_NOSIGNAL,
             reinterpret_cast<const sockaddr*>(&address),
             static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + address_.size()));
}

TimePoint Notifier::keep_alive(TimePoint now) {
    if (now >= next_ping_) {
        send("WATCHDOG=1");
        next_ping_ = now + ping_interval_;
    }
    return next_ping_;
}

} // namespace panelctl
