#pragma once

#include "board/wiring.hpp"

namespace panelctl {

/// One operation on the board. Each step of a panel's power sequence becomes one or more of these.
struct Action {
    /// `bus` sets the SPI wires to their idle levels, or to low. `none` only marks a point in time.
    enum class Kind { line, pwm, bus, send, signal, none };

    Kind kind;
    std::string part;     ///< What it acts on, such as "vdd". Also the name of a trace's channel.
    bool on = false;      ///< Whether it switches the part on or off.
    std::size_t slot = 0; ///< The part's index in Plan::parts.
    bool level = true;    ///< What a line is set to when `on`. For a strap, that may be low.
    Payload bytes;        ///< What a `send` sends.

    /// An index in Plan::waits. No SPI command or pulse may follow until that wait has ended, even
    /// if the sequence is interrupted.
    std::optional<std::size_t> wait_after;
};

/// Consecutive actions, by their indices in Plan::actions. `last` is included.
struct ActionRange {
    std::size_t first;
    std::size_t last;

    bool contains(std::size_t index) const { return index >= first && index <= last; }
};

/// A datasheet's limit on the time between two edges.
struct Delay {
    std::string name;  ///< "signal_to_backlight". Empty if it is enforced but not reported.
    std::string label; ///< "t5, signal to backlight"
    Range limit_ms;

    Duration least() const { return from_ms(limit_ms.min.value_or(0)); }
};

/// A delay between two steps of a sequence. The datasheet counts from the end of VDD's rise or
/// fall, but panelctl sees only the GPIO edge that starts it, so the limits include that ramp.
struct Wait {
    Delay delay;
    int frames = 0;   ///< This many frame times are added to the delay's minimum.
    ActionRange from; ///< The step before the wait.
    ActionRange to;   ///< The step after it.

    /// The first action that must not be taken until the wait has ended.
    std::size_t holds_back = 0;

    /// The wait starts at the latest of the actions from this one to `from.last`. After an
    /// interrupted power-up, the step `from` itself may have had nothing to switch off.
    std::size_t counts_from = 0;

    /// The delay with `frames` added in.
    Delay for_frame_time(Duration frame_time) const;
};

/// A panel's power-up and power-down sequences for one board, as one list of actions. It adds the
/// board's transmitter, straps and enable pin. A part that is not wired keeps its actions, so the
/// waits around them are still enforced.
struct Plan {
    static constexpr std::size_t most_slots = limits::straps + limits::named_lines + 8;
    static constexpr std::size_t most_actions = 2 * (limits::steps + most_slots);

    Plan(const Panel& panel, const Wiring& wiring);

    std::vector<Action> actions; ///< The power-up, followed by the power-down.
    std::vector<Wait> waits;
    Strings parts; ///< In the order of a timing diagram.

    // Indices in `actions`.
    std::size_t first_down = 0; ///< Where the power-down begins.
    std::size_t vdd_on = 0;
    std::size_t signal_on = 0;
    ActionRange light_on{}; ///< The backlight's supply, PWM and BLEN.
    ActionRange light_off{};
    std::size_t signal_off = 0;
    std::size_t vdd_off = 0;

    /// From this action on, the panel can take the SPI commands and pulses of the power-down.
    std::size_t accepts_commands_from = 0;

    /// To restart the video signal, the power-down runs up to this action. That is the one after
    /// `signal_off` if the power-up from `signal_on` restores everything, and otherwise the end.
    std::size_t restart_end = 0;

    Delay off_time; ///< How long VDD must stay off.

    /// How long VDD stays on after an application has stopped the video signal. Unset: for ever.
    std::optional<Duration> vdd_hold_when_blanked;

    std::size_t slot_of(std::string_view part) const;
};

} // namespace panelctl
