#pragma once

#include "cli/command.hpp"
#include "panel/solver.hpp"

namespace panelctl {

/// --clock, --refresh and the rest, for every command that takes a mode.
Options mode_options();

bool has_mode_flags(const Arguments& arguments);

/// The mode `from`, by default the panel's typical one, with the flags applied. A value with a sign
/// is a step. Prints the mode's rate_warnings(), but does not check it against the datasheet.
Mode requested_mode(const Panel& panel, const Arguments& arguments,
                    const std::optional<Mode>& from = std::nullopt);

inline constexpr Option force_option{"--force", nullptr,
                                     "Continue even if a datasheet limit is exceeded"};

} // namespace panelctl
