#include "render/shapes.hpp"

#include "render/font.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

namespace panelctl {
namespace {

/// For runs of a few pixels, where a call to a kernel would cost more than the stores.
template <class Pixel>
inline void stroke(Pixel* out, int count, Pixel colour) {
    const Pixel four[] = {colour, colour, colour, colour};
    if (count >= 4) {
        for (int x = 0; x < count - 4; x += 4)
            std::memcpy(out + x, four, sizeof four);
        std::memcpy(out + count - 4, four, sizeof four);
    } else if (count >= 2) {
        std::memcpy(out, four, sizeof four / 2);
        std::memcpy(out + count - 2, four, sizeof four / 2);
    } else if (count == 1) {
        *out = colour;
    }
}

template <class Pixel>
int clamped(int x, std::span<Pixel> line) {
    return std::min<int>(std::max(x, 0), line.size());
}

/// The square of a circle's width, `half_rise` half pixels from its middle.
int chord_squared(int radius, int half_rise) {
    return std::max(0, 4 * radius * radius - half_rise * half_rise);
}

int half_chord(int radius, int half_rise) {
    return (static_cast<int>(std::sqrt(chord_squared(radius, half_rise))) + 1) / 2;
}

/// Whether half_chord() would give `half`, without waiting for a square root.
bool is_half_chord(int half, int radius, int half_rise) {
    const int squared = chord_squared(radius, half_rise);
    return squared >= (2 * half - 1) * (2 * half - 1) && squared < (2 * half + 1) * (2 * half + 1);
}

template <class Pixel>
void repeat(const std::vector<Colour>& colours, std::span<Pixel> out) {
    std::size_t done = std::min(colours.size(), out.size());
    std::transform(colours.begin(), colours.begin() + done, out.begin(), to_pixel<Pixel>);
    for (; done < out.size(); done *= 2)
        std::copy_n(out.begin(), std::min(done, out.size() - done), out.begin() + done);
}

} // namespace

template <class Pixel>
void paint(const Area& area, bool odd_row, std::span<Pixel> line, Colour* scratch,
           const Kernels& kernels) {
    const std::span<Pixel> out = line.subspan(area.box.x, area.box.width);
    if (const auto* colour = std::get_if<Colour>(&area.paint)) {
        if (out.size() <= 16)
            stroke(out.data(), out.size(), to_pixel<Pixel>(*colour));
        else
            kernels.fill(out.data(), fill_word<Pixel>(*colour), out.size_bytes());
    } else if (const auto* ramp = std::get_if<Ramp>(&area.paint)) {
        if constexpr (std::is_same_v<Pixel, Colour>) {
            kernels.ramp(out.data(), *ramp, out.size());
        } else {
            kernels.ramp(scratch, *ramp, out.size());
            kernels.convert(out.data(), scratch, out.size());
        }
    } else {
        const Tile& tile = std::get<Tile>(area.paint);
        repeat(odd_row && !tile.odd.empty() ? tile.odd : tile.even, out);
    }
}

template <class Pixel>
inline void Pen<Pixel>::paint(const Text& text, int y, Line line) {
    const Rect box = mark_->box;
    const int scale = text.scale;
    const Pixel colour = to_pixel<Pixel>(text.colour);
    const int row = (y - box.y) / scale;
    const auto& dots_of = font::glyphs[row];
    const auto letter = [&](auto dot) {
        Pixel* cell = &line[box.x];
        for (const unsigned char character : text.characters) {
            for (unsigned dots = dots_of[character]; dots != 0; dots &= dots - 1)
                stroke(cell + std::countr_zero(dots) * dot, dot, colour);
            cell += font::advance * dot;
        }
    };
    // Text weighs most on small screens. With a constant size, a dot is a single store.
    if (scale == 1)
        letter(std::integral_constant<int, 1>());
    else if (scale == 2)
        letter(std::integral_constant<int, 2>());
    else
        letter(scale);
    painted_[0] = {box.x, box.right()};
    good_until_ = box.y + (row + 1) * scale;
}

template <class Pixel>
inline void Pen<Pixel>::paint(const Ring& ring, int y, Line line) {
    const Rect box = mark_->box;
    const int radius = box.width / 2;
    const int rise = 2 * (y - box.centre_y()) + 1;
    const int outer = half_chord(radius, rise);
    const int inner = half_chord(radius - ring.thickness, rise);
    const int x = box.centre_x();
    const Run left{clamped(x - outer, line), clamped(x - inner, line)};
    const Run right{clamped(x + inner, line), clamped(x + outer, line)};
    stroke(line.data() + left.from, left.to - left.from, to_pixel<Pixel>(ring.colour));
    stroke(line.data() + right.from, right.to - right.from, to_pixel<Pixel>(ring.colour));
    painted_[0] = left;
    painted_[1] = right;
    // Towards its sides a circle is nearly upright, and rows repeat.
    int same = 1;
    while (is_half_chord(outer, radius, rise + 2 * same) &&
           is_half_chord(inner, radius - ring.thickness, rise + 2 * same))
        ++same;
    good_until_ = y + same;
}

template <class Pixel>
void Pen<Pixel>::paint(const Crosshair& crosshair, int y, Line line) {
    const auto contrast = [line](int from, int to) {
        for (int x = clamped(from, line); x < clamped(to, line); ++x) {
            const Colour pixel = std::is_same_v<Pixel, Colour> ? line[x] : from_rgb565(line[x]);
            const int luma = 3 * (pixel >> 16 & 0xff) + 6 * (pixel >> 8 & 0xff) + (pixel & 0xff);
            line[x] = to_pixel<Pixel>(luma < 1280 ? white : black);
        }
    };
    const Rect box = mark_->box;
    const int x = box.centre_x();
    if (y == box.centre_y()) {
        contrast(box.x, x - crosshair.gap);
        contrast(x + 1 + crosshair.gap, box.right());
    } else if (std::abs(y - box.centre_y()) > crosshair.gap) {
        contrast(x, x + 1);
    }
    painted_[0] = {clamped(box.x, line), clamped(box.right(), line)};
    good_until_ = y + 1;
}

template <class Pixel>
int Pen<Pixel>::paint(int y, Line line) {
    std::visit([&](const auto& figure) { paint(figure, y, line); }, mark_->figure);
    return good_until_;
}

template <class Pixel>
void Pen<Pixel>::wipe(int y, Line line, const Pixel* clean) const {
    if (y < good_until_)
        return;
    for (const auto [from, to] : painted_) {
        // Most runs are short. Wiping too much does no harm, since every pen then paints again.
        if (to - from <= 4 && from + 4U <= line.size())
            std::memcpy(line.data() + from, clean + from, 4 * sizeof(Pixel));
        else
            std::copy(clean + from, clean + to, line.data() + from);
    }
}

template void paint(const Area&, bool, std::span<Colour>, Colour*, const Kernels&);
template void paint(const Area&, bool, std::span<Rgb565>, Colour*, const Kernels&);
template class Pen<Colour>;
template class Pen<Rgb565>;

} // namespace panelctl
