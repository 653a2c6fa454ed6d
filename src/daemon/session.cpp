#include "daemon/session.hpp"

namespace panelctl {

using State = Sequencer::State;

/// With several requested, `measure` gets consecutive frames even while the daemon is busy.
constexpr int vblanks_ahead = 4;

Session::Session(const Settings& settings, const Plan& plan, Board& board, Progress& progress,
                 double saved_level)
    : settings_(settings), board_(board), duty_(duty_range(settings.panel, settings.wiring)),
      sequencer_(settings.panel, plan, board, progress, duty_, settings.mode,
                 settings.trace.has_value()),
      screen_(settings, board),
      dimming_(settings.panel.backlight, duty_, board.dimmer != nullptr, saved_level),
      handover_(settings.handover) {
    sequencer_.force_clock(settings.force);
    const LevelChange first{.percent = settings.brightness.value_or(saved_level)};
    if (const auto remark = dimming_.change(first, false, {}, board.clock->now()))
        note("{}", *remark);
}

void Session::power_on() {
    if (sequencer_.state() == State::off && !released_)
        sequencer_.adopt();
    sequencer_.power_on();
}

std::optional<Error> Session::power_off(bool force) {
    std::optional<Error> held;
    try {
        // If an application has left a video signal running, take the display to stop it. If there
        // is no video signal, leave the display free: the application may be restarting.
        if (released_ && sequencer_.state() != State::off && display().current_mode())
            take_display();
    } catch (const DisplayHeld& error) {
        held = error;
    } catch (const Error& error) {
        sequencer_.fail(error);
    }
    sequencer_.power_off(force);
    return force ? std::nullopt : held;
}

void Session::release() {
    if (!released_)
        require_lit("release the display");
    handover_ = true;
}

void Session::reclaim() {
    const bool was_released = released_;
    const bool was_dark = sequencer_.state() == State::dark;
    take_display();
    handover_ = false;
    if (was_dark) // Only the application's video signal had held up the power-down.
        sequencer_.power_on();
    // The other master may have left another mode.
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
    sequencer_.force_clock(force || settings_.force);
}

void Session::show(Pattern pattern, std::optional<Duration> cycle, bool borrowed) {
    require_display();
    if (borrowed)
        screen_.lend(std::move(pattern));
    else
        screen_.show(std::move(pattern), cycle);
}

void Session::send(std::string_view hex) {
    const Panel& panel = settings_.panel;
    if (!board_.bus)
        throw bad_input("no SPI bus is wired for {}", panel.model);
    Payload bytes;
    try {
        bytes = panel.spi->parse(hex);
    } catch (const Error& error) {
        throw bad_input("the command {}", error.what());
    }
    require_ready_for_command("send");
    sequencer_.send(bytes);
    require_no_fault();
}

void Session::set_pin(const std::string& pin, bool high) {
    const Sequence& sequence = settings_.panel.sequence;
    Strings pins = sequence.lines();
    std::erase_if(pins, [&](const std::string& name) { return !sequence.has_pin(name); });
    if (!contains(pins, pin))
        throw bad_input("\"{}\" is not a pin of {}'s sequence, and only those can be set", pin,
                        settings_.panel.model)
            .advise("{}", suggest(pin, pins));
    if (!board_.line(pin))
        throw failure("{} is not wired", pin).advise("Add it to [lines] in the board file.");
    require_ready_for_command("set a pin");
    sequencer_.set_pin(pin, high);
    require_no_fault();
}

std::optional<std::string> Session::dim(LevelChange change, bool perceptual, Duration fade) {
    if (!board_.dimmer && !board_.line("blen"))
        throw failure("neither BLEN nor a PWM is wired. Add them to the board file.");
    const bool lit = sequencer_.state() == State::on;
    const double before = dimming_.target();
    auto remark =
        dimming_.change(change, perceptual, lit ? fade : Duration(0), board_.clock->now());
    sequencer_.set_level(level());
    require_no_fault();
    if (change.kind != LevelChange::Kind::absolute && dimming_.target() == before)
        return remark;
    const Channel* pwm = sequencer_.trace().channel("pwm");
    if (lit && fade == Duration(0) && !remark && pwm && std::abs(pwm->value - level()) > 1)
        return fmt::format("the nearest step of {} is {}%", pwm->device,
                           format_number(pwm->value, 1));
    return remark;
}

std::shared_ptr<const Measurement> Session::measure(std::size_t frames) {
    require_lit("measure");
    if (!measurement_.expired())
        throw failure("another measurement is running");
    display().request_vblanks(vblanks_ahead);
    auto measurement = std::make_shared<Measurement>(Measurement{
        .wanted = frames, .give_up_at = board_.clock->now() + sequencer_.frame_timeout()});
    measurement_ = measurement;
    return measurement;
}

TimePoint Session::advance() {
    const TimePoint now = board_.clock->now();
    try {
        display().shown(); // Reads the display's events, so that poll() can sleep again.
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
    // The delays between VDD and the video signal have maximums, so nothing is drawn then.
    if (released_ || (!flips && sequencer_.state() != State::off))
        return never;
    const TimePoint due = screen_.advance(sequencer_.mode(), flips, sequencer_.frame_timeout(),
                                          sequencer_.refresh_hz());
    if (!handover_ || sequencer_.state() != State::on || !screen_.settled())
        return due;
    display().release();
    released_ = true;
    sequencer_.follow(true);
    return board_.clock->now(); // The video signal may have stopped already.
}

TimePoint Session::advance_measurement() {
    const auto measurement = measurement_.lock();
    if (!measurement || measurement->done())
        return never;
    try {
        require_lit("measure");
        if (const auto vblanks = display().take_vblanks(); !vblanks.empty()) {
            for (const Vblank& vblank : vblanks)
                if (auto& taken = measurement->vblanks;
                    !measurement->done() && (taken.empty() || vblank.time > taken.back().time))
                    taken.push_back(vblank);
            measurement->give_up_at = board_.clock->now() + sequencer_.frame_timeout();
            display().request_vblanks(vblanks_ahead);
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
    const State state = sequencer_.state();
    if (state != State::on)
        throw failure("cannot {}: the panel is {}", action, name_of(state))
            .advise("Run `panelctl {}` first.", state == State::blanked ? "reclaim" : "on");
}

void Session::require_ready_for_command(std::string_view action) const {
    require_lit(action);
    if (sequencer_.pausing())
        throw failure("cannot {}: the wait after the last send or pin is not over", action)
            .advise("Try again in a moment.");
}

void Session::require_no_fault() const {
    if (const auto& fault = sequencer_.fault())
        throw Error(*fault);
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
    sequencer_.follow(false);
    screen_.suspend();
}

} // namespace panelctl
