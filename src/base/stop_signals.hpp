#pragma once

#include "base/fd.hpp"

#include <csignal>

namespace panelctl {

/// While it lives, SIGTERM, SIGINT, SIGHUP and SIGQUIT do not end the process, and make fd()
/// readable.
class StopSignals {
public:
    StopSignals();
    StopSignals(const StopSignals&) = delete;
    ~StopSignals();

    int fd() const { return fd_.get(); }

    /// Whether a signal has come since the last call.
    bool take();

private:
    sigset_t previous_{};
    Fd fd_;
};

} // namespace panelctl
