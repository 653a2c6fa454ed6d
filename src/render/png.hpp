#pragma once

#include "render/image.hpp"

#include <string>

namespace panelctl {

namespace limits {

// The largest file and the largest picture fit in 256 MB together.
constexpr std::size_t png_bytes = 32 << 20;
constexpr std::uint32_t png_side = 16384;
constexpr std::uint32_t png_pixels = 40'000'000;

} // namespace limits

std::string encode_png(const Image& image);

/// Takes any colour type, depth and interlace. What is transparent comes out black. Gamma and
/// colour profiles are ignored, so that the file's codes are the ones that reach the panel.
/// Throws bad input that starts with `name`.
Image decode_png(std::string_view bytes, std::string_view name);

} // namespace panelctl
