#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace panelctl::font {

constexpr int width = 5;
constexpr int advance = 6;
constexpr int capital_height = 7;
constexpr int height = 9; ///< With descenders.

constexpr char ellipsis = '\x7f'; ///< Three dots, in the place of ASCII's DEL.

/// `utf8` with one "?" for each character that is not printable ASCII.
std::string printable(std::string_view utf8);

/// By row, then by character. Bit 0 is the leftmost dot. What the font lacks shows as "?".
using Glyphs = std::array<std::array<std::uint8_t, 256>, height>;
extern const Glyphs glyphs;

/// `height` if any of these has a descender, and else `capital_height`.
int height_of(std::string_view characters);

} // namespace panelctl::font
