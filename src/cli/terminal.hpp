#pragma once

#include "base/stop_signals.hpp"

#include <termios.h>

#include <optional>
#include <string>

namespace panelctl {

struct Key {
    enum class Code {
        character,
        up,
        down,
        left,
        right,
        page_up,
        page_down,
        enter,
        backspace,
        escape,
        interrupt, ///< Ctrl-C, Ctrl-D, a stop signal or a hang-up.
        other,
    };

    Code code = Code::other;
    char character = 0;
    bool shift = false; ///< With an arrow. Ctrl and Alt count too: not every terminal sends Shift.

    bool is(char c) const { return code == Code::character && character == c; }
};

/// Standard input, read key by key for as long as this lives. Output is left as it is.
class Terminal {
public:
    /// Throws bad input unless standard input is a terminal.
    Terminal();
    Terminal(const Terminal&) = delete;
    ~Terminal();

    /// Flushes standard output, then waits for a key.
    Key read_key();

    /// Whether read_key() would return at once.
    static bool key_waiting();

    /// Prints `prompt` and reads up to Enter. Nothing after Escape or an interrupt.
    std::optional<std::string> read_line(std::string_view prompt);

    /// Once true, read_key() gives only interrupts.
    bool interrupted() const { return interrupted_; }

private:
    std::optional<char> read_byte(int timeout_ms);
    Key read_escape_sequence();

    StopSignals signals_;
    termios saved_{};
    bool interrupted_ = false;
};

} // namespace panelctl
