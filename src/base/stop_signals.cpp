#include "base/stop_signals.hpp"

#include "base/error.hpp"

#include <sys/signalfd.h>

namespace panelctl {

StopSignals::StopSignals() {
    sigset_t signals;
    ::sigemptyset(&signals);
    for (const int signal : {SIGTERM, SIGINT, SIGHUP, SIGQUIT})
        ::sigaddset(&signals, signal);
    fd_ = Fd(::signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC));
    if (!fd_ || ::sigprocmask(SIG_BLOCK, &signals, &previous_) != 0)
        throw os_failure(errno, "cannot catch signals");
}

StopSignals::~StopSignals() {
    take(); // We are stopping anyway, and one left pending would spoil the exit status.
    ::sigprocmask(SIG_SETMASK, &previous_, nullptr);
}

bool StopSignals::take() {
    bool any = false;
    for (signalfd_siginfo info; ::read(fd_.get(), &info, sizeof info) > 0;)
        any = true;
    return any;
}

} // namespace panelctl
