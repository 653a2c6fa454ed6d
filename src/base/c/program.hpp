#pragma once

#include "base/c/preprocessor.hpp"

namespace panelctl {

using Code = std::span<const Token>;

/// The index of the bracket that closes the one at `open`. Throws bad input if none does.
std::size_t closing_bracket(Code code, std::size_t open);

/// Whether all of `code` is one pair of brackets, opened by `bracket`, and their contents.
bool is_enclosed(Code code, std::string_view bracket);
Code inside(Code brackets);

/// The pieces between the commas that are outside any brackets.
std::vector<Code> split_at_commas(Code code);

/// The index of an assignment's equals sign. 0 if `code` is no assignment.
std::size_t equals_sign(Code code);

bool starts_declaration(const Token& token);

/// The value of the member `name` between an initialiser's braces. Empty if it is not there.
Code member_value(Code braces, std::string_view name);

bool is_call_at(Code code, std::size_t at);

struct Call {
    const Token* function; ///< Without the object before it: `write` in `lcd.write(1)`.
    std::vector<Code> arguments;

    /// Gives nothing unless all of `code` is one call. A name alone is a call without arguments.
    static std::optional<Call> parse(Code code);
    static std::optional<Call> at(Code code, std::size_t at);
};

struct Statement {
    enum class Kind { simple, label, block, if_else, switch_cases, loop };

    Kind kind = Kind::simple;
    Code all;
    Code head; ///< A condition, a loop's header, a case's value, or a simple statement itself.
    Code body;
    Code otherwise;
};

/// Removes the first statement from `code`. A line's end can stand in for a missing semicolon.
Statement take_statement(Code& code, int depth = 0);

/// A source file, split into its functions and its initialised variables.
class Program {
public:
    /// `matters` tells which tokens must not depend on an #if that the file leaves undecided.
    /// Throws bad input past the limit of tokens.
    Program(Preprocessor& source, bool (*matters)(const Token&));
    Program(const Program&) = delete;

    /// A function's or a variable's braces. Throws bad input if a compiler might see others.
    Code definition(std::string_view name) const;

    /// Follows the part of `a->pointer->b->c` after `pointer`, starting from an initialiser.
    std::optional<Code> member(Code braces, std::string_view pointer, Code path) const;

    /// Functions that call each other can take far longer to follow than to read. This counts the
    /// work, and throws bad input past the limit.
    void spend(Code code, int depth) const;

    /// The statements outside any function count as a function of this name.
    static constexpr std::string_view outside = "the calls outside any function";

    Tokens tokens;
    std::map<std::string_view, Code> functions;
    std::map<std::string_view, Code> variables; ///< Also those within functions.

private:
    Tokens outside_;
    std::set<std::string_view> defined_twice_;
    std::map<std::pair<const SourceFile*, int>, std::string_view> undecided_; ///< A line's macro.
    mutable std::size_t spent_ = 0;
};

} // namespace panelctl
