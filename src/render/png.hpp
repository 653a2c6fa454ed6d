#pragma once

#include "base/limits.hpp"
#include "render/image.hpp"

#include <string>

namespace panelctl {

std::string encode_png(const Image& image);

/// Takes any colour type, depth and interlace. What is transparent comes out black. Gamma and
/// colour profiles are ignored, so that the file's codes are the ones that reach the panel.
/// Throws bad input that starts with `name`.
Image decode_png(std::string_view bytes, std::string_view name);

} // namespace panelctl
