#include "daemon/unix_socket.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

namespace panelctl {
namespace {

sockaddr_un address_of(const Path& path) {
    sockaddr_un address{.sun_family = AF_UNIX};
    if (path.native().size() >= sizeof address.sun_path)
        throw bad_input("{} is too long for a socket. Set PANELCTL_RUNTIME_DIR to a shorter path.",
                        path.string());
    path.native().copy(address.sun_path, path.native().size());
    return address;
}

/// From /etc/group itself, where sysusers puts it: getgrnam() would load the host's NSS modules,
/// which crashes a static binary.
std::optional<int> group_id(std::string_view name) {
    const std::string groups = read_attribute("/etc/group").value_or("");
    for (const std::string_view row : split(groups, '\n'))
        if (const auto fields = split(row, ':'); fields.size() > 2 && fields[0] == name)
            return to_integer(fields[2]);
    return std::nullopt;
}

} // namespace

Fd connect_to(const Path& path) {
    const sockaddr_un address = address_of(path);
    Fd fd(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (fd &&
        ::connect(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        const int code = errno;
        fd = Fd();
        errno = code;
    }
    return fd;
}

Fd listen_on(const Path& path) {
    const sockaddr_un address = address_of(path);
    Fd fd(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
    if (!fd || ::bind(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
        throw os_failure(errno, "cannot create {}", path.string());

    // Nobody can connect before listen(), so there is no moment with the wrong permissions.
    const auto members = group_id("panelctl");
    const bool shared = members && ::lchown(path.c_str(), -1, *members) == 0;
    if (::chmod(path.c_str(), shared ? 0660 : 0600) != 0 || ::listen(fd.get(), SOMAXCONN) != 0)
        throw os_failure(errno, "cannot listen on {}", path.string());
    return fd;
}

std::string encode(const Json& message) {
    return message.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json error_reply(const Error& error) {
    return {{"ok", false}, {"error", error.what()}, {"exit", static_cast<int>(error.exit())}};
}

Json unwrap(Json reply) {
    if (reply.contains("error"))
        throw Error(static_cast<Exit>(reply.value("exit", 1)), reply["error"]);
    reply.erase("ok");
    return reply;
}

} // namespace panelctl
