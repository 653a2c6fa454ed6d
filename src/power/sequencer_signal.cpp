// The Sequencer's actions that it cannot just take: the signal, which takes frames to start and may
// be an application's, and a VDD that the kernel switches along with it.
//
// Those that return a time say when to ask again, or a past one if their action may be taken.

#include "base/log.hpp"
#include "power/sequencer.hpp"

#include <algorithm>

namespace panelctl {
namespace {

using namespace std::chrono_literals;

constexpr TimePoint ready{};

/// No event tells of a signal's return, or of a regulator's change.
constexpr Duration signal_poll = 50ms;
constexpr Duration supply_poll = 5ms;

/// A change between two looks that are further apart was not seen.
constexpr Duration longest_blink = 500ms;

/// panel-simple cuts VDD a second after the signal. To restart well before that costs no off time.
constexpr Duration safely_before_autosuspend = 500ms;
constexpr Duration longest_autosuspend = 3s;

} // namespace

void Sequencer::start_signal() {
    waiting_ = false;
    cut_at_.reset();
    clock_verdict_ = {};
    if (!progress_.following) {
        mode_ = std::exchange(next_mode_, std::nullopt).value_or(mode_);
        progress_.frame_time = mode_.frame_time();
        commit_at_ = now();
        board_.display->start(mode_);
        return;
    }
    // It began some time since the last look, and is sure to have given a frame in another.
    const bool came = trace_.record(now(), "signal", 1);
    progress_.note(plan_.signal_on, now(), now() + progress_.frame_time, came);
    if (std::exchange(signal_came_first_, false))
        intervals_.skip(plan_.signal_on, "an application started the signal before VDD was on");
    if (!board_.kernel_supply)
        intervals_.ended_by(plan_.signal_on, trace_);
}

bool Sequencer::first_frame_arrived() {
    Display& display = *board_.display;
    const auto frame = display.shown();
    if (!frame && now() >= *commit_at_ + frame_timeout())
        throw failure("no frame from {} in {} ms: its vblank never came", display.name(),
                      format_number(to_ms(frame_timeout()), 0))
            .advise("Its pixel clock may not run in this mode; see dmesg.");
    if (!frame)
        return false;

    // A vblank ends a frame, so the signal has run for one at least. A driver without vblank
    // reports the start instead.
    const bool at_start = display.vblank_source() == Display::VblankSource::none;
    const Duration frame_time = mode_.frame_time();
    const TimePoint started =
        std::max(*commit_at_, frame->time - (at_start ? Duration(0) : frame_time));
    supply_settled();
    trace_.record(started, "signal", 1);
    progress_.note(plan_.signal_on, started, started + frame_time, true);
    if (!board_.kernel_supply)
        intervals_.ended_by(plan_.signal_on, trace_);
    if (display.vblank_source() == Display::VblankSource::hardware)
        clock_check_.emplace(panel_, mode_, display, now());
    commit_at_.reset();
    return true;
}

TimePoint Sequencer::clock_checked() {
    if (clock_check_) {
        const bool hurried =
            std::any_of(plan_.rules.begin(), plan_.rules.end(), [&](const Wait& rule) {
                return rule.gate == raised_ && rule.delay.limit_ms.max;
            });
        const auto verdict = clock_check_->judge(hurried || now() >= clock_check_->deadline());
        if (!verdict)
            return clock_check_->deadline();
        clock_check_.reset();
        clock_verdict_ = *verdict;
        if (clock_is_outside() && !forced_)
            throw Error(*verdict->problem);
        if (verdict->problem)
            warn("{}{}", clock_is_outside() ? "FORCED: " : "", verdict->problem->what());
    }
    last_good_mode_.reset();
    return ready;
}

void Sequencer::stop_signal() {
    waiting_ = false;
    if (const auto lost = std::exchange(lost_at_, std::nullopt)) {
        progress_.note(plan_.signal_off, *lost, *lost, true);
        const auto moments =
            std::span(progress_.moments).first(plan_.signal_off).subspan(plan_.down);
        if (std::any_of(moments.begin(), moments.end(),
                        [&](auto& moment) { return moment.done >= *lost; }))
            intervals_.skip(plan_.signal_off, "an application stopped the signal without warning");
        intervals_.ended_by(plan_.signal_off, trace_);
        return;
    }
    if (progress_.following && (want_on_ || !board_.display->current_mode())) {
        progress_.note(plan_.signal_off, now(), now(), false);
        return;
    }
    if (const auto commit = std::exchange(commit_at_, std::nullopt))
        trace_.record(*commit, "signal", 1); // It gave no frame, but it may have run.
    if (board_.kernel_supply)
        look_at_supply();
    const TimePoint asked = now();
    try {
        board_.display->stop();
    } catch (const DisplayHeld& held) {
        throw failure("cannot stop the signal, so it runs on into the unpowered panel: {}",
                      held.cause())
            .advise("{}", held.advice());
    }
    // A controller stops with its frame. Time in the driver beyond that is time without a signal.
    const TimePoint ended = std::min(now(), asked + progress_.frame_time);
    progress_.note(plan_.signal_off, ended, now(), trace_.record(ended, "signal", 0));
    intervals_.ended_by(plan_.signal_off, trace_);
    if (board_.kernel_supply && look_at_supply() == KernelSupply::State::off)
        intervals_.skip(plan_.vdd_off, "the kernel cuts VDD while it stops the signal");
}

void Sequencer::follow(bool following) {
    progress_.following = following;
    waiting_ = false;
    cut_at_.reset();
    if (following && !board_.display->watch_signal())
        lose_signal();
}

void Sequencer::notice_loss() {
    if (progress_.following && is_on(plan_.signal_on) && !lost_at_ && board_.display->signal_lost())
        lose_signal();
}

void Sequencer::lose_signal() {
    // The light first, whatever the list has before it, and with no call into DRM: the modeset
    // that stopped the signal holds its locks.
    const TimePoint lost = now();
    trace_.record(lost, "signal", 0);
    const bool lit = is_on(plan_.light_on.first);
    for (std::size_t i = plan_.light_off.first; i <= plan_.light_off.last; ++i)
        undo(i);
    if (lit || (floor_ && lost < rules_allow(plan_.light_off.last + 1)))
        ++sudden_blanks_;
    lost_at_ = lost;
    waiting_ = false;
    if (plan_.blank_grace)
        cut_at_ = lost + *plan_.blank_grace;
    descend_to(plan_.restart_floor);
}

TimePoint Sequencer::signal_may_stop() {
    if (!progress_.following || want_on_ || at_once_ || !is_on(plan_.signal_off))
        return ready;
    Display& display = *board_.display;
    // A modeset or a suspend has stopped it only for a moment.
    waiting_ = display.watch_signal();
    if (!waiting_) {
        lost_at_ = lost_at_.value_or(now());
        trace_.record(*lost_at_, "signal", 0);
        return ready;
    }
    lost_at_.reset();
    trace_.record(now(), "signal", 1);
    return display.vblank_source() == Display::VblankSource::none ? now() + signal_poll : never;
}

/// Before VDD, for a panel that must not have it without a signal.
TimePoint Sequencer::await_signal() {
    if (!progress_.following)
        return ready;
    signal_came_first_ = board_.display->watch_signal();
    trace_.record(now(), "signal", signal_came_first_ ? 1 : 0);
    waiting_ = plan_.blank_grace && !signal_came_first_;
    return waiting_ ? now() + signal_poll : ready;
}

TimePoint Sequencer::signal_may_start() {
    if (progress_.following) {
        waiting_ = !board_.display->watch_signal();
        if (board_.kernel_supply)
            look_at_supply();
        if (!waiting_)
            return ready;
        if (plan_.blank_grace && !cut_at_)
            cut_at_ = now() + *plan_.blank_grace;
        if (cut_at_ && now() >= *cut_at_) {
            cut_at_.reset();
            waiting_ = false;
            descend_to(plan_.actions.size());
        }
        return std::min(now() + signal_poll, cut_at_.value_or(never));
    }
    if (!board_.kernel_supply)
        return ready;

    // To start the signal is to switch VDD on.
    const Moment& stopped = progress_.moments[plan_.signal_off];
    const bool just_stopped = stopped.order && now() < stopped.done + safely_before_autosuspend;
    if (const TimePoint due = supply_settled(); due > now() && !just_stopped)
        return due;
    return *supply_on_ ? ready : progress_.moments[plan_.vdd_off].done + plan_.off_time.least();
}

/// Until the kernel's supply has done what the signal's last start or stop makes it do.
TimePoint Sequencer::supply_settled() {
    if (!board_.kernel_supply)
        return commit_at_ ? never : ready;
    const KernelSupply::State state = look_at_supply();
    if (commit_at_)
        return state == KernelSupply::State::off ? now() + supply_poll : never;
    if (state != KernelSupply::State::in_use || progress_.following) {
        supply_awaited_since_.reset();
        return ready;
    }
    supply_awaited_since_ = supply_awaited_since_.value_or(now());
    return now() < *supply_awaited_since_ + longest_autosuspend ? now() + supply_poll : ready;
}

KernelSupply::State Sequencer::look_at_supply() {
    const TimePoint before = now();
    const KernelSupply::State state = board_.kernel_supply->state();
    const bool observed = !board_.kernel_supply->name().empty();
    const bool on = state != KernelSupply::State::off || (commit_at_ && !observed);
    const TimePoint last_look = std::exchange(supply_looked_at_, before);
    if (commit_at_)
        supply_awaited_since_.reset();
    const auto was_on = std::exchange(supply_on_, on);
    if (was_on == on || (on && !was_on))
        return state;

    // Each edge is put where it makes the off time shortest. One that is off at the first look may
    // have only just fallen, by any program's doing.
    const TimePoint edge = on ? last_look : now();
    const std::size_t action = on ? plan_.vdd_on : plan_.vdd_off;
    trace_.record(edge, "vdd", on ? 1 : 0);
    progress_.note(action, edge, edge, observed && before - last_look < longest_blink);
    if (on || progress_.moments[plan_.signal_off].done < last_look)
        intervals_.ended_by(action, trace_);
    return state;
}

} // namespace panelctl
