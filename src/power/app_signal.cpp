#include "power/app_signal.hpp"

namespace panelctl {
namespace {

/// No event reports the start of a signal.
constexpr Duration signal_poll = std::chrono::milliseconds(50);

} // namespace

void AppSignal::reset() {
    awaited_ = false;
    cut_vdd_at_.reset();
}

TimePoint AppSignal::await_before_vdd() {
    started_before_vdd_ = timeline_.board.display->watch_signal();
    timeline_.trace.record(timeline_.now(), "signal", started_before_vdd_ ? 1 : 0);
    awaited_ = timeline_.plan.vdd_hold_when_blanked && !started_before_vdd_;
    return awaited_ ? timeline_.now() + signal_poll : wait_is_over;
}

TimePoint AppSignal::await_start() {
    awaited_ = !timeline_.board.display->watch_signal();
    if (!awaited_)
        return wait_is_over;
    if (const auto& hold = timeline_.plan.vdd_hold_when_blanked; hold && !cut_vdd_at_)
        cut_vdd_at_ = timeline_.now() + *hold;
    return std::min(timeline_.now() + signal_poll, cut_vdd_at_.value_or(never));
}

bool AppSignal::take_vdd_timeout() {
    if (!awaited_ || timeline_.now() < cut_vdd_at_.value_or(never))
        return false;
    reset();
    return true;
}

void AppSignal::record_start() {
    reset();
    if (std::exchange(started_before_vdd_, false))
        timeline_.skip(timeline_.plan.signal_on,
                       "an application started the signal before VDD was on");
    timeline_.record_signal_start(timeline_.now()); // Or earlier, at some time since the last poll.
}

void AppSignal::record_loss(TimePoint time, bool sudden) {
    sudden_blanks_ += sudden ? 1 : 0;
    lost_at_ = time;
    awaited_ = false;
    if (const auto& hold = timeline_.plan.vdd_hold_when_blanked)
        cut_vdd_at_ = time + *hold;
}

TimePoint AppSignal::await_stop() {
    Display& display = *timeline_.board.display;
    // Look even after a loss: a modeset or a suspend stops the signal only for a moment.
    awaited_ = display.watch_signal();
    const TimePoint now = timeline_.now();
    if (!awaited_) {
        lost_at_ = lost_at_.value_or(now);
        timeline_.trace.record(*lost_at_, "signal", 0);
        return wait_is_over;
    }
    lost_at_.reset();
    timeline_.trace.record(now, "signal", 1);
    return display.vblank_source() == Display::VblankSource::none ? now + signal_poll : never;
}

bool AppSignal::record_stop() {
    awaited_ = false;
    const auto lost = std::exchange(lost_at_, std::nullopt);
    if (!lost)
        return false;
    const Plan& plan = timeline_.plan;
    timeline_.progress.record(plan.signal_off, *lost, *lost, true);
    const auto earlier_steps =
        std::span(timeline_.progress.times).first(plan.signal_off).subspan(plan.first_down);
    if (std::ranges::any_of(earlier_steps,
                            [&](const ActionTime& step) { return step.done >= *lost; }))
        timeline_.skip(plan.signal_off, "an application stopped the signal without warning");
    timeline_.measure_to(plan.signal_off);
    return true;
}

} // namespace panelctl
