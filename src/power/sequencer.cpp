#include "power/sequencer.hpp"

#include "base/log.hpp"

#include <algorithm>
#include <array>

namespace panelctl {

Sequencer::Sequencer(const Panel& panel, const Plan& plan, Board& board, Progress& progress,
                     const DutyRange& duty, const Mode& mode, bool keep_history)
    : panel_(panel), plan_(plan), board_(board), progress_(progress), duty_(duty),
      trace_(now(), keep_history), intervals_(plan, board, progress), mode_(mode) {
    if (progress.frame_time == Duration(0))
        progress.frame_time = mode.frame_time();
    for (const std::string& part : plan.parts) {
        if (const Line* line = board.line(part))
            trace_.add_channel(part, line->name(), line->found_active() ? 1 : 0);
        else if (part == "vdd" && board.kernel_supply && !board.kernel_supply->name().empty())
            trace_.add_channel(part, board.kernel_supply->name(),
                               board.kernel_supply->state() != KernelSupply::State::off ? 1 : 0);
        else if (part == "spi" && board.bus)
            trace_.add_channel(part, board.bus->name(), 0);
        else if (part == "signal")
            trace_.add_channel(part, board.display->name(), 0);
        else if (part == "pwm" && board.dimmer)
            trace_.add_channel(part, board.dimmer->name(), board.dimmer->found_lit() ? 100 : 0);
    }
}

void Sequencer::adopt() {
    const bool signal = board_.display->current_mode().has_value();
    trace_.record(now(), "signal", signal ? 1 : 0);

    Strings found;
    for (const Channel& channel : trace_.channels())
        if (channel.value != 0 && !(channel.name == "vdd" && board_.kernel_supply))
            found.push_back(channel.name);
    if (found.empty())
        return;
    note("found on: {}. Powering down in order first.", join(found));

    // A light that is not wired may be on. And a signal alone feeds the panel through its inputs,
    // so the off time starts anew for it too.
    const bool lit = signal || contains(found, "blen") || contains(found, "pwm") ||
                     contains(found, "backlight_supply");
    const bool powered = contains(found, "vdd") || (signal && !board_.line("vdd"));
    for (std::size_t i = 0; i < plan_.down; ++i) {
        const Action& action = plan_.actions[i];
        progress_.on[action.slot] = plan_.light_on.has(i) || i == plan_.signal_on ? lit
                                    : i == plan_.vdd_on    ? powered || signal
                                    : action.part == "spi" ? powered
                                                           : true;
    }
    progress_.listening = powered;
    progress_.lowered = 0;
    descend_to(plan_.actions.size());
}

void Sequencer::power_on() {
    want_on_ = !fault_;
    // An application's signal need not stop for the light to come back.
    if (want_on_ && floor_ && progress_.following && next_down() <= plan_.signal_off)
        floor_ = plan_.restart_floor;
    waiting_ = false;
}

void Sequencer::power_off(bool at_once) {
    want_on_ = false;
    at_once_ = at_once || fault_;
    waiting_ = false;
    descend_to(plan_.actions.size());
}

void Sequencer::retime(const Mode& mode) {
    board_.display->test(mode);
    refusal_.reset();
    last_good_mode_ = last_good_mode_.value_or(mode_);
    next_mode_ = mode;
    if (raised_ <= plan_.signal_on)
        mode_ = mode;
    else
        descend_to(plan_.restart_floor);
}

void Sequencer::set_level(double percent) {
    const double before = std::exchange(level_, percent);
    if (raised_ <= plan_.light_on.last || floor_ || percent == before)
        return;
    const Action& blen = plan_.actions[plan_.light_on.last];
    if (percent == 0)
        apply_now(blen);
    apply_now(plan_.actions[plan_.light_on.last - 1]);
    if (before == 0)
        apply_now(blen);
}

void Sequencer::send(const Payload& bytes) {
    take_by_hand({.kind = Action::Kind::send, .part = "spi", .on = true, .bytes = bytes});
}

void Sequencer::set_pin(const std::string& pin, bool high) {
    const std::size_t slot = plan_.slot_of(pin);
    progress_.on[slot] = true; // Even for a low one: `down` then waits as its list says.
    take_by_hand({Action::Kind::line, pin, high, slot});
}

void Sequencer::take_by_hand(const Action& action) {
    apply_now(action);
    for (const Action& listed : plan_.actions)
        if (listed.kind == action.kind && listed.part == action.part && listed.on == action.on &&
            (action.bytes.empty() || listed.bytes.front() == action.bytes.front()))
            keep_quiet_after(listed, now());
}

void Sequencer::keep_quiet_after(const Action& action, TimePoint done) {
    if (!action.wait)
        return;
    const Duration least = plan_.rules[*action.wait].in(progress_.frame_time).least();
    progress_.quiet_until = std::max(progress_.quiet_until, done + least);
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

void Sequencer::descend_to(std::size_t floor) {
    const bool any_on = std::any_of(progress_.on.begin(), progress_.on.end(),
                                    [](const std::atomic<bool>& on) { return on.load(); });
    if (any_on && next_down() < floor)
        floor_ = std::max(floor, floor_.value_or(floor));
    clock_check_.reset();
}

TimePoint Sequencer::advance() {
    while (true) {
        try {
            notice_loss();
            if (!floor_ && (!want_on_ || raised_ == plan_.down))
                return pausing() ? progress_.quiet_until : never;
            const bool down = floor_.has_value();
            const TimePoint due = down ? lower_due() : raise_due();
            if (down != floor_.has_value())
                continue; // What we waited for has turned us round.
            if (now() < due)
                return due;
            down ? lower() : raise();
        } catch (const Error& error) {
            step_failed(error);
        }
    }
}

void Sequencer::step_failed(const Error& error) {
    // Only the commit and the clock can be the new mode's fault.
    if (!last_good_mode_ || floor_ || (!commit_at_ && error.exit() != Exit::outside_datasheet)) {
        fail(error);
        return;
    }
    warn("{}. Returning to {}.", error.cause(), last_good_mode_->describe());
    refusal_ = error;
    next_mode_ = std::exchange(last_good_mode_, std::nullopt);
    descend_to(plan_.restart_floor);
}

TimePoint Sequencer::rules_allow(std::size_t action) const {
    const Action& next = plan_.actions[action];
    const bool speaks =
        action < plan_.down ? next.kind == Action::Kind::send : next.on && applies(action);
    TimePoint due = speaks ? progress_.quiet_until : TimePoint{};
    for (const Wait& rule : plan_.rules) {
        // Once the signal has gone, the light's lead would only keep the panel powered without one.
        if (rule.gate != action || (lost_at_ && rule.from.has(plan_.light_off.last)))
            continue;
        for (std::size_t i = rule.since; i <= rule.from.last; ++i)
            due = std::max(due, progress_.moments[i].done + rule.in(progress_.frame_time).least());
    }
    return due;
}

TimePoint Sequencer::raise_due() {
    if (commit_at_ && !first_frame_arrived())
        return std::min(*commit_at_ + frame_timeout(), supply_settled());
    if (clock_check_)
        clock_check_->collect();
    if (const TimePoint due = raised_ == 0 ? await_signal() : TimePoint{}; due > now())
        return due;
    if (const TimePoint due = rules_allow(raised_); due > now())
        return due;
    if (raised_ == plan_.signal_on)
        return signal_may_start();
    return raised_ == plan_.light_on.first ? clock_checked() : TimePoint{};
}

TimePoint Sequencer::lower_due() {
    const std::size_t action = next_down();
    if (const TimePoint due = rules_allow(action); due > now())
        return due;
    if (action == plan_.signal_off)
        return signal_may_stop();
    return action == plan_.vdd_off && is_on(action) ? supply_settled() : TimePoint{};
}

void Sequencer::raise() {
    const std::size_t index = raised_++;
    const Action& action = plan_.actions[index];
    progress_.lowered = 0;
    if (index == plan_.listens_from)
        progress_.listening = true;
    if (action.on && action.kind != Action::Kind::none)
        progress_.on[action.slot] = true;
    if (index == plan_.signal_on)
        start_signal();
    else
        take(index);
    if (!action.on && action.kind == Action::Kind::line)
        progress_.on[action.slot] = false;
}

bool Sequencer::applies(std::size_t action) const {
    if (plan_.actions[action].kind == Action::Kind::none)
        return true;
    return plan_.actions[action].on ? progress_.listening.load() : is_on(action);
}

void Sequencer::lower() {
    const std::size_t index = next_down();
    undo(index);
    ++progress_.lowered;
    if (floor_ == index + 1) {
        raised_ = index + 1 == plan_.actions.size() ? 0 : std::min(raised_, plan_.signal_on);
        floor_.reset();
    }
}

/// An action of `down` that fails is reported and passed: the rest still does the panel good.
void Sequencer::undo(std::size_t index) {
    const Action& action = plan_.actions[index];
    if (!applies(index))
        return;
    if (action.on)
        progress_.on[action.slot] = true;
    if (index == (board_.kernel_supply ? plan_.signal_off : plan_.vdd_off))
        progress_.listening = false;
    try {
        index == plan_.signal_off ? stop_signal() : take(index);
    } catch (const Error& error) {
        progress_.note(index, now(), now(), false);
        fail(error);
    }
    if (!action.on && action.kind != Action::Kind::none)
        progress_.on[action.slot] = false;
}

void Sequencer::take(std::size_t index) {
    const Action& action = plan_.actions[index];
    if (action.part == "vdd" && board_.kernel_supply) {
        if (!action.on && supply_on_ == true)
            intervals_.skip(index, "the kernel left VDD on");
        return; // look_at_supply() notes its edges.
    }
    const TimePoint before = now();
    const bool seen = apply(action);
    const TimePoint after = now();
    progress_.note(index, action.kind == Action::Kind::send ? before : after, after, seen);
    keep_quiet_after(action, after);
    intervals_.ended_by(index, trace_);
}

/// Returns whether that changed anything that we can see.
bool Sequencer::apply(const Action& action) {
    if (!is_wired(board_, action))
        return false;
    if (action.kind == Action::Kind::bus) {
        board_.bus->set_powered(action.on);
        return false;
    }
    if (action.kind == Action::Kind::send) {
        const TimePoint before = now();
        board_.bus->send(action.bytes);
        trace_.record_send(before, now(), action.bytes);
        return true;
    }
    if (action.kind == Action::Kind::pwm) {
        const Duration on_time = board_.dimmer->set(duty_.on_time(action.on ? level_ : 0));
        return trace_.record(now(), action.part, duty_.percent(on_time));
    }
    const bool active = action.on && action.level && (action.part != "blen" || level_ > 0);
    board_.line(action.part)->set(active);
    return trace_.record(now(), action.part, active ? 1 : 0);
}

Sequencer::State Sequencer::state() const {
    if (want_on_)
        return floor_                  ? State::powering_up
               : waiting_              ? State::blanked
               : raised_ == plan_.down ? State::on
                                       : State::powering_up;
    return !floor_ ? State::off : waiting_ ? State::dark : State::powering_down;
}

std::vector<Unchecked> Sequencer::unchecked() const {
    std::vector<Unchecked> rules = intervals_.unchecked();
    for (const std::string name : {"vdd_rise", "vdd_fall"}) {
        const std::string symbol = panel_.power.symbol(name + "_ms");
        rules.push_back({name, (symbol.empty() ? "" : symbol + ", ") + interval_label(name),
                         "only a scope shows a ramp"});
    }
    const Display::VblankSource source = board_.display->vblank_source();
    if (!clock_verdict_.refresh_hz)
        rules.push_back({"clock", "clock",
                         source == Display::VblankSource::none    ? "the driver has no vblank"
                         : source == Display::VblankSource::timer ? "the driver's vblank is a timer"
                         : clock_verdict_.problem                 ? clock_verdict_.problem->cause()
                                                  : "no signal of ours has been timed"});
    if (progress_.following && source == Display::VblankSource::none)
        rules.push_back({"signal", "light only with a signal",
                         "the driver has no vblank, so nothing tells when the signal stops"});
    return rules;
}

Duration Sequencer::frame_timeout() const {
    return std::chrono::seconds(2) + 4 * mode_.frame_time();
}

std::string_view name_of(Sequencer::State state) {
    constexpr std::array names{"off", "powering-up", "on", "powering-down", "dark", "blanked"};
    return names.at(static_cast<std::size_t>(state));
}

} // namespace panelctl
