#include "daemon/session.hpp"

#include "base/log.hpp"

#include <algorithm>

namespace panelctl {
namespace {

using State = Sequencer::State;

} // namespace

Session::Session(const Settings& settings, Board& board, Progress& progress, double saved_level)
    : settings_(settings), board_(board),
      duty_(settings.panel.backlight, pwm_frequency(settings.panel, settings.wiring)),
      sequencer_(board, progress, Delays(settings.panel, settings.wiring), duty_, settings.mode,
                 settings.trace.has_value()),
      screen_(settings, board),
      dimming_(settings.panel.backlight, duty_, board.dimmer != nullptr, saved_level),
      handover_(settings.handover) {
    const LevelChange first{.percent = settings.brightness.value_or(saved_level)};
    if (const auto remark = dimming_.change(first, false, {}, board.clock->now()))
        note("{}", *remark);
}

void Session::power_on() {
    const State state = sequencer_.state();
    if (state == State::off || state == State::powering_down)
        take_display();
    if (state == State::off)
        sequencer_.adopt();
    sequencer_.power_on();
}

void Session::power_off(bool force) {
    try {
        if (sequencer_.state() != State::off)
            take_display();
    } catch (const DisplayHeld& held) {
        if (!force) {
            sequencer_.darken();
            throw failure("{} The backlight is off, but VDD stays on while the signal runs; "
                          "--force cuts it all the same.",
                          held.what());
        }
    } catch (const Error& error) {
        sequencer_.fail(error);
    }
    sequencer_.power_off();
}

void Session::release() {
    require_lit("release the display");
    handover_ = true;
}

void Session::reclaim() {
    const bool was_released = released_;
    take_display();
    handover_ = false;
    if (sequencer_.state() == State::dark) // Only the other master kept it between on and off.
        sequencer_.power_on();
    // The other master may have left another mode, or no signal at all.
    if (was_released && display().current_mode() != sequencer_.mode())
        sequencer_.retime(sequencer_.mode());
}

void Session::retime(const Mode& mode, bool force) {
    require_display();
    if (!sequencer_.at_rest())
        throw failure("the panel is {}. Try again in a moment.", name_of(sequencer_.state()));
    const Panel& panel = settings_.panel;
    if (mode.h.active != panel.width() || mode.v.active != panel.height())
        throw bad_input("the active size must stay {}x{}", panel.width(), panel.height());
    require_within_datasheet(panel, violations(panel, mode), force);
    sequencer_.retime(mode);
}

void Session::show(Pattern pattern, std::optional<Duration> cycle) {
    require_display();
    screen_.show(std::move(pattern), cycle);
}

std::optional<std::string> Session::dim(LevelChange change, bool perceptual, Duration fade) {
    if (!board_.dimmer && !board_.blen)
        throw failure("neither BLEN nor a PWM is wired. Add them to the board file.");
    const bool lit = sequencer_.state() == State::on;
    auto remark =
        dimming_.change(change, perceptual, lit ? fade : Duration(0), board_.clock->now());
    sequencer_.set_level(level());
    if (const auto& fault = sequencer_.fault())
        throw Error(*fault);
    return remark;
}

std::shared_ptr<const Measurement> Session::measure(std::size_t frames) {
    require_lit("measure");
    if (!measurement_.expired())
        throw failure("another measurement is running");
    display().request_vblank();
    auto measurement = std::make_shared<Measurement>(Measurement{
        .wanted = frames, .give_up_at = board_.clock->now() + sequencer_.frame_timeout()});
    measurement_ = measurement;
    return measurement;
}

TimePoint Session::advance() {
    const TimePoint now = board_.clock->now();
    try {
        display().shown(); // Reads the display's events, so that its descriptor falls quiet.
        sequencer_.set_level(dimming_.level(now));
        const TimePoint next_step = sequencer_.advance();
        return std::min(
            {next_step, dimming_.next_step(now), advance_measurement(), advance_picture()});
    } catch (const Error& error) {
        sequencer_.fail(error);
        return now;
    }
}

TimePoint Session::advance_picture() {
    const bool flips = !released_ && sequencer_.signal_runs();
    if (!flips)
        screen_.suspend();
    // Between VDD and the signal there are maximum delays, so no drawing happens then.
    if (!flips && sequencer_.state() != State::off)
        return never;
    const TimePoint due = screen_.advance(sequencer_.mode(), flips, sequencer_.frame_timeout());
    if (!handover_ || sequencer_.state() != State::on || !screen_.settled())
        return due;
    display().release();
    released_ = true;
    return never;
}

TimePoint Session::advance_measurement() {
    const auto measurement = measurement_.lock();
    if (!measurement || measurement->done())
        return never;
    try {
        require_lit("measure");
        if (const auto vblank = display().take_vblank()) {
            measurement->vblanks.push_back(*vblank);
            measurement->give_up_at = board_.clock->now() + sequencer_.frame_timeout();
            display().request_vblank();
        } else if (board_.clock->now() >= measurement->give_up_at) {
            throw failure("no vblank came from {}", display().name());
        }
    } catch (const Error& error) {
        measurement->error = error;
    }
    return measurement->give_up_at;
}

bool Session::settled() const {
    const bool release_due = handover_ && sequencer_.state() == State::on;
    return sequencer_.at_rest() &&
           (released_ || sequencer_.fault() || (screen_.settled() && !release_due));
}

void Session::require_lit(std::string_view action) const {
    if (sequencer_.state() != State::on)
        throw failure("cannot {}: the panel is {}. Run `panelctl on` first.", action,
                      name_of(sequencer_.state()));
}

void Session::require_display() const {
    if (released_)
        throw failure("the display is released. Run `panelctl reclaim` first.");
}

void Session::take_display() {
    if (!released_)
        return;
    display().acquire();
    released_ = false;
    screen_.suspend();
}

} // namespace panelctl
