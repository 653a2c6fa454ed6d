#pragma once

#include "cli/command.hpp"
#include "panel/solver.hpp"

namespace panelctl {

/// --clock, --refresh and the rest, for every command that takes a mode.
Options mode_options();

bool has_mode_flags(const Arguments& arguments);
ModeRequest mode_request(const Arguments& arguments);

/// The panel's typical mode with the flags applied. Not yet checked against the datasheet.
Mode requested_mode(const Panel& panel, const Arguments& arguments);

inline constexpr Option force_option{"--force", nullptr, "Pass a datasheet limit"};

} // namespace panelctl
