#pragma once

#include "board/board.hpp"
#include "panel/duty.hpp"
#include "power/trace.hpp"

#include <atomic>

namespace panelctl {

/// The power sequence is a ladder: up in this order, down in the reverse. Straps stand above VDD
/// because an input must not be driven high into an unpowered panel.
enum class Rung { transmitter, vdd, straps, signal, backlight_supply, pwm, blen, top };

/// How far up the ladder the panel is. A rung counts as on from before it is raised until after it
/// has been lowered and its time noted. So whenever a process dies, another that shares this can
/// finish the power-down from it.
struct Progress {
    std::atomic<Rung> height = Rung::transmitter; ///< The rungs below this one may be on.
    bool powered = false;                         ///< VDD may have been on since `vdd_off_at`.
    TimePoint dark_at;
    TimePoint signal_off_at;
    TimePoint vdd_off_at;
};

/// Switches a panel on and off within its datasheet. It never sleeps: advance() takes the steps
/// that are due and says when the next one is.
class Sequencer {
public:
    enum class State { off, powering_up, on, powering_down, dark };

    /// Carries on from `progress`, which like `board` must outlive it.
    Sequencer(Board& board, Progress& progress, Delays delays, const DutyRange& duty,
              const Mode& mode, bool keep_history);

    /// Notes what the bootloader or the console left on, to be brought down before anything rises.
    void adopt();

    void power_on(); ///< A power-down that has begun runs to its end first.
    void power_off();
    void darken(); ///< Only the backlight's part of power_off().

    /// Stops the signal and starts it in `mode`, with the light off for as long as the datasheet
    /// wants. If the driver fails at it, the old mode returns and refusal() tells why.
    void retime(const Mode& mode);

    /// `percent` is one that the DutyRange allows. While unlit it is kept for later.
    void set_level(double percent);

    /// Powers down for good.
    void fail(const Error& error);

    TimePoint advance();

    State state() const;
    bool at_rest() const {
        return state() != State::powering_up && state() != State::powering_down;
    }

    /// From the first frame until a power-down begins: the time in which buffers may be flipped.
    bool signal_runs() const { return height() > Rung::signal && !commit_at_ && !floor_; }

    const Mode& mode() const { return mode_; }
    const Trace& trace() const { return trace_; }
    const std::optional<Error>& fault() const { return fault_; } ///< The first one.
    const std::optional<Error>& refusal() const { return refusal_; }

    /// How long a commit may take before the display counts as dead.
    Duration frame_timeout() const;

private:
    Rung height() const { return progress_.height; }
    void descend_to(Rung floor);
    TimePoint raise_due(Rung rung) const;
    TimePoint lower_due(Rung rung) const;
    void raise(Rung rung);
    void lower(Rung rung);
    void stop_signal();
    bool first_frame_arrived();
    void step_failed(const Error& error);

    TimePoint drive(const std::unique_ptr<Line>& line, std::string_view channel, bool active);
    void drive_pwm(double percent);
    void measure(const Delay& delay, std::optional<TimePoint> from, TimePoint to,
                 std::string_view ends_on);

    Board& board_;
    Clock& clock_;
    Progress& progress_;
    Delays delays_;
    DutyRange duty_;
    Trace trace_;

    Mode mode_;
    std::optional<Mode> next_mode_;
    std::optional<Mode> last_good_mode_; ///< Set while a new mode has yet to give a frame.
    double level_ = 0;

    bool want_on_ = false;
    std::optional<Rung> floor_; ///< Where the ladder must get down to before it may rise.
    std::optional<Error> fault_;
    std::optional<Error> refusal_;

    // The starts of intervals that have not ended yet.
    std::optional<TimePoint> vdd_on_at_;
    std::optional<TimePoint> commit_at_; ///< Until the first frame.
    std::optional<TimePoint> light_off_at_;
    std::optional<TimePoint> signal_ended_at_;
    TimePoint first_frame_at_;
};

std::string_view name_of(Sequencer::State state);

} // namespace panelctl
