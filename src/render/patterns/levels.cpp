#include "render/link_bits.hpp"
#include "render/patterns/patterns.hpp"

namespace panelctl::layout {
namespace {

void side_by_side(Canvas& canvas, Rect box, std::initializer_list<Colour> colours,
                  Colour mask = white) {
    for (int i = 0; const Colour colour : colours)
        canvas.fill(box.column(i++, colours.size()), colour & mask);
}

} // namespace

void solid(Canvas& canvas, const Scene&) {
    canvas.fill(canvas.bounds(), white);
}

void bars(Canvas& canvas, const Scene&) {
    side_by_side(canvas, canvas.bounds(), {white, yellow, cyan, green, magenta, red, blue, black});
}

void smpte(Canvas& canvas, const Scene&) {
    constexpr Colour three_quarters = gray(191);
    constexpr Colour minus_i = 0x00214c;
    constexpr Colour plus_q = 0x32006a;
    const Rect all = canvas.bounds();
    const Rect strip = all.row(8, 12);
    const Rect foot = all.below(strip.bottom());
    side_by_side(canvas, all.top(strip.y), {white, yellow, cyan, green, magenta, red, blue},
                 three_quarters);
    side_by_side(canvas, strip, {blue, black, magenta, black, cyan, black, white}, three_quarters);
    side_by_side(canvas, {0, foot.y, foot.column(5, 7).x, foot.height},
                 {minus_i, white, plus_q, black});
    // A panel has no level below black, so these steps are 0, 2 and 4%.
    side_by_side(canvas, foot.column(5, 7), {black, gray(5), gray(10)});
}

void ramps(Canvas& canvas, const Scene& scene) {
    const Colour depth = LinkBits(scene).mask();
    for (int row = 0; const Primary& channel : channels)
        canvas.ramp(canvas.bounds().row(row++, std::size(channels)), {channel.colour & depth});
}

void gray_steps(Canvas& canvas, const Scene& scene) {
    constexpr int steps = 16;
    const int depth = LinkBits(scene).depth();
    const int top = (1 << depth) - 1;
    const Rect all = canvas.bounds();
    // Where three digits and a gap do not fit a step's width, the steps run down the screen.
    const bool across = all.width / steps >= canvas.width_of(3) + 2 * canvas.unit();
    for (int step = 0; step < steps; ++step) {
        const int codes[] = {step, step * top / (steps - 1), top - (steps - 1) + step};
        for (int scale = 0; const int code : codes) {
            const Rect cell = across ? all.row(scale, std::size(codes)).column(step, steps)
                                     : all.column(scale, std::size(codes)).row(step, steps);
            canvas.fill(cell, gray(code << (8 - depth)));
            canvas.text(across ? cell.row(3, 4) : cell, std::to_string(code),
                        code > top / 2 ? black : white);
            ++scale;
        }
    }
}

} // namespace panelctl::layout
