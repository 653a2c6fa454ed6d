#include "render/font.hpp"
#include "render/link_bits.hpp"
#include "render/patterns/patterns.hpp"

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

/// The model, the mode and the link, in lines that end at row `bottom` and keep inside the circle.
void heading(Canvas& canvas, const Scene& scene, int radius, int bottom) {
    const Rect all = canvas.bounds();
    const int line = canvas.line_height();
    const auto line_up = [&](int count) {
        const int y = bottom - count * line;
        const int reach = radius - 3 * canvas.unit();
        const int rise = all.centre_y() - y;
        const int half = std::sqrt(std::max(0, reach * reach - rise * rise));
        return Rect{all.centre_x() - half, y, 2 * half, line};
    };
    const Mode& mode = scene.mode;
    canvas.text(line_up(1), scene.panel.link.describe());
    canvas.text(line_up(2), fmt::format("{} MHz, {}x{}", format_number(mode.clock_mhz()),
                                        mode.h.total(), mode.v.total()));
    canvas.text(line_up(3), fmt::format("{}x{}, {} Hz", mode.h.active, mode.v.active,
                                        format_number(mode.refresh_hz())));

    std::string model = font::printable(scene.panel.model);
    if (canvas.width_of(model.size()) > line_up(4).width) {
        const std::size_t fits = line_up(5).width / canvas.width_of(1);
        const std::size_t space = model.rfind(' ', fits);
        // At a space, unless that leaves too much for the second line.
        const bool at_space =
            space != std::string::npos && canvas.width_of(model.size() - space) <= line_up(4).width;
        canvas.text(line_up(5), model.substr(0, at_space ? space : fits));
        model.erase(0, at_space ? space + 1 : fits);
    }
    canvas.text(line_up(4), std::move(model));
}

} // namespace

void card(Canvas& canvas, const Scene& scene) {
    const Rect all = canvas.bounds();
    const int unit = canvas.unit();
    canvas.fill({4 * unit, 4 * unit, 9 * unit, 9 * unit}, white);
    canvas.text({16 * unit, 4 * unit, 48 * unit, 9 * unit}, "TOP LEFT");

    // The rest is measured from the circle, so that it crosses no text on a panel of any shape.
    const int radius = std::min(all.width, all.height) * 15 / 32;
    const Rect ramps{all.width / 20, all.centre_y() - radius / 6, all.width * 9 / 10, radius};
    canvas.ring(all.centre_x(), all.centre_y(), radius, white);
    heading(canvas, scene, radius, ramps.y - 3 * unit);
    const Colour depth = LinkBits(scene).mask();
    for (int row = 0; const Primary& channel : channels)
        canvas.ramp(canvas.title(ramps.row(row++, std::size(channels)), channel.name),
                    {channel.colour & depth});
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
    const int height = all.height - canvas.line_height();
    canvas.fill({x, 0, width, height}, white);
    canvas.fill({x - all.width, 0, width, height}, white);
    canvas.text(all.below(height), fmt::format("frame {}, missed {}", scene.frame, scene.missed));
}

} // namespace panelctl::layout
