#pragma once

#include "power/clock_check.hpp"
#include "power/intervals.hpp"

namespace panelctl {

/// Switches a panel on and off within its datasheet. It never sleeps: advance() takes the actions
/// that are due and says when the next one is.
///
/// It only ever goes on through `up`, or on through `down`, passing over what has nothing to undo.
/// So a failure, a stop, a new mode and a lost signal need no paths of their own: each only sets
/// how far down to go.
class Sequencer {
public:
    enum class State {
        off,
        powering_up,
        on,
        powering_down,
        dark,   ///< On the way down, waiting for an application to stop its signal.
        blanked ///< On the way up, waiting for an application to start it.
    };

    /// Carries on from `progress`. The references must outlive it.
    Sequencer(const Panel& panel, const Plan& plan, Board& board, Progress& progress,
              const DutyRange& duty, const Mode& mode, bool keep_history);
    Sequencer(const Sequencer&) = delete;

    /// Notes what the bootloader or the console left on, to be brought down before anything rises.
    void adopt();

    void power_on(); ///< A power-down that has passed the signal runs to its end first.

    /// Waits for an application's signal to stop, unless `at_once`.
    void power_off(bool at_once = true);

    /// Stops the signal and starts it in `mode`, with as much of the lists as that takes. If the
    /// driver fails at it, the old mode returns and refusal() tells why.
    void retime(const Mode& mode);

    /// Whether to light a panel whose clock is clearly outside the datasheet.
    void force_clock(bool force) { forced_ = force; }

    /// While following, the signal is an application's to start and stop.
    void follow(bool following);

    /// `percent` is one that the DutyRange allows. While unlit it is kept for later.
    void set_level(double percent);

    // Steps by hand, for a lit panel that is not pausing(). A pin is one of its sequence's.
    void send(const Payload& bytes);
    void set_pin(const std::string& pin, bool high);

    /// On, but in the wait that the lists have after the last step by hand.
    bool pausing() const { return state() == State::on && now() < progress_.quiet_until; }

    /// Powers down for good.
    void fail(const Error& error);

    TimePoint advance();

    State state() const;
    bool at_rest() const {
        return state() != State::powering_up && state() != State::powering_down;
    }

    /// From the first frame until a power-down begins: the time in which buffers may be flipped.
    bool signal_runs() const { return raised_ > plan_.signal_on && !commit_at_ && !floor_; }

    const Mode& mode() const { return mode_; }
    const Trace& trace() const { return trace_; }
    const std::vector<Interval>& intervals() const { return intervals_.latest(); }
    std::vector<Unchecked> unchecked() const;
    const std::optional<Error>& fault() const { return fault_; } ///< The first one.
    const std::optional<Error>& refusal() const { return refusal_; }

    /// As it was measured before the light last came on.
    std::optional<double> refresh_hz() const { return clock_verdict_.refresh_hz; }
    bool clock_is_outside() const {
        return clock_verdict_.problem && clock_verdict_.problem->exit() == Exit::outside_datasheet;
    }

    /// How often an application has stopped the signal without the backlight's lead.
    int sudden_blanks() const { return sudden_blanks_; }

    /// How long a commit may take before the display counts as dead.
    Duration frame_timeout() const;

private:
    // sequencer.cpp: the lists.
    TimePoint now() const { return board_.clock->now(); }
    std::size_t next_down() const { return plan_.down + progress_.lowered; }
    bool is_on(std::size_t action) const { return progress_.on[plan_.actions[action].slot]; }
    void descend_to(std::size_t floor);
    TimePoint rules_allow(std::size_t action) const;
    TimePoint raise_due();
    TimePoint lower_due();
    void raise();
    void lower();
    bool applies(std::size_t action) const;
    void undo(std::size_t index);
    void take(std::size_t index);
    bool apply(const Action& action);
    void apply_now(const Action& action); ///< Outside the lists. A failure powers down.
    void take_by_hand(const Action& action);
    void keep_quiet_after(const Action& action, TimePoint done);
    void step_failed(const Error& error);

    // sequencer_signal.cpp: the signal, and what hangs on it.
    void start_signal();
    bool first_frame_arrived();
    void stop_signal();
    void notice_loss();
    void lose_signal();
    TimePoint signal_may_start();
    TimePoint signal_may_stop();
    TimePoint await_signal();
    TimePoint clock_checked();
    TimePoint supply_settled();
    KernelSupply::State look_at_supply();

    const Panel& panel_;
    const Plan& plan_;
    Board& board_;
    Progress& progress_;
    DutyRange duty_;
    Trace trace_;
    Intervals intervals_;

    Mode mode_;
    std::optional<Mode> next_mode_;
    std::optional<Mode> last_good_mode_; ///< Set until a new mode has proved itself.
    double level_ = 0;

    bool want_on_ = false;
    bool at_once_ = false;
    std::size_t raised_ = 0;           ///< How many actions of `up` are behind us.
    std::optional<std::size_t> floor_; ///< How far `down` must run before anything may rise.
    std::optional<Error> fault_;
    std::optional<Error> refusal_;

    std::optional<TimePoint> commit_at_; ///< Until the first frame.
    std::optional<ClockCheck> clock_check_;
    ClockCheck::Verdict clock_verdict_;
    bool forced_ = false;

    bool waiting_ = false;             ///< For the application.
    std::optional<TimePoint> lost_at_; ///< Until `down` has caught up with it.
    std::optional<TimePoint> cut_at_;  ///< See Plan::blank_grace.
    bool signal_came_first_ = false;
    int sudden_blanks_ = 0;

    std::optional<bool> supply_on_; ///< The kernel's, at the last look.
    TimePoint supply_looked_at_;
    std::optional<TimePoint> supply_awaited_since_;
};

std::string_view name_of(Sequencer::State state);

} // namespace panelctl
