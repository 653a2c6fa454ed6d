#include "render/canvas.hpp"

#include "base/limits.hpp"
#include "render/font.hpp"

#include <algorithm>

namespace panelctl {

static_assert(limits::active_pixels <= Ramp::most_pixels);

Canvas::Canvas(int width, int height, PixelFormat format)
    : bounds_{0, 0, width, height}, format_(format),
      unit_(std::max(1, std::min(width / 320, height / 240))) {
    // Enough for most patterns, which then never wait for the lists to grow.
    areas_.reserve(64);
    marks_.reserve(64);
}

int Canvas::line_height() const {
    return (font::height + 3) * unit_;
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
    const auto room = [&](int scale) -> std::size_t {
        return (std::max(box.width, 0) + scale) / (font::advance * scale);
    };
    int scale = unit_;
    while (scale > 1 && characters.size() > room(scale))
        --scale;
    characters.resize(std::min(characters.size(), room(scale)));
    if (characters.empty())
        return;
    const int width = (characters.size() * font::advance - 1) * scale;
    // Even dots that start on an even column stay legible if odd and even pixels are swapped.
    const int x = box.x + (box.width - width) / 2;
    const Rect place{scale % 2 == 0 ? x & ~1 : x,
                     box.y + (box.height - font::capital_height * scale) / 2, width,
                     font::height * scale};
    marks_.emplace_back(place, Text{std::move(characters), scale, colour});
}

void Canvas::label(Rect box, std::string characters) {
    const std::size_t before = marks_.size();
    text(box, std::move(characters));
    if (marks_.size() > before) {
        const Rect place = marks_.back().box;
        fill(place.top(place.height - unit_).inset(-2 * unit_), black);
    }
}

Rect Canvas::clip(Rect box) const {
    const int x = std::max(box.x, 0);
    const int y = std::max(box.y, 0);
    return {x, y, std::min(box.right(), bounds_.width) - x,
            std::min(box.bottom(), bounds_.height) - y};
}

} // namespace panelctl
