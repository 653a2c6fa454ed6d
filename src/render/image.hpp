#pragma once

#include "base/limits.hpp"
#include "render/surface.hpp"

namespace panelctl {

/// A picture in ordinary memory.
struct Image {
    int width;
    int height;
    std::vector<Colour> pixels;

    static Image black(int width, int height);

    Colour* row(int y) { return pixels.data() + std::size_t(width) * y; }
    const Colour* row(int y) const { return pixels.data() + std::size_t(width) * y; }
    Surface surface(); ///< For drawing into it.

    bool operator==(const Image&) const = default;
};

/// For snapshots only: reading a real frame buffer is very slow.
Image read_back(const Surface& surface);

/// `image` in the middle of a black picture of this size. What does not fit is cut off.
Image centred(const Image& image, int width, int height);

/// The same, but first scaled to the largest size that fits, keeping its shape.
Image fitted(const Image& image, int width, int height);

/// `degrees` is 0, 90, 180 or 270.
Image turned_clockwise(Image image, int degrees);

std::string encode_png(const Image& image);

/// Takes any colour type, depth and interlace. What is transparent comes out black. Gamma and
/// colour profiles are ignored, so that the file's codes are the ones that reach the panel.
/// Throws bad input that starts with `name`.
Image decode_png(std::string_view bytes, std::string_view name);

} // namespace panelctl
