#include "daemon/daemon.hpp"

#include "daemon/unix_socket.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>

#include <csignal>
#include <cstdio>

namespace panelctl {
namespace {

/// The end of a log, in whole lines. Empty if there is no such file.
std::string log_tail(const Path& path, std::size_t max_bytes) {
    const Fd fd(::open(path.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
    const off_t start =
        std::max<off_t>(0, ::lseek(fd.get(), 0, SEEK_END) - static_cast<off_t>(max_bytes));
    std::string text(max_bytes, '\0');
    text.resize(std::max<ssize_t>(0, ::pread(fd.get(), text.data(), text.size(), start)));
    return start == 0 ? text : text.substr(text.find('\n') + 1); // npos + 1 is 0
}

/// Moves the last run's messages to the end of NAME.log.1. They may say why that run failed.
void keep_old_log(const Path& log_path) {
    const std::string last_run = log_tail(log_path, limits::old_log_bytes);
    if (last_run.empty())
        return;
    const Path old_path = log_path.string() + ".1";
    const std::string earlier_runs = log_tail(old_path, limits::old_log_bytes - last_run.size());
    try {
        std::filesystem::rename(log_path, old_path); // So that it keeps the log's permissions.
        write_atomically(old_path, earlier_runs + last_run);
    } catch (const std::exception& error) {
        warn("cannot keep the previous log: {}", error.what());
    }
}

/// The child's one message to its parent: the status once the panel is lit, or the error.
void tell_parent(const Fd& link, const Json& outcome) {
    const std::string message = encode(outcome);
    ::send(link.get(), message.data(), message.size(), MSG_NOSIGNAL);
}

[[noreturn]] void run_as_child(const Settings& settings, Instance& instance, const Fd& link,
                               const Fd& log_file) {
    // Close the parent's streams, or a pipe from it would stay open as long as the daemon runs.
    ::setsid();
    const Fd null(::open("/dev/null", O_RDWR));
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO}) // A bare root has no /dev/null.
        ::dup2((null ? null : log_file).get(), stream);
    ::dup2(log_file.get(), STDERR_FILENO);

    bool lit = false;
    std::optional<Error> error;
    try {
        run_daemon(settings, instance, [&](const Json& status) {
            lit = true;
            tell_parent(link, status);
        });
    } catch (const Error& thrown) {
        error = thrown;
    } catch (const std::exception& thrown) {
        error = failure("{}", thrown.what());
    }
    instance.close();
    if (!lit)
        tell_parent(link, error_reply(error.value_or(failure("stopped before the panel was lit"))));
    else if (error)
        log(Severity::error, error->what());
    ::_exit(static_cast<int>(error ? error->exit() : Exit::ok));
}

} // namespace

LaunchedDaemon launch_daemon(const Settings& settings, bool tethered) {
    Instance instance(settings.name, settings.simulate);
    const Path log_path = instance.folder() / (settings.name + ".log");
    keep_old_log(log_path);
    const Fd log_file(::open(
        log_path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0640));
    std::array<int, 2> ends{};
    if (!log_file || ::socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throw os_failure(errno, "cannot create {}", log_path.string());
    Fd parent_end(ends[0]);
    Fd child_end(ends[1]);

    const pid_t parent = ::getpid();
    const pid_t pid = ::fork();
    if (pid < 0)
        throw os_failure(errno, "cannot start the daemon");
    if (pid == 0) {
        parent_end = Fd();
        if (tethered && (::prctl(PR_SET_PDEATHSIG, SIGTERM) != 0 || ::getppid() != parent))
            ::_exit(static_cast<int>(Exit::failure));
        run_as_child(settings, instance, child_end, log_file);
    }
    instance.leave_to_child();
    child_end = Fd();

    std::string message(1 << 20, '\0');
    message.resize(
        std::max<ssize_t>(0, ::recv(parent_end.get(), message.data(), message.size(), 0)));
    if (const std::string log = read_attribute(log_path).value_or(""); !log.empty())
        std::fputs((log + '\n').c_str(), stderr);
    if (message.empty())
        throw failure("the daemon died before the panel was lit");
    return {pid, instance.socket_path(), unwrap(Json::parse(message))};
}

} // namespace panelctl
