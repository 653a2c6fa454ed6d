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

/// A mark on its way down the screen.
template <class Pixel>
class Pen {
public:
    using Line = std::span<Pixel>;

    explicit Pen(const Mark* mark) : mark_(mark) {}

    /// Paints what the mark has in row `y`. Returns the next row in which it may look different.
    int paint(int y, Line line);

    /// If the last row's paint is wrong for row `y`, copies `clean` over it.
    void wipe(int y, Line line, const Pixel* clean) const;

private:
    struct Run {
        int from = 0;
        int to = 0;
    };

    void paint(const Text& text, int y, Line line);
    void paint(const Ring& ring, int y, Line line);
    void paint(const Crosshair& crosshair, int y, Line line);

    const Mark* mark_;
    Run painted_[2];
    int good_until_ = 0;
};

} // namespace panelctl
