#include "render/canvas.hpp"

#include "render/font.hpp"

namespace panelctl {

static_assert(limits::active_pixels <= Ramp::most_pixels);
static_assert(limits::active_pixels <= INT16_MAX);

namespace {

/// Half of a circle's width, row by row from its middle outwards.
class HalfChord {
public:
    explicit HalfChord(int radius) : length_(radius) {}

    int next() {
        for (; length_ > 0 && excess_ > 0; --length_)
            excess_ -= 2 * (length_ - 1);
        excess_ += 2 * ++rise_;
        return length_;
    }

private:
    int length_;
    int rise_ = 0;
    /// A pixel is within the circle if its centre is. For the row's last, this is its squared
    /// distance less the squared radius, rounded up.
    int excess_ = 1 - length_;
};

Ring ring_around(int x, int radius, int thickness) {
    std::vector<Ring::Row> rows(2 * radius);
    HalfChord outside(radius);
    HalfChord inside(std::max(0, radius - thickness));
    for (int rise = 0; rise < radius; ++rise) {
        const int outer = outside.next();
        const int inner = inside.next();
        for (Ring::Row* row : {&rows[radius - 1 - rise], &rows[radius + rise]}) {
            row->left = x - outer;
            row->right = x + inner;
            row->count = outer - inner;
        }
    }
    // Towards its sides a circle is nearly upright, and rows repeat.
    for (int y = 2 * radius - 1, alike = 1; y >= 0; --y) {
        rows[y].alike = alike;
        const bool same =
            y > 0 && rows[y - 1].left == rows[y].left && rows[y - 1].right == rows[y].right;
        alike = same ? alike + 1 : 1;
    }
    return {std::move(rows)};
}

} // namespace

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
    if (x < radius || x + radius > bounds_.width)
        return;
    marks_.emplace_back(Rect{x, y, 0, 0}.inset(-radius), ring_around(x, radius, unit_), colour);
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
                     font::height_of(characters) * scale};
    marks_.emplace_back(place, Text{std::move(characters), scale}, colour);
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
