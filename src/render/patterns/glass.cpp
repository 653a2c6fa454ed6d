#include "render/patterns/patterns.hpp"

namespace panelctl::layout {
namespace {

/// The level where brightness changes fastest with the cell's voltage, so errors show most.
constexpr Colour middle = gray(128);

} // namespace

void checker(Canvas& canvas, const Scene&) {
    const Rect all = canvas.bounds();
    const int side = (std::min(all.width, all.height) + 5) / 6;
    for (int row = 0; row * side < all.height; ++row) {
        const Colour first = row % 2 ? black : white;
        canvas.tile({0, row * side, all.width, side}, {stripes(first, side, first ^ white, side)});
    }
}

void flicker(Canvas& canvas, const Scene&) {
    // Each field lights only the dots that one inversion scheme drives with the same polarity.
    // Every other dot along a row is red and blue in one pixel, and green in the next.
    constexpr Colour outer = middle & magenta;
    constexpr Colour inner = middle & green;
    const auto field = [&canvas](int index, const char* name, Tile tile) {
        canvas.tile(canvas.title(canvas.bounds().row(index, 3), name), std::move(tile));
    };
    field(0, "dot inversion", {{outer, inner}, {inner, outer}});
    field(1, "line inversion", {{middle}, {black}});
    field(2, "column inversion", {{outer, inner}});
}

void crosstalk(Canvas& canvas, const Scene&) {
    // The boxes share no row and no column, so a shadow has one possible source.
    const Rect all = canvas.bounds();
    canvas.fill(all, middle);
    canvas.fill(all.column(1, 5).row(1, 5), white);
    canvas.fill(all.column(3, 5).row(3, 5), black);
}

void points(Canvas& canvas, const Scene&) {
    constexpr Point quarters[] = {{1, 1}, {3, 1}, {2, 2}, {1, 3}, {3, 3}};
    const Rect all = canvas.bounds();
    const int radius = std::min(all.width, all.height) / 12;
    canvas.fill(all, white);
    for (int number = 1; const Point quarter : quarters) {
        const int x = all.width * quarter.x / 4;
        const int y = all.height * quarter.y / 4;
        canvas.ring(x, y, radius, black);
        canvas.text({x - all.width / 4, y + radius, all.width / 2, canvas.line_height() * 5 / 4},
                    fmt::format("{}: {},{}", number++, x, y), black);
    }
}

} // namespace panelctl::layout
