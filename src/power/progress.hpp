#pragma once

#include "power/plan.hpp"

#include <array>
#include <atomic>

namespace panelctl {

/// When an action was last taken.
struct Moment {
    TimePoint edge;      ///< Where an interval up to it ends.
    TimePoint done;      ///< Where a wait after it begins.
    std::uint32_t order; ///< Counts up from 1, since two may share a time.
    bool seen;           ///< We saw something change then, and do not only assume so.
};

/// How far the panel has got. A part counts as on from before it is raised until after it has been
/// lowered and its time noted. So whenever a process dies, another that shares this can finish the
/// power-down from it.
struct Progress {
    std::array<std::atomic<bool>, Plan::most_slots> on{};
    std::atomic<std::size_t> lowered = 0; ///< How many actions of `down` are behind us.
    std::atomic<bool> listening = false;  ///< See Plan::listens_from.
    std::atomic<bool> following = false;  ///< The signal is an application's.

    TimePoint quiet_until; ///< See Action::wait.
    Duration frame_time{};
    std::uint32_t moments_noted = 0;
    std::array<Moment, Plan::most_actions> moments{};

    void note(std::size_t action, TimePoint edge, TimePoint done, bool seen) {
        moments[action] = {edge, done, ++moments_noted, seen};
    }
};

} // namespace panelctl
