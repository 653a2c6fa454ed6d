#include "render/canvas.hpp"

#include "base/limits.hpp"
#include "render/font.hpp"

#include <algorithm>

namespace panelctl {

static_assert(limits::active_pixels <= Ramp::most_pixels);

Canvas::Canvas(int width, int height, PixelFormat format)
    : bounds_{0, 0, width, height}, format_(format),
      unit_(std::max(1, std::min(width, height) / 240)) {
    // Enough for most patterns, which then never wait for the lists to grow.
    areas_.reserve(64);
    marks_.reserve(64);
}

int Canvas::line_height() const {
    return (font::height + 3) * unit_;
}

int Canvas::width_of(std::size_t characters) const {
    return characters * font::advance * unit_;
}

void Canvas::ring(int x, int y, int radius, Colour colour) {
    marks_.emplace_back(Rect{x, y, 0, 0}.inset(-radius), Ring{unit_, colour});
}

void Canvas::crosshair(int x, int y) {
    if (x < 0 || x >= bounds_.width || y < 0 || y >= bounds_.height)
        return;
    const int reach = 20 * unit_;
    marks_.emplace_back(Rect{x, y, 1, 1}.inset(-reach), Crosshair{3 + unit_});
}

void Canvas::text(Rect box, std::string characters, Colour colour) {
    box = clip(box);
    // The last character needs no space after it.
    const auto width_at = [&](int scale) -> int {
        return (characters.size() * font::advance - 1) * scale;
    };
    if (characters.empty() || box.width < font::width)
        return;
    int scale = unit_;
    while (scale > 1 && width_at(scale) > box.width)
        --scale;
    if (width_at(scale) > box.width) {
        characters.resize((box.width + 1) / font::advance);
        characters.back() = font::ellipsis;
    }
    const int width = width_at(scale);
    // Even dots that start on an even column stay legible if odd and even pixels are swapped.
    const int x = box.x + (box.width - width) / 2;
    const Rect place{scale % 2 == 0 ? x & ~1 : x,
                     box.y + (box.height - font::capital_height * scale) / 2, width,
                     font::height * scale};
    marks_.emplace_back(place, Text{std::move(characters), scale, colour});
}

Rect Canvas::title(Rect box, std::string characters) {
    text(box.top(line_height()), std::move(characters));
    return box.below(line_height() + unit_);
}

Rect Canvas::clip(Rect box) const {
    const int x = std::max(box.x, 0);
    const int y = std::max(box.y, 0);
    return {x, y, std::min(box.right(), bounds_.width) - x,
            std::min(box.bottom(), bounds_.height) - y};
}

} // namespace panelctl
