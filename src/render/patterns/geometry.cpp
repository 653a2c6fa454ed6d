#include "render/link_bits.hpp"
#include "render/patterns/patterns.hpp"

#include <fmt/core.h>

namespace panelctl::layout {
namespace {

/// The outermost pixels, with a stair of dashes on each edge. Each dash lies one pixel further in,
/// so the dashes that are missing count the pixels that are lost.
void border(Canvas& canvas) {
    const Rect all = canvas.bounds();
    const int dash = 3 * canvas.unit();
    for (int step = 0; step <= 5; ++step) {
        const int along = (2 * step - 7) * dash;
        const Rect across = step == 0 ? all : Rect{all.centre_x() + along, 0, dash, 0};
        const Rect down = step == 0 ? all : Rect{0, all.centre_y() + along, 0, dash};
        canvas.fill({step, down.y, 1, down.height}, yellow);
        canvas.fill({all.width - 1 - step, down.y, 1, down.height}, cyan);
        canvas.fill({across.x, step, across.width, 1}, white);
        canvas.fill({across.x, all.height - 1 - step, across.width, 1}, magenta);
    }
}

} // namespace

void card(Canvas& canvas, const Scene& scene) {
    const Rect all = canvas.bounds();
    const Rect inside = all.inset(1);
    const int unit = canvas.unit();
    const int line = canvas.line_height();
    const Mode& mode = scene.mode;

    canvas.fill({4 * unit, 4 * unit, 9 * unit, 9 * unit}, white);
    canvas.text(Rect{16 * unit, 4 * unit, std::min(48 * unit, all.width - 17 * unit), 9 * unit},
                "TOP LEFT");
    canvas.ring(all.centre_x(), all.centre_y(), std::min(all.width, all.height) * 15 / 32, white);

    const Rect heading{inside.x, all.centre_y() - 5 * line - line / 2, inside.width, 4 * line};
    if (heading.y > line) {
        canvas.text(heading.row(0, 4), scene.panel.model);
        canvas.text(heading.row(1, 4), fmt::format("{}x{}, {} Hz", mode.h.active, mode.v.active,
                                                   format_number(mode.refresh_hz())));
        canvas.text(heading.row(2, 4), fmt::format("{} MHz, {}x{}", format_number(mode.clock_mhz()),
                                                   mode.h.total(), mode.v.total()));
        canvas.text(heading.row(3, 4), scene.panel.link.describe());
    }

    const Colour depth = LinkBits(scene).mask();
    const Rect ramps{all.width / 20, all.height * 9 / 20, all.width * 9 / 10, all.height * 7 / 20};
    for (int i = 0; i < 4; ++i) {
        const Rect row = ramps.row(i, 4);
        canvas.ramp(row, {channels[i].colour & depth});
        if (row.height >= line)
            canvas.label(row, channels[i].name);
    }
    border(canvas);
}

void grid(Canvas& canvas, const Scene&) {
    const Rect all = canvas.bounds();
    const int pitch = std::max(4, std::min(all.width, all.height) / 12);
    // Counted from the middle, so that the cells cut by opposite edges are equal.
    const int left = all.centre_x() % pitch;
    canvas.tile({left, 0, all.width, all.height}, {stripes(white, 1, black, pitch - 1)});
    for (int y = all.centre_y() % pitch; y < all.height; y += pitch)
        canvas.fill({0, y, all.width, 1}, white);
    for (const Rect edge : {all.top(1), all.below(all.height - 1), Rect{0, 0, 1, all.height},
                            Rect{all.width - 1, 0, 1, all.height}})
        canvas.fill(edge, white);
}

void motion(Canvas& canvas, const Scene& scene) {
    const Rect all = canvas.bounds();
    const int width = std::max(1, all.width / 20);
    const int x = scene.frame % all.width * (2 * canvas.unit()) % all.width;
    canvas.fill({x, 0, width, all.height}, white);
    canvas.fill({x - all.width, 0, width, all.height}, white);

    const Rect counters =
        all.below(all.height - 4 * canvas.line_height()).top(3 * canvas.line_height());
    canvas.label(counters.row(0, 2), fmt::format("frame {}", scene.frame));
    canvas.label(counters.row(1, 2), fmt::format("missed {}", scene.missed));
}

} // namespace panelctl::layout
