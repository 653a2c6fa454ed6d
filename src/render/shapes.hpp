#pragma once

#include "render/canvas.hpp"

#include <span>

namespace panelctl {

/// One row of the screen, in cached memory.
using Scanline = std::span<Colour>;

void paint(const Area& area, bool odd_row, Scanline line, const Kernels& kernels);

/// A mark on its way down the screen.
class Pen {
public:
    explicit Pen(const Mark* mark) : mark_(mark) {}

    /// Paints what the mark has in row `y`. Returns the next row in which it may look different.
    int paint(int y, Scanline line);

    /// If the last row's paint is wrong for row `y`, copies `clean` over it.
    void wipe(int y, Scanline line, const Colour* clean) const;

private:
    struct Run {
        int from = 0;
        int to = 0;
    };

    void paint(const Text& text, int y, Scanline line);
    void paint(const Ring& ring, int y, Scanline line);
    void paint(const Crosshair& crosshair, int y, Scanline line);

    const Mark* mark_;
    Run painted_[2];
    int good_until_ = 0;
};

} // namespace panelctl
