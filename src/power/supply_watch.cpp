#include "power/supply_watch.hpp"

namespace panelctl {
namespace {

constexpr Duration supply_poll = std::chrono::milliseconds(5);

/// The time of an edge is unknown if the polls around it are further apart than this.
constexpr Duration longest_poll_gap = std::chrono::milliseconds(500);

/// panel-simple cuts VDD a second after the signal. A restart well before that needs no off time.
constexpr Duration safely_before_autosuspend = std::chrono::milliseconds(500);
constexpr Duration longest_autosuspend = std::chrono::seconds(3);

} // namespace

TimePoint SupplyWatch::poll_during_start() {
    if (!timeline_.board.kernel_supply)
        return never;
    release_awaited_since_.reset();
    return read(true) == KernelSupply::State::off ? timeline_.now() + supply_poll : never;
}

TimePoint SupplyWatch::await_off_time() {
    if (!timeline_.board.kernel_supply)
        return wait_is_over;
    const Plan& plan = timeline_.plan;
    const auto& times = timeline_.progress.times;
    const ActionTime& stopped = times[plan.signal_off];
    const bool just_stopped =
        stopped.order && timeline_.now() < stopped.done + safely_before_autosuspend;
    if (const TimePoint due = await_release(); due > timeline_.now() && !just_stopped)
        return due;
    return was_on() ? wait_is_over : times[plan.vdd_off].done + plan.off_time.least();
}

TimePoint SupplyWatch::await_release() {
    if (read(false) != KernelSupply::State::in_use || timeline_.progress.app_owns_signal) {
        release_awaited_since_.reset();
        return wait_is_over;
    }
    const TimePoint now = timeline_.now();
    release_awaited_since_ = release_awaited_since_.value_or(now);
    return now < *release_awaited_since_ + longest_autosuspend ? now + supply_poll : wait_is_over;
}

KernelSupply::State SupplyWatch::read(bool signal_starting) {
    if (!timeline_.board.kernel_supply)
        return KernelSupply::State::off;
    KernelSupply& supply = *timeline_.board.kernel_supply;
    const TimePoint before = timeline_.now();
    const KernelSupply::State state = supply.state();
    const bool observed = !supply.name.empty();
    const bool on = state != KernelSupply::State::off || (signal_starting && !observed);
    const TimePoint last_poll = std::exchange(polled_at_, before);
    const auto previous = std::exchange(on_, on);
    if (previous == on || (on && !previous))
        return state;

    // Each edge is put where it makes the off time shortest. If VDD is off at the first poll, some
    // other program may have only just switched it off.
    const Plan& plan = timeline_.plan;
    const TimePoint edge = on ? last_poll : timeline_.now();
    const std::size_t action = on ? plan.vdd_on : plan.vdd_off;
    timeline_.trace.record(edge, "vdd", on ? 1 : 0);
    timeline_.progress.record(action, edge, edge,
                              observed && before - last_poll < longest_poll_gap);
    if (on || timeline_.progress.times[plan.signal_off].done < last_poll)
        timeline_.measure_to(action);
    return state;
}

} // namespace panelctl
