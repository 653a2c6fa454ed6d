#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace panelctl::font {

constexpr int width = 5;
constexpr int advance = 6;
constexpr int capital_height = 7;
constexpr int height = 9; ///< With descenders.

/// By row, then by character. Bit 0 is the leftmost dot. All but printable ASCII shows as "?".
using Glyphs = std::array<std::array<std::uint8_t, 256>, height>;
extern const Glyphs glyphs;

} // namespace panelctl::font
