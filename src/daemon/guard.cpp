#include "daemon/guard.hpp"

#include "board/linux/cards.hpp"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <csignal>

namespace panelctl {
namespace {

static_assert(std::atomic<std::size_t>::is_always_lock_free &&
                  std::atomic<float>::is_always_lock_free,
              "a lock would not be shared between processes");

/// Sleeps until the daemon has gone, or has dismissed us. Returns whether it has dismissed us.
///
/// A killed daemon closes `link` only when its last thread ends, and a thread may be stuck in the
/// display's driver. The kernel sends the parent-death signal as soon as the main thread ends.
bool await_dismissal(int link, pid_t daemon) {
    sigset_t death;
    ::sigemptyset(&death);
    ::sigaddset(&death, SIGRTMIN);
    const Fd deaths(::signalfd(-1, &death, SFD_NONBLOCK));
    ::prctl(PR_SET_PDEATHSIG, SIGRTMIN);

    std::array<pollfd, 2> fds{{{link, POLLIN}, {deaths.get(), POLLIN}}};
    signalfd_siginfo signal{};
    while (!fds[0].revents && static_cast<pid_t>(signal.ssi_pid) != daemon) {
        ::poll(fds.data(), fds.size(), -1);
        (void)!::read(deaths.get(), &signal, sizeof signal);
    }
    char dismissal = 0;
    return ::recv(link, &dismissal, 1, MSG_DONTWAIT) == 1;
}

[[noreturn]] void stand_guard(int link, pid_t daemon, const std::function<void()>& rescue) {
    // Signals for the daemon's process group, its name or its whole unit must not end the guard.
    // systemd sends SIGTERM, or the watchdog's SIGABRT, and then waits for us to finish.
    ::setsid();
    ::prctl(PR_SET_NAME, guard_process_name);

    if (!await_dismissal(link, daemon)) {
        try {
            rescue();
        } catch (const std::exception& error) {
            log(Severity::error, error.what());
        }
    }
    ::_exit(0); // The objects that we have copies of are the daemon's to destroy.
}

} // namespace

Guard::Guard(const std::function<void()>& prepare, const std::function<void()>& rescue) {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
        throw os_failure(errno, "cannot start the guard");
    link_ = Fd(ends[0]);
    const Fd guard_end(ends[1]);

    sigset_t all;
    sigset_t previous;
    ::sigfillset(&all);
    ::sigprocmask(SIG_SETMASK, &all, &previous);
    const pid_t daemon = ::getpid();
    pid_ = ::fork();
    if (pid_ == 0) {
        link_ = Fd();
        prepare();
        stand_guard(guard_end.get(), daemon, rescue);
    }
    const int code = errno;
    ::sigprocmask(SIG_SETMASK, &previous, nullptr);
    if (pid_ < 0)
        throw os_failure(code, "cannot start the guard");
}

Guard::~Guard() {
    link_ = Fd();
    ::waitpid(pid_, nullptr, 0);
}

void Guard::dismiss() {
    ::send(link_.get(), "", 1, MSG_NOSIGNAL);
}

} // namespace panelctl
