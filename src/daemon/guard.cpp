#include "daemon/guard.hpp"

#include "base/log.hpp"
#include "base/shared_memory.hpp"
#include "board/linux/cards.hpp"

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>

namespace panelctl {
namespace {

static_assert(std::atomic<std::size_t>::is_always_lock_free &&
                  std::atomic<float>::is_always_lock_free,
              "a lock would not be shared between processes");

[[noreturn]] void stand_guard(int link, const std::function<void()>& rescue) {
    // Whatever is aimed at the daemon's process group, its name or its whole unit must miss us.
    // systemd sends SIGTERM, or the watchdog's SIGABRT, and then waits for us to finish.
    ::setsid();
    ::prctl(PR_SET_NAME, guard_process_name);

    char dismissal = 0;
    if (::read(link, &dismissal, 1) != 1) {
        try {
            rescue();
        } catch (const std::exception& error) {
            log(Severity::error, error.what());
        }
    }
    ::_exit(0); // The objects that we have copies of are the daemon's to destroy.
}

} // namespace

std::shared_ptr<SharedState> map_shared_state() {
    const std::shared_ptr<void> memory = map_shared(sizeof(SharedState));
    return {memory, new (memory.get()) SharedState};
}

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
    pid_ = ::fork();
    if (pid_ == 0) {
        link_ = Fd();
        prepare();
        stand_guard(guard_end.get(), rescue);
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
