#pragma once

#include "base/c/program.hpp"

#include <optional>

namespace panelctl {

/// One thing that init code does.
struct InitAction {
    enum class Kind {
        command, ///< Its value is -1 if it cannot be read, and then an unreadable action follows.
        data,
        wait,       ///< In ms. A text says what was assumed about it.
        reset,      ///< The value is the pin's level.
        supply,     ///< Switches a regulator. The value is 2 if it switches several.
        skipped,    ///< A statement that is not understood, but shows no sign of sending.
        unreadable, ///< It may send, and the text says why its bytes are not known.
        warning,
    };

    Kind kind;
    const Token* where;
    double value = 0;
    std::string text;
    bool own_select = false; ///< The word is sent by itself, not in one transfer with its command.
};

/// What one function or one table does.
struct InitRun {
    std::string_view name; ///< Empty for the statements outside any function.
    std::vector<InitAction> actions;
    std::set<std::string_view> used; ///< The functions and tables that it went through.
};

/// By file and line: the undefined macro on which an #if made that line depend.
using UndecidedLines = std::map<std::pair<const SourceFile*, int>, std::string_view>;

std::string describe_undecided(const UndecidedLines::value_type& line);

/// Follows every function and table of the program. `panel_names` may name the descriptor of one
/// of a Linux driver's panels. Throws bad input past the limits.
std::vector<InitRun> run_init_code(const Program& program, const UndecidedLines& undecided,
                                   const Strings& panel_names);

/// Whether these braces hold rows of commands, or 9-bit words.
bool is_init_table(Code braces);

/// `loop_wait_ms` is the delay in the loop that sends the table, if it has one.
std::vector<InitAction> read_init_table(Code braces, std::optional<double> loop_wait_ms);

/// `value`, if it is a byte. Otherwise throws bad input.
double require_byte(std::int64_t value);

} // namespace panelctl
