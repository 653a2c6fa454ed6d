#pragma once

#include "board/wiring.hpp"
#include "cli/command.hpp"
#include "panel/solver.hpp"
#include "render/pattern.hpp"

/// The flags that several commands take: for the board, the mode and the picture.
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

/// --clock, --refresh and the rest, for every command that takes a mode.
Options mode_options();

bool has_mode_flags(const Arguments& arguments);

/// The mode `from`, by default the panel's typical one, with the flags applied. A value with a sign
/// is a step. Prints the mode's rate_warnings(), but does not check it against the datasheet.
Mode requested_mode(const Panel& panel, const Arguments& arguments,
                    const std::optional<Mode>& from = std::nullopt);

inline constexpr Option force_option{"--force", nullptr,
                                     "Continue even if a datasheet limit is exceeded"};

inline constexpr Option fit_option{"--fit", nullptr,
                                   "Scale a PNG file to the panel, instead of centring it"};

inline constexpr Option pixel_format_option{"--format", "FORMAT",
                                            "The pixel format: xrgb8888 or rgb565"};

std::optional<PixelFormat> requested_pixel_format(const Arguments& arguments);

/// A pattern, a colour, or a PNG file placed on a panel of this size. Throws bad input.
/// `rotation` is the device tree's: the panel is mounted that many degrees counter-clockwise, so a
/// PNG is turned as far clockwise to stand upright. Patterns are never turned.
///
/// With --handover, a picture that cannot be read gives a warning and black: a missing splash must
/// not keep a product dark.
Pattern load_pattern(const std::string& name_or_png_path, int width, int height,
                     const Arguments& arguments, int rotation = 0);

} // namespace panelctl
