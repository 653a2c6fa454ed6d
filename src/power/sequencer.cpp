#include "power/sequencer.hpp"

#include "base/log.hpp"

#include <algorithm>
#include <array>

namespace panelctl {
namespace {

constexpr Rung bottom = Rung::transmitter;

Rung above(Rung rung) {
    return static_cast<Rung>(static_cast<int>(rung) + 1);
}

Rung below(Rung rung) {
    return static_cast<Rung>(static_cast<int>(rung) - 1);
}

} // namespace

Sequencer::Sequencer(Board& board, Progress& progress, Delays delays, const DutyRange& duty,
                     const Mode& mode, bool keep_history)
    : board_(board), clock_(*board.clock), progress_(progress), delays_(std::move(delays)),
      duty_(duty), trace_(clock_.now(), keep_history), mode_(mode) {
    const auto add = [&](const std::string& channel, const std::unique_ptr<Line>& line) {
        if (line)
            trace_.add_channel(channel, line->name(), line->found_active() ? 1 : 0);
    };
    add("transmitter", board.transmitter);
    add("vdd", board.vdd);
    for (const Board::Strap& strap : board.straps)
        add(strap.name, strap.line);
    trace_.add_channel("signal", board.display->name(), 0);
    add("backlight_supply", board.backlight_supply);
    if (board.dimmer)
        trace_.add_channel("pwm", board.dimmer->name(), board.dimmer->found_lit() ? 100 : 0);
    add("blen", board.blen);
}

void Sequencer::adopt() {
    const bool signal = board_.display->current_mode().has_value();
    trace_.record(clock_.now(), "signal", signal ? 1 : 0);

    Strings found;
    for (const Channel& channel : trace_.channels())
        if (channel.value != 0)
            found.push_back(channel.name);
    if (found.empty())
        return;
    note("found on: {}. Powering down in order first.", join(found));

    // A signal alone feeds the panel through its inputs, so the off time starts anew for it too.
    progress_.powered = signal || contains(found, "vdd");
    const bool lit =
        contains(found, "blen") || contains(found, "pwm") || contains(found, "backlight_supply");
    progress_.height = signal || lit ? Rung::top : Rung::signal;
    descend_to(bottom);
}

void Sequencer::power_on() {
    want_on_ = !fault_;
}

void Sequencer::power_off() {
    want_on_ = false;
    descend_to(bottom);
}

void Sequencer::darken() {
    want_on_ = false;
    descend_to(Rung::backlight_supply);
}

void Sequencer::retime(const Mode& mode) {
    board_.display->test(mode);
    refusal_.reset();
    last_good_mode_ = last_good_mode_.value_or(mode_);
    next_mode_ = mode;
    if (height() <= Rung::signal)
        mode_ = mode;
    descend_to(Rung::signal);
}

void Sequencer::set_level(double percent) {
    const double before = std::exchange(level_, percent);
    if (height() != Rung::top || floor_ || percent == before)
        return;
    try {
        if (percent == 0)
            drive(board_.blen, "blen", false);
        drive_pwm(percent);
        if (before == 0)
            drive(board_.blen, "blen", true);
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

void Sequencer::descend_to(Rung floor) {
    if (height() > floor)
        floor_ = std::min(floor, floor_.value_or(floor));
}

TimePoint Sequencer::advance() {
    while (floor_ || (want_on_ && height() < Rung::top)) {
        try {
            if (!floor_ && commit_at_ && !first_frame_arrived())
                return *commit_at_ + frame_timeout();
            const TimePoint due = floor_ ? lower_due(below(height())) : raise_due(height());
            if (clock_.now() < due)
                return due;
            if (floor_)
                lower(below(height()));
            else
                raise(height());
        } catch (const Error& error) {
            step_failed(error);
        }
    }
    return never;
}

void Sequencer::step_failed(const Error& error) {
    if (!last_good_mode_ || !commit_at_) { // Only a commit can be the new mode's fault.
        fail(error);
        return;
    }
    warn("{}. Returning to {}.", error.what(), last_good_mode_->describe());
    refusal_ = error;
    next_mode_ = std::exchange(last_good_mode_, std::nullopt);
    descend_to(Rung::signal);
}

TimePoint Sequencer::raise_due(Rung rung) const {
    switch (rung) {
    case Rung::transmitter:
        return progress_.vdd_off_at + delays_.vdd_off.least();
    case Rung::straps:
        return vdd_on_at_.value_or(TimePoint{}) + delays_.vdd_rise;
    case Rung::signal:
        return vdd_on_at_.value_or(TimePoint{}) + delays_.vdd_to_signal.least();
    case Rung::backlight_supply:
        return first_frame_at_ + delays_.signal_to_backlight.least();
    default:
        return {};
    }
}

TimePoint Sequencer::lower_due(Rung rung) const {
    switch (rung) {
    case Rung::signal:
        return progress_.dark_at + delays_.backlight_to_signal_off.least();
    case Rung::straps:
    case Rung::vdd:
        return progress_.signal_off_at + delays_.signal_to_vdd_off.least();
    default:
        return {};
    }
}

void Sequencer::raise(Rung rung) {
    progress_.powered = true;
    progress_.height = above(rung);
    switch (rung) {
    case Rung::transmitter:
        drive(board_.transmitter, "transmitter", true);
        break;
    case Rung::vdd:
        vdd_on_at_ = drive(board_.vdd, "vdd", true);
        if (progress_.vdd_off_at != TimePoint{})
            measure(delays_.vdd_off, progress_.vdd_off_at, *vdd_on_at_, "vdd");
        break;
    case Rung::straps:
        for (const Board::Strap& strap : board_.straps)
            drive(strap.line, strap.name, strap.level);
        break;
    case Rung::signal:
        mode_ = std::exchange(next_mode_, std::nullopt).value_or(mode_);
        commit_at_ = clock_.now();
        board_.display->start(mode_);
        break;
    case Rung::backlight_supply:
        measure(delays_.signal_to_backlight, first_frame_at_,
                drive(board_.backlight_supply, "backlight_supply", true), "blen");
        break;
    case Rung::pwm:
        drive_pwm(level_);
        break;
    default:
        drive(board_.blen, "blen", level_ > 0);
    }
}

/// A step down that fails is reported and passed: the rest still does the panel good.
void Sequencer::lower(Rung rung) {
    const auto attempt = [&](auto step) {
        try {
            step();
        } catch (const Error& error) {
            fail(error);
        }
    };
    switch (rung) {
    case Rung::blen:
        attempt([&] { light_off_at_ = drive(board_.blen, "blen", false); });
        break;
    case Rung::pwm:
        attempt([&] { drive_pwm(0); });
        break;
    case Rung::backlight_supply:
        attempt([&] { drive(board_.backlight_supply, "backlight_supply", false); });
        progress_.dark_at = clock_.now();
        break;
    case Rung::signal:
        attempt([&] { stop_signal(); });
        progress_.signal_off_at = clock_.now();
        break;
    case Rung::straps:
        for (const Board::Strap& strap : board_.straps)
            attempt([&] { drive(strap.line, strap.name, false); });
        break;
    case Rung::vdd:
        attempt([&] {
            measure(delays_.signal_to_vdd_off, std::exchange(signal_ended_at_, std::nullopt),
                    drive(board_.vdd, "vdd", false), "vdd");
        });
        if (progress_.powered)
            progress_.vdd_off_at = clock_.now();
        progress_.powered = false;
        break;
    default:
        attempt([&] { drive(board_.transmitter, "transmitter", false); });
    }
    progress_.height = rung;
    if (floor_ == rung)
        floor_.reset();
}

void Sequencer::stop_signal() {
    if (const auto commit = std::exchange(commit_at_, std::nullopt))
        trace_.record(*commit, "signal", 1); // It gave no frame, but it may have run.
    const TimePoint asked = clock_.now();
    try {
        board_.display->stop();
    } catch (const DisplayHeld& held) {
        throw failure("cannot stop the signal, so it runs on into the unpowered panel: {}",
                      held.what());
    }
    // A controller stops with its frame. Time in the driver beyond that is time without a signal.
    signal_ended_at_ = std::min(clock_.now(), asked + mode_.frame_time());
    trace_.record(*signal_ended_at_, "signal", 0);
    measure(delays_.backlight_to_signal_off, std::exchange(light_off_at_, std::nullopt),
            *signal_ended_at_, "signal");
}

bool Sequencer::first_frame_arrived() {
    const auto frame = board_.display->shown();
    if (!frame && clock_.now() >= *commit_at_ + frame_timeout())
        throw failure("no frame from {} in {} ms: its vblank never came. Its pixel clock may not "
                      "run in this mode; see dmesg",
                      board_.display->name(), format_number(to_ms(frame_timeout()), 0));
    if (!frame)
        return false;

    // A vblank ends a frame, so the signal has run for one at least. A driver without vblank
    // reports the start instead.
    const bool at_start = board_.display->vblank_source() == Display::VblankSource::none;
    const Duration frame_time = mode_.frame_time();
    const TimePoint started =
        std::max(*commit_at_, frame->time - (at_start ? Duration(0) : frame_time));
    first_frame_at_ = started + frame_time;
    trace_.record(started, "signal", 1);
    measure(delays_.vdd_to_signal, std::exchange(vdd_on_at_, std::nullopt), started, "signal");
    commit_at_.reset();
    last_good_mode_.reset();
    signal_ended_at_.reset();
    return true;
}

TimePoint Sequencer::drive(const std::unique_ptr<Line>& line, std::string_view channel,
                           bool active) {
    if (line)
        line->set(active);
    const TimePoint now = clock_.now();
    trace_.record(now, channel, active ? 1 : 0);
    return now;
}

void Sequencer::drive_pwm(double percent) {
    if (board_.dimmer)
        board_.dimmer->set(duty_.on_time(percent));
    trace_.record(clock_.now(), "pwm", percent);
}

void Sequencer::measure(const Delay& delay, std::optional<TimePoint> from, TimePoint to,
                        std::string_view ends_on) {
    if (!from)
        return;
    const Interval interval{delay, *from, to, std::string(ends_on)};
    trace_.record(interval);
    if (!interval.ok())
        warn("overrun: {} took {:.1f} ms; allowed: {} ms", interval.label(), interval.ms(),
             delay.limit_ms.describe());
}

Sequencer::State Sequencer::state() const {
    if (want_on_)
        return height() == Rung::top && !floor_ ? State::on : State::powering_up;
    if (floor_)
        return State::powering_down;
    return height() == bottom ? State::off : State::dark;
}

Duration Sequencer::frame_timeout() const {
    return std::chrono::seconds(2) + 4 * mode_.frame_time();
}

std::string_view name_of(Sequencer::State state) {
    constexpr std::array names{"off", "powering-up", "on", "powering-down", "dark"};
    return names.at(static_cast<std::size_t>(state));
}

} // namespace panelctl
