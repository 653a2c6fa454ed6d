#pragma once

#include "base/fd.hpp"
#include "power/progress.hpp"

#include <functional>

namespace panelctl {

/// What the daemon and its guard both see.
struct SharedState {
    Progress progress;
    std::atomic<float> level_to_save = 0; ///< 0: none.
};

/// A SharedState that stays shared across fork().
std::shared_ptr<SharedState> map_shared_state();

/// A process that powers the panel down if this one dies.
///
/// When a process dies, the kernel lets go of its lines and its card at once and in any order.
/// The guard has the same descriptors open, so nothing changes until it acts. DRM master
/// alone is not shared: the guard takes it when it is free.
class Guard {
public:
    /// Forks. The child runs `prepare`, sleeps until this process is gone, and runs `rescue`.
    Guard(const std::function<void()>& prepare, const std::function<void()>& rescue);
    Guard(const Guard&) = delete;

    /// Lets the guard act, unless it was dismissed, and waits for it. So an exception that
    /// unwinds the daemon is rescued like a crash.
    ~Guard();

    /// The panel is off and all is recorded.
    void dismiss();

    /// Hangs up if the guard dies first.
    int fd() const { return link_.get(); }

private:
    Fd link_;
    pid_t pid_;
};

} // namespace panelctl
