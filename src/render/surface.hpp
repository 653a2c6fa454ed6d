#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace panelctl {

using Colour = std::uint32_t; ///< 0x00RRGGBB

enum class PixelFormat { xrgb8888, rgb565 };

inline constexpr PixelFormat pixel_formats[] = {PixelFormat::xrgb8888, PixelFormat::rgb565};

using Rgb565 = std::uint16_t;

constexpr Rgb565 to_rgb565(Colour colour) {
    return (colour >> 8 & 0xf800) | (colour >> 5 & 0x07e0) | (colour >> 3 & 0x001f);
}

/// Repeats the top bits in the missing low ones, as display controllers do, so white stays white.
constexpr Colour from_rgb565(Rgb565 pixel) {
    const Colour red = pixel >> 11;
    const Colour green = pixel >> 5 & 0x3f;
    const Colour blue = pixel & 0x1f;
    return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

/// `Pixel` is Colour or Rgb565.
template <class Pixel>
constexpr Pixel to_pixel(Colour colour) {
    return sizeof(Pixel) == sizeof(Colour) ? colour : to_rgb565(colour);
}

constexpr int bytes_per_pixel(PixelFormat format) {
    return format == PixelFormat::rgb565 ? 2 : 4;
}

constexpr std::string_view name_of(PixelFormat format) {
    return format == PixelFormat::rgb565 ? "rgb565" : "xrgb8888";
}

/// Any other name, such as an empty one, gives the usual format.
constexpr PixelFormat pixel_format_named(std::string_view name) {
    return name == name_of(PixelFormat::rgb565) ? PixelFormat::rgb565 : PixelFormat::xrgb8888;
}

/// Pixels that someone else owns. Each row starts on a multiple of the pixel's size.
struct Surface {
    std::byte* pixels;
    int width;
    int height;
    std::size_t pitch;
    PixelFormat format;

    std::byte* row(int y) const { return pixels + pitch * y; }
    std::size_t row_bytes() const { return std::size_t(width) * bytes_per_pixel(format); }
};

} // namespace panelctl
