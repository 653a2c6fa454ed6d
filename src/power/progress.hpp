#pragma once

#include "power/plan.hpp"

#include <atomic>

namespace panelctl {

/// When an action was last taken.
struct ActionTime {
    TimePoint edge;      ///< An interval that ends with the action is measured to here.
    TimePoint done;      ///< A wait after the action counts from here.
    std::uint32_t order; ///< Counts up from 1, since two actions may have the same time. 0: never.
    bool seen;           ///< Whether a change was observed then, and not only assumed.
};

/// How far the panel's power sequence has got. The daemon shares it with its guard process.
///
/// A part counts as on from before it is switched on, until after it has been switched off and the
/// time recorded. So whenever the daemon dies, the guard can finish the power-down from this.
struct Progress {
    std::array<std::atomic<bool>, Plan::most_slots> on{}; ///< By Action::slot.
    std::atomic<std::size_t> down_done = 0;     ///< How many actions of the power-down are done.
    std::atomic<bool> accepts_commands = false; ///< See Plan::accepts_commands_from.
    std::atomic<bool> app_owns_signal = false;  ///< An application starts and stops the signal.

    TimePoint no_commands_until; ///< See Action::wait_after.
    TimePoint stop_deadline;     ///< When to give up on stopping the signal. Zero between stops.
    Duration frame_time{};       ///< Of the mode that was last started.
    std::uint32_t times_recorded = 0;
    std::array<ActionTime, Plan::most_actions> times{}; ///< By index in Plan::actions.

    void record(std::size_t action, TimePoint edge, TimePoint done, bool seen) {
        times[action] = {edge, done, ++times_recorded, seen};
    }
};

} // namespace panelctl
