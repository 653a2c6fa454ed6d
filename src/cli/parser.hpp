#pragma once

#include "cli/command.hpp"

namespace panelctl {

struct Invocation {
    const Command* command;
    Arguments arguments;
};

/// Throws bad input. Gives nothing once it has answered --help or --version.
std::optional<Invocation> parse_command_line(const std::vector<CommandGroup>& groups,
                                             std::vector<std::string> words);

} // namespace panelctl
