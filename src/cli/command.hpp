#pragma once

#include "base/error.hpp"
#include "base/strings.hpp"
#include "base/units.hpp"

#include <initializer_list>

namespace panelctl {

/// One flag or operand of a command.
struct Option {
    const char* name;  ///< "--board", "-o,--output", "PANEL", "[OPTIONAL]", or "SEVERAL...".
    const char* value; ///< What a flag takes, such as "FILE". Null for a switch or an operand.
    const char* help;
};

using Options = std::vector<Option>;

Options concat(std::initializer_list<Options> lists);

/// What the user gave, by long name ("--output") or by operand ("VALUE").
class Arguments {
public:
    void set(std::string name, std::string value);

    bool has(std::string_view name) const;
    bool json() const { return has("--json"); } ///< Every command takes it.

    std::optional<std::string> text(std::string_view name) const;
    std::string required(std::string_view name) const;

    /// One of `known`, which are in lower case.
    std::optional<std::string> choice(std::string_view name, const Strings& known) const;
    std::optional<double> number(std::string_view name, const Bounds& bounds) const;
    std::optional<int> integer(std::string_view name, const Bounds& bounds) const;
    std::optional<Duration> duration(std::string_view name, std::chrono::milliseconds least = {},
                                     std::optional<std::chrono::hours> most = {}) const;

    /// Warns once of each argument that the command never read, and that therefore had no effect.
    void warn_of_unread() const;

private:
    std::map<std::string, std::string, std::less<>> values_;
    mutable Strings unread_;
};

/// Whether a number starts with a sign, which makes it a step from the present value.
bool is_step(std::string_view value);

struct Command {
    const char* name;
    const char* summary;
    Options options;
    std::function<Exit(const Arguments&)> run;
};

/// Commands that --help lists under one heading. Each subfolder of cli/ holds one group.
struct CommandGroup {
    const char* heading;
    std::vector<Command> commands;
};

/// Finds the command that `words` name, and fills `arguments`. Returns null after it has printed
/// --help or --version. Throws bad input.
const Command* parse_command_line(const std::vector<CommandGroup>& groups, Strings words,
                                  Arguments& arguments);

inline constexpr Option panel_operand{"PANEL", nullptr,
                                      "A panel's short name, its part number, or a panel file"};

} // namespace panelctl
