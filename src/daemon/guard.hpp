#pragma once

#include "base/fd.hpp"
#include "power/progress.hpp"

namespace panelctl {

/// The memory that the daemon shares with its guard process.
struct SharedState {
    Progress progress;
    std::atomic<float> level_to_save = 0; ///< In percent, or 0 if there is none to save.
};

/// A process that powers the panel down if this one dies.
///
/// When a process dies, the kernel releases its GPIO lines and its DRM card at once, in any order.
/// The guard has the same descriptors open, so nothing changes until it acts. Only DRM master is
/// not shared: the guard takes it once it is free.
class Guard {
public:
    /// Forks. The child runs `prepare`, sleeps until this process is gone, and runs `rescue`.
    Guard(const std::function<void()>& prepare, const std::function<void()>& rescue);
    Guard(const Guard&) = delete;

    /// Makes the guard run `rescue`, unless it was dismissed, and waits for it to exit. So after an
    /// exception in the daemon, the panel is powered down as it is after a crash.
    ~Guard();

    /// Tells the guard to exit without running `rescue`, because the panel is already off.
    void dismiss();

    /// Becomes readable if the guard dies before the daemon.
    int fd() const { return link_.get(); }

private:
    Fd link_;
    pid_t pid_;
};

} // namespace panelctl
