#pragma once

#include "render/canvas.hpp"

#include <span>

namespace panelctl {

// Shapes are painted in the surface's own format, so `Pixel` is Colour or Rgb565. A `line` is one
// row of the screen, in cached memory.

/// `scratch` has room for a row of colours.
template <class Pixel>
void paint(const Area& area, bool odd_row, std::span<Pixel> line, Colour* scratch,
           const Kernels& kernels);

/// A mark on its way down the screen. `clean` is the line without any marks.
template <class Pixel>
class Pen {
public:
    using Line = std::span<Pixel>;

    explicit Pen(const Mark* mark) : mark_(mark), ink_(fill_word<Pixel>(mark->colour)) {}

    /// Paints what the mark has in row `y`. Returns the next row in which it may look different.
    int paint(int y, Line line, const Pixel* clean);

    /// Undoes the last row's paint, unless painting row `y` will cover all of it.
    void wipe(int y, Line line, const Pixel* clean) const;

private:
    struct Run {
        int from = 0;
        int count = 0;
    };

    int paint(const Text& text, int y, Line line, const Pixel* clean);
    int paint(const Ring& ring, int y, Line line);
    int paint(const Crosshair& crosshair, int y, Line line);

    const Mark* mark_;
    std::uint32_t ink_;
    Run painted_[2];
    int good_until_ = 0;
};

} // namespace panelctl
