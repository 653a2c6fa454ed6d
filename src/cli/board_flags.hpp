#pragma once

#include "board/wiring.hpp"
#include "cli/command.hpp"

namespace panelctl {

inline constexpr Option board_option{"--board", "FILE",
                                     "The board file (default /etc/panelctl/board.toml)"};
inline constexpr Option pwm_frequency_option{
    "--pwm-frequency", "HZ",
    "The backlight's PWM frequency (default 1000, if the panel allows it)"};

/// --board and the flags that override it.
Options board_options();

/// Only what the command line gives: --board and the flags.
Wiring wiring_from_flags(const Arguments& arguments);

/// The board file, if there is one, with the flags applied.
Wiring requested_wiring(const Arguments& arguments);

/// `wiring` with --mapping applied.
Wiring with_mapping_flag(Wiring wiring, const Panel& panel, const Arguments& arguments);

} // namespace panelctl
