#include "power/own_signal.hpp"

namespace panelctl {
namespace {

/// The guard has this long to stop the signal, even if the daemon used up the time before it died.
constexpr Duration shortest_stop_timeout = std::chrono::milliseconds(300);

} // namespace

OwnSignal::OwnSignal(const Panel& panel, Timeline& timeline, SupplyWatch& supply, const Mode& mode)
    : panel_(panel), timeline_(timeline), supply_(supply), mode_(mode) {
    if (timeline.progress.frame_time == Duration(0))
        timeline.progress.frame_time = mode.frame_time();
}

void OwnSignal::try_mode(const Mode& mode, bool running) {
    timeline_.board.display->test(mode);
    refusal_.reset();
    last_good_mode_ = last_good_mode_.value_or(mode_);
    next_mode_ = mode;
    if (!running)
        mode_ = mode;
}

bool OwnSignal::revert_mode_after(const Error& error) {
    // A mode can only make the start or the clock check fail.
    if (!last_good_mode_ || (!starting() && error.exit() != Exit::outside_datasheet))
        return false;
    warn("{}. Returning to {}.", error.cause(), last_good_mode_->describe());
    refusal_ = error;
    next_mode_ = std::exchange(last_good_mode_, std::nullopt);
    return true;
}

void OwnSignal::start() {
    mode_ = std::exchange(next_mode_, std::nullopt).value_or(mode_);
    timeline_.progress.frame_time = mode_.frame_time();
    started_at_ = timeline_.now();
    timeline_.board.display->start(mode_);
}

TimePoint OwnSignal::await_frames() {
    if (starting()) {
        Display& display = *timeline_.board.display;
        const auto frame = display.shown();
        const TimePoint deadline = *started_at_ + frame_timeout();
        if (!frame && timeline_.now() >= deadline)
            throw failure("no frame from {} in {} ms: its vblank never came, so the state of the "
                          "video signal is unknown",
                          display.name(), format_number(to_ms(frame_timeout()), 0))
                .advise("Its pixel clock may not run in this mode; see dmesg.");
        const TimePoint next_poll = supply_.poll_during_start();
        if (!frame)
            return std::min(deadline, next_poll);

        // A vblank ends a frame, so the signal has run for at least one. A driver without vblank
        // reports the start instead.
        const bool at_start = display.vblank_source() == Display::VblankSource::none;
        timeline_.record_signal_start(
            std::max(*started_at_, frame->time - (at_start ? Duration(0) : mode_.frame_time())));
        if (display.vblank_source() == Display::VblankSource::hardware)
            clock_check_.emplace(panel_, mode_, display, timeline_.now());
        started_at_.reset();
    }
    if (clock_check_)
        clock_check_->collect();
    return wait_is_over;
}

TimePoint OwnSignal::await_clock_check(bool at_once) {
    if (clock_check_) {
        const auto verdict =
            clock_check_->judge(at_once || timeline_.now() >= clock_check_->deadline());
        if (!verdict)
            return clock_check_->deadline();
        clock_check_.reset();
        clock_verdict_ = *verdict;
        if (clock_is_outside() && !clock_forced_)
            throw Error(*verdict->problem);
        if (verdict->problem)
            warn("{}{}", clock_is_outside() ? "FORCED: " : "", verdict->problem->what());
    }
    last_good_mode_.reset();
    return wait_is_over;
}

void OwnSignal::stop() {
    const Plan& plan = timeline_.plan;
    if (const auto started = std::exchange(started_at_, std::nullopt))
        timeline_.trace.record(*started, "signal", 1); // It gave no frame, but it may have run.
    supply_.poll();
    const TimePoint asked = timeline_.now();
    stop_display();
    // A controller stops at the end of its frame. Any more time in the driver is without a signal.
    const TimePoint ended = std::min(timeline_.now(), asked + timeline_.progress.frame_time);
    const bool seen = timeline_.trace.record(ended, "signal", 0);
    timeline_.progress.record(plan.signal_off, ended, timeline_.now(), seen);
    timeline_.measure_to(plan.signal_off);
    supply_.poll();
    if (supply_.was_off())
        timeline_.skip(plan.vdd_off, "the kernel cuts VDD while it stops the signal");
}

void OwnSignal::stop_display() {
    // If the daemon died during a stop, the guard keeps to the same deadline.
    TimePoint& deadline = timeline_.progress.stop_deadline;
    if (deadline == TimePoint{})
        deadline = timeline_.now() + Display::call_timeout;
    try {
        timeline_.board.display->stop(std::max(deadline - timeline_.now(), shortest_stop_timeout));
    } catch (const DisplayHeld& held) {
        // A killed daemon stays DRM master for as long as one of its threads is stuck in the
        // driver.
        if (!timeline_.progress.app_owns_signal)
            throw failure("cannot take the display over from the daemon, so the state of the video "
                          "signal is unknown: {}",
                          held.cause());
        throw failure("cannot stop the video signal, so it still drives the unpowered panel: {}",
                      held.cause())
            .advise("{}", held.advice());
    }
    deadline = {};
}

Duration OwnSignal::frame_timeout() const {
    return std::chrono::seconds(2) + 4 * mode_.frame_time();
}

bool OwnSignal::clock_is_outside() const {
    return clock_verdict_.problem && clock_verdict_.problem->exit() == Exit::outside_datasheet;
}

} // namespace panelctl
