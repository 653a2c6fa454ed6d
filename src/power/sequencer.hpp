#pragma once

#include "power/app_signal.hpp"
#include "power/own_signal.hpp"

namespace panelctl {

/// Switches a panel on and off by walking through the actions of its Plan. It never sleeps:
/// advance() takes the actions that are due, and returns the time of the next one.
///
/// It only moves forward, through the power-up or through the power-down, where it skips the parts
/// that are already off. So a failure, a stop, a new mode and a lost video signal need no code
/// paths of their own: each only sets how much of the power-down must run.
class Sequencer {
public:
    enum class State {
        off,
        powering_up,
        on,
        powering_down,
        dark,   ///< The power-down is waiting for an application to stop its video signal.
        blanked ///< The power-up is waiting for an application to start its video signal.
    };

    /// Continues from `progress`. The references must outlive it.
    Sequencer(const Panel& panel, const Plan& plan, Board& board, Progress& progress,
              const DutyRange& duty, const Mode& mode, bool keep_history);

    /// Finds what the bootloader or the console left on. That is powered down before any power-up.
    void adopt();

    /// If a power-down has already stopped the video signal, it runs to its end first.
    void power_on();

    /// If an application owns the video signal, `at_once` stops it, instead of waiting for its end.
    void power_off(bool at_once = true);

    /// Restarts the video signal in `mode`, with as much of the sequences as that needs. If the new
    /// mode fails, the old one is restored and refusal() says why.
    void retime(const Mode& mode);

    /// Whether to light the panel even if its measured clock is outside the datasheet.
    void force_clock(bool force) { own_signal_.force_clock(force); }

    /// While `following`, an application starts and stops the video signal, and panelctl does not.
    void follow(bool following);

    /// Sets the backlight's duty, now or when it is next on. The DutyRange must allow `percent`.
    void set_level(double percent);

    // Manual steps, for a panel that is on and not pausing(). `pin` must be one of its sequence's.
    void send(const Payload& bytes);
    void set_pin(const std::string& pin, bool high);

    /// Whether the panel is on, and the wait after the last manual step has not ended. That wait is
    /// the one that the panel's sequences have after the same step.
    bool pausing() const { return state() == State::on && now() < progress_.no_commands_until; }

    /// Records `error` and powers down. After that, power_on() does nothing.
    void fail(const Error& error);

    TimePoint advance();

    State state() const;
    bool at_rest() const {
        return state() != State::powering_up && state() != State::powering_down;
    }

    /// True from the first frame until a power-down begins. Buffers may be flipped only then.
    bool signal_runs() const {
        return up_done_ > plan_.signal_on && !own_signal_.starting() && !down_until_;
    }

    const Mode& mode() const { return own_signal_.mode(); }
    const Trace& trace() const { return timeline_.trace; }
    const std::vector<Interval>& intervals() const { return timeline_.intervals(); }
    std::vector<Unchecked> unchecked() const;
    const std::optional<Error>& fault() const { return fault_; } ///< The first error, if any.
    const std::optional<Error>& refusal() const { return own_signal_.refusal(); }

    // The clock check's result, from before the backlight last came on.
    std::optional<double> refresh_hz() const { return own_signal_.clock_verdict().refresh_hz; }
    bool clock_is_outside() const { return own_signal_.clock_is_outside(); }

    /// How often an application stopped the video signal before the backlight's delay allowed it.
    int sudden_blanks() const { return app_signal_.sudden_blanks(); }

    /// How long to wait for a frame before giving up on the display.
    Duration frame_timeout() const { return own_signal_.frame_timeout(); }

private:
    TimePoint now() const { return timeline_.now(); }
    std::size_t next_down() const { return plan_.first_down + progress_.down_done; }
    bool is_on(std::size_t action) const { return progress_.on[plan_.actions[action].slot]; }

    void power_down_to(std::size_t end);
    void handle_lost_signal();

    // When the next action may be taken.
    TimePoint waits_end(std::size_t action) const;
    TimePoint next_up_due();
    TimePoint signal_start_due();
    TimePoint next_down_due();

    // Taking actions.
    void step_up();
    void step_down();
    bool applies(std::size_t action) const;
    void take_down_action(std::size_t index);
    void start_signal();
    void stop_signal();
    void take(std::size_t index);
    bool apply(const Action& action);
    void apply_now(const Action& action); ///< Outside the sequences. A failure powers down.
    void take_manually(const Action& action);
    void hold_commands_after(const Action& action, TimePoint done);

    const Panel& panel_;
    const Plan& plan_;
    Board& board_;
    Progress& progress_;
    DutyRange duty_;

    Timeline timeline_;
    SupplyWatch kernel_supply_;
    OwnSignal own_signal_;
    AppSignal app_signal_;

    double level_ = 0; ///< The backlight's duty while it is on, in percent.
    bool want_on_ = false;
    bool stop_app_signal_ = false;          ///< See power_off().
    std::size_t up_done_ = 0;               ///< How many actions of the power-up are done.
    std::optional<std::size_t> down_until_; ///< While set, the power-down runs up to this action.
    std::optional<Error> fault_;
};

std::string_view name_of(Sequencer::State state);

} // namespace panelctl
