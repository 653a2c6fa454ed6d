#pragma once

#include "base/limits.hpp"
#include "board/wiring.hpp"

namespace panelctl {

/// One thing done to the board. A step of a panel's list is one or more of these.
struct Action {
    enum class Kind { line, pwm, bus, send, signal, none };

    Kind kind;
    std::string part; ///< Its channel in a trace.
    bool on = false;
    std::size_t slot = 0; ///< The same for all actions on one part.
    bool level = true;    ///< What a line is set to when `on`. A strap's may be low.
    Payload bytes;

    /// In Plan::rules. No command or pulse may follow before it ends, even in a list cut short.
    std::optional<std::size_t> wait;
};

/// Some actions in a row, by their indices.
struct Span {
    std::size_t first;
    std::size_t last;

    bool has(std::size_t index) const { return index >= first && index <= last; }
};

/// A limit on the time between two edges.
struct Delay {
    std::string name;  ///< "signal_to_backlight". Empty for one that is kept but not reported.
    std::string label; ///< "t5, signal to backlight"
    Range limit_ms;

    Duration least() const { return from_ms(limit_ms.min.value_or(0)); }
};

/// A wait of a list. The datasheet counts from the ends of VDD's ramps, and we see only the line
/// that starts them, so the ramps are added in.
struct Wait {
    Delay delay;
    int frames = 0; ///< On top of the delay's minimum.
    Span from;      ///< The step before it.
    Span to;        ///< The step after it.

    /// The first action that it holds back.
    std::size_t gate = 0;

    /// It counts from the latest action from here to the end of `from`: on the way down from half
    /// way up, the step just before it may have had nothing to undo.
    std::size_t since = 0;

    Delay in(Duration frame_time) const;
};

/// A panel's sequence as it applies on one board: its two lists end to end, with what the board
/// adds to them. What is not wired keeps its place, so its waits are kept too.
struct Plan {
    static constexpr std::size_t most_slots = limits::straps + limits::named_lines + 8;
    static constexpr std::size_t most_actions = 2 * (limits::steps + most_slots);

    Plan(const Panel& panel, const Wiring& wiring);

    std::vector<Action> actions;
    std::vector<Wait> rules;
    Strings parts; ///< By slot, in the order of a timing diagram.

    // Places in `actions`.
    std::size_t down = 0; ///< Where the second list begins.
    std::size_t vdd_on = 0;
    std::size_t signal_on = 0;
    Span light_on{};
    Span light_off{};
    std::size_t signal_off = 0;
    std::size_t vdd_off = 0;

    /// From this action on, the panel can take the commands and pulses of `down`.
    std::size_t listens_from = 0;

    /// How far down to go to restart the signal: just past `signal_off` if `up` from `signal_on`
    /// restores all that this undoes, and otherwise to the end.
    std::size_t restart_floor = 0;

    Delay off_time;

    /// How long VDD stays on after an application has stopped the signal, if not for good.
    std::optional<Duration> blank_grace;

    std::size_t slot_of(std::string_view part) const;
};

} // namespace panelctl
