#pragma once

#include "cli/command.hpp"

namespace panelctl {

Command import_command();
Command export_command();

inline constexpr Option output_option{"-o,--output", "FILE", "Write there, not to standard output"};

/// Writes `content` where --output says. Without it, to standard output, unless JSON goes there.
void deliver(const Arguments& arguments, std::string_view content);

} // namespace panelctl
