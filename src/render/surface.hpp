#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace panelctl {

using Colour = std::uint32_t; ///< 0x00RRGGBB

enum class PixelFormat { xrgb8888, rgb565 };

inline constexpr PixelFormat pixel_formats[] = {PixelFormat::xrgb8888, PixelFormat::rgb565};

constexpr int bytes_per_pixel(PixelFormat format) {
    return format == PixelFormat::rgb565 ? 2 : 4;
}

constexpr std::string_view name_of(PixelFormat format) {
    return format == PixelFormat::rgb565 ? "rgb565" : "xrgb8888";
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
