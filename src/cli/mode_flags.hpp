#pragma once

#include "cli/command.hpp"
#include "panel/solver.hpp"

namespace panelctl {

/// --clock, --refresh and the rest, for every command that takes a mode.
Options mode_options();

bool has_mode_flags(const Arguments& arguments);

/// `from` with the flags applied. A value with a sign is a step from there.
Mode mode_from_flags(const Panel& panel, const Mode& from, const Arguments& arguments);

/// The panel's typical mode with the flags applied. Prints its rate_warnings(), but does not yet
/// check it against the datasheet.
Mode requested_mode(const Panel& panel, const Arguments& arguments);

inline constexpr Option force_option{"--force", nullptr,
                                     "Continue even if a datasheet limit is exceeded"};

} // namespace panelctl
