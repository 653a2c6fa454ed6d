#pragma once

#include "cli/command.hpp"
#include "render/pattern.hpp"

namespace panelctl {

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
