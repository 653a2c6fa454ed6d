#include "power/sequencer.hpp"

namespace panelctl {

Sequencer::Sequencer(const Panel& panel, const Plan& plan, Board& board, Progress& progress,
                     const DutyRange& duty, const Mode& mode, bool keep_history)
    : panel_(panel), plan_(plan), board_(board), progress_(progress), duty_(duty),
      timeline_(plan, board, progress, keep_history), kernel_supply_(timeline_),
      own_signal_(panel, timeline_, kernel_supply_, mode), app_signal_(timeline_) {}

void Sequencer::adopt() {
    const bool signal = board_.display->current_mode().has_value();
    timeline_.trace.record(now(), "signal", signal ? 1 : 0);

    Strings found;
    for (const Channel& channel : timeline_.trace.channels())
        if (channel.value != 0 && !(channel.name == "vdd" && board_.kernel_supply))
            found.push_back(channel.name);
    if (found.empty())
        return;
    note("found on at start-up: {}. Running the power-down sequence first.", join(found));

    // A backlight that is not wired may be on. A video signal alone powers the panel through its
    // inputs, so the off time starts again after that too.
    const bool lit = signal || contains(found, "blen") || contains(found, "pwm") ||
                     contains(found, "backlight_supply");
    const bool powered = contains(found, "vdd") || (signal && !board_.line("vdd"));
    for (std::size_t i = 0; i < plan_.first_down; ++i) {
        const Action& action = plan_.actions[i];
        progress_.on[action.slot] = plan_.light_on.contains(i) || i == plan_.signal_on ? lit
                                    : i == plan_.vdd_on    ? powered || signal
                                    : action.part == "spi" ? powered
                                                           : true;
    }
    progress_.accepts_commands = powered;
    progress_.down_done = 0;
    power_down_to(plan_.actions.size());
}

void Sequencer::power_on() {
    want_on_ = !fault_;
    // An application's signal need not stop before the backlight comes back on.
    if (want_on_ && down_until_ && progress_.app_owns_signal && next_down() <= plan_.signal_off)
        down_until_ = plan_.restart_end;
    app_signal_.stop_awaiting();
}

void Sequencer::power_off(bool at_once) {
    want_on_ = false;
    stop_app_signal_ = at_once || fault_;
    app_signal_.stop_awaiting();
    power_down_to(plan_.actions.size());
}

void Sequencer::retime(const Mode& mode) {
    const bool running = up_done_ > plan_.signal_on;
    own_signal_.try_mode(mode, running);
    if (running)
        power_down_to(plan_.restart_end);
}

void Sequencer::follow(bool following) {
    progress_.app_owns_signal = following;
    app_signal_.reset();
    if (following && !board_.display->watch_signal())
        handle_lost_signal();
}

void Sequencer::set_level(double percent) {
    const double before = std::exchange(level_, percent);
    if (up_done_ <= plan_.light_on.last || down_until_ || percent == before)
        return;
    const Action& blen = plan_.actions[plan_.light_on.last];
    if (percent == 0)
        apply_now(blen);
    apply_now(plan_.actions[plan_.light_on.last - 1]);
    if (before == 0)
        apply_now(blen);
}

void Sequencer::send(const Payload& bytes) {
    take_manually({.kind = Action::Kind::send, .part = "spi", .on = true, .bytes = bytes});
}

void Sequencer::set_pin(const std::string& pin, bool high) {
    const std::size_t slot = plan_.slot_of(pin);
    progress_.on[slot] = true; // Even if it is low, so that the power-down keeps its waits.
    take_manually({Action::Kind::line, pin, high, slot});
}

void Sequencer::take_manually(const Action& action) {
    apply_now(action);
    for (const Action& listed : plan_.actions)
        if (listed.kind == action.kind && listed.part == action.part && listed.on == action.on &&
            (action.bytes.empty() || listed.bytes.front() == action.bytes.front()))
            hold_commands_after(listed, now());
}

void Sequencer::hold_commands_after(const Action& action, TimePoint done) {
    if (!action.wait_after)
        return;
    const Duration least =
        plan_.waits[*action.wait_after].for_frame_time(progress_.frame_time).least();
    progress_.no_commands_until = std::max(progress_.no_commands_until, done + least);
}

void Sequencer::apply_now(const Action& action) {
    try {
        if (!fault_)
            apply(action);
    } catch (const Error& error) {
        fail(error);
    }
}

void Sequencer::fail(const Error& error) {
    if (fault_)
        log(Severity::error, error.what()); // The first is the caller's to report.
    else
        fault_ = error;
    power_off();
}

void Sequencer::power_down_to(std::size_t end) {
    const bool any_on = std::ranges::any_of(progress_.on, std::identity());
    if (any_on && next_down() < end)
        down_until_ = std::max(end, down_until_.value_or(end));
    own_signal_.cancel_clock_check();
}

void Sequencer::handle_lost_signal() {
    // The backlight goes off first, whatever the sequence has before it. There is no call into DRM
    // here, because the modeset that stopped the signal still holds its locks.
    const TimePoint lost = now();
    timeline_.trace.record(lost, "signal", 0);
    const bool lit = is_on(plan_.light_on.first);
    for (std::size_t i = plan_.light_off.first; i <= plan_.light_off.last; ++i)
        take_down_action(i);
    app_signal_.record_loss(lost,
                            lit || (down_until_ && lost < waits_end(plan_.light_off.last + 1)));
    power_down_to(plan_.restart_end);
}

TimePoint Sequencer::advance() {
    while (true) {
        try {
            if (progress_.app_owns_signal && is_on(plan_.signal_on) && app_signal_.take_loss())
                handle_lost_signal();
            if (!down_until_ && (!want_on_ || up_done_ == plan_.first_down))
                return pausing() ? progress_.no_commands_until : never;
            const bool down = down_until_.has_value();
            const TimePoint due = down ? next_down_due() : next_up_due();
            if (down != down_until_.has_value())
                continue; // The wait has ended in a power-down.
            if (now() < due)
                return due;
            down ? step_down() : step_up();
        } catch (const Error& error) {
            if (!down_until_ && own_signal_.revert_mode_after(error))
                power_down_to(plan_.restart_end);
            else
                fail(error);
        }
    }
}

TimePoint Sequencer::waits_end(std::size_t action) const {
    const Action& next = plan_.actions[action];
    const bool is_command =
        action < plan_.first_down ? next.kind == Action::Kind::send : next.on && applies(action);
    TimePoint due = is_command ? progress_.no_commands_until : wait_is_over;
    for (const Wait& rule : plan_.waits) {
        // If the signal is lost, the delay after the backlight would only keep VDD on without it.
        if (rule.holds_back != action ||
            (app_signal_.lost() && rule.from.contains(plan_.light_off.last)))
            continue;
        for (std::size_t i = rule.counts_from; i <= rule.from.last; ++i)
            due = std::max(due, progress_.times[i].done +
                                    rule.for_frame_time(progress_.frame_time).least());
    }
    return due;
}

TimePoint Sequencer::next_up_due() {
    if (const TimePoint due = own_signal_.await_frames(); own_signal_.starting())
        return due;
    if (up_done_ == 0 && progress_.app_owns_signal)
        if (const TimePoint due = app_signal_.await_before_vdd(); due > now())
            return due;
    if (const TimePoint due = waits_end(up_done_); due > now())
        return due;
    if (up_done_ == plan_.signal_on)
        return signal_start_due();
    if (up_done_ != plan_.light_on.first)
        return wait_is_over;
    // The clock check must not make the backlight later than the datasheet allows.
    return own_signal_.await_clock_check(std::ranges::any_of(plan_.waits, [&](const Wait& wait) {
        return wait.holds_back == up_done_ && wait.delay.limit_ms.max;
    }));
}

TimePoint Sequencer::signal_start_due() {
    if (!progress_.app_owns_signal)
        return kernel_supply_.await_off_time();
    const TimePoint due = app_signal_.await_start();
    kernel_supply_.poll();
    if (app_signal_.take_vdd_timeout())
        power_down_to(plan_.actions.size());
    return due;
}

TimePoint Sequencer::next_down_due() {
    const std::size_t action = next_down();
    if (const TimePoint due = waits_end(action); due > now())
        return due;
    const bool app_stops_signal = progress_.app_owns_signal && !want_on_ && !stop_app_signal_;
    if (action == plan_.signal_off && is_on(action) && app_stops_signal)
        return app_signal_.await_stop();
    return action == plan_.vdd_off && is_on(action) ? kernel_supply_.await_release() : wait_is_over;
}

void Sequencer::step_up() {
    const std::size_t index = up_done_++;
    const Action& action = plan_.actions[index];
    progress_.down_done = 0;
    if (index == plan_.accepts_commands_from)
        progress_.accepts_commands = true;
    if (action.on && action.kind != Action::Kind::none)
        progress_.on[action.slot] = true;
    index == plan_.signal_on ? start_signal() : take(index);
    if (!action.on && action.kind == Action::Kind::line)
        progress_.on[action.slot] = false;
}

/// Whether an action of the power-down has anything to do.
bool Sequencer::applies(std::size_t action) const {
    if (plan_.actions[action].kind == Action::Kind::none)
        return true;
    return plan_.actions[action].on ? progress_.accepts_commands.load() : is_on(action);
}

void Sequencer::step_down() {
    const std::size_t index = next_down();
    take_down_action(index);
    ++progress_.down_done;
    if (down_until_ == index + 1) {
        up_done_ = index + 1 == plan_.actions.size() ? 0 : std::min(up_done_, plan_.signal_on);
        down_until_.reset();
    }
}

/// If the action fails, that is reported and the power-down goes on: the rest still protects the
/// panel.
void Sequencer::take_down_action(std::size_t index) {
    const Action& action = plan_.actions[index];
    if (!applies(index))
        return;
    if (action.on)
        progress_.on[action.slot] = true;
    if (index == (board_.kernel_supply ? plan_.signal_off : plan_.vdd_off))
        progress_.accepts_commands = false;
    try {
        index == plan_.signal_off ? stop_signal() : take(index);
    } catch (const Error& error) {
        progress_.record(index, now(), now(), false);
        fail(error);
    }
    if (!action.on && action.kind != Action::Kind::none)
        progress_.on[action.slot] = false;
}

void Sequencer::start_signal() {
    own_signal_.forget_clock_verdict();
    if (progress_.app_owns_signal)
        app_signal_.record_start();
    else
        own_signal_.start();
}

void Sequencer::stop_signal() {
    if (app_signal_.record_stop())
        return;
    if (progress_.app_owns_signal && (want_on_ || !board_.display->current_mode()))
        progress_.record(plan_.signal_off, now(), now(), false);
    else
        own_signal_.stop();
}

void Sequencer::take(std::size_t index) {
    const Action& action = plan_.actions[index];
    if (action.part == "vdd" && board_.kernel_supply) {
        if (!action.on && kernel_supply_.was_on())
            timeline_.skip(index, "the kernel left VDD on");
        return; // The SupplyWatch records its edges.
    }
    const TimePoint before = now();
    const bool seen = apply(action);
    const TimePoint after = now();
    progress_.record(index, action.kind == Action::Kind::send ? before : after, after, seen);
    hold_commands_after(action, after);
    timeline_.measure_to(index);
}

/// Returns whether a wired part changed.
bool Sequencer::apply(const Action& action) {
    if (!timeline_.is_wired(action))
        return false;
    if (action.kind == Action::Kind::bus) {
        board_.bus->set_powered(action.on);
        return false;
    }
    if (action.kind == Action::Kind::send) {
        const TimePoint before = now();
        board_.bus->send(action.bytes);
        timeline_.trace.record_send(before, now(), action.bytes);
        return true;
    }
    if (action.kind == Action::Kind::pwm) {
        const Duration on_time = board_.dimmer->set(duty_.on_time(action.on ? level_ : 0));
        return timeline_.trace.record(now(), action.part, duty_.percent(on_time));
    }
    const bool active = action.on && action.level && (action.part != "blen" || level_ > 0);
    board_.line(action.part)->set(active);
    return timeline_.trace.record(now(), action.part, active ? 1 : 0);
}

Sequencer::State Sequencer::state() const {
    if (want_on_)
        return down_until_                    ? State::powering_up
               : app_signal_.awaited()        ? State::blanked
               : up_done_ == plan_.first_down ? State::on
                                              : State::powering_up;
    return !down_until_ ? State::off : app_signal_.awaited() ? State::dark : State::powering_down;
}

std::vector<Unchecked> Sequencer::unchecked() const {
    std::vector<Unchecked> rules = timeline_.unchecked();
    for (const std::string name : {"vdd_rise", "vdd_fall"})
        rules.push_back({name, interval_label(name, panel_.power.symbol(name + "_ms")),
                         "a ramp needs an oscilloscope"});
    const Display::VblankSource source = board_.display->vblank_source();
    const ClockCheck::Verdict& clock = own_signal_.clock_verdict();
    if (!clock.refresh_hz)
        rules.push_back({"clock", "clock",
                         source == Display::VblankSource::none    ? "the driver has no vblank"
                         : source == Display::VblankSource::timer ? "the driver's vblank is a timer"
                         : clock.problem                          ? clock.problem->cause()
                                         : "panelctl has not measured this video signal"});
    if (progress_.app_owns_signal && source == Display::VblankSource::none)
        rules.push_back({"signal", "backlight only with a video signal",
                         "the driver has no vblank, so it does not report blanking"});
    return rules;
}

std::string_view name_of(Sequencer::State state) {
    constexpr std::array names{"off", "powering-up", "on", "powering-down", "dark", "blanked"};
    return names.at(static_cast<std::size_t>(state));
}

} // namespace panelctl
