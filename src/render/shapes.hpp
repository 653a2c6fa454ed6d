#pragma once

#include "render/canvas.hpp"
#include "render/font.hpp"
#include "render/kernels_vector.hpp"

#include <bit>
#include <cstdlib>
#include <span>

/// Paints one row of a shape. Shapes are painted in the surface's own format, so `Pixel` is Colour
/// or Rgb565. A `line` is one row of the screen, in cached memory.
namespace panelctl::shapes {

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

/// Copies `count` pixels from `under`, with `ink` in the place of those that are set in `mask`.
template <std::size_t count, class Pixel>
inline void blend(Pixel* out, const Pixel* under, const Pixel* mask, std::uint32_t ink) {
    constexpr std::size_t bytes = std::min<std::size_t>(std::bit_floor(count * sizeof(Pixel)), 16);
    using Lane = std::conditional_t<bytes == 2, std::uint16_t, std::uint32_t>;
    typename simd::Vector<Lane, bytes>::Aligned pixels, inked;
    std::memcpy(&pixels, under, bytes);
    std::memcpy(&inked, mask, bytes);
    pixels ^= (pixels ^ static_cast<Lane>(ink)) & inked;
    std::memcpy(out, &pixels, bytes);
    if constexpr (constexpr std::size_t done = bytes / sizeof(Pixel); done < count)
        blend<count - done>(out + done, under + done, mask + done, ink);
}

/// Paints a row of small text with no branch on its dots, and returns the next row that differs.
/// Each letter's whole cell is written, so the row before needs no wiping.
template <int scale, class Pixel>
inline int stencil(const Text& text, Rect box, int y, Pixel* line, const Pixel* clean,
                   std::uint32_t ink) {
    constexpr int width = font::width * scale;
    static constexpr auto masks = [] {
        std::array<std::array<Pixel, std::bit_ceil<unsigned>(width)>, 1 << font::width> all{};
        for (std::size_t dots = 0; dots < all.size(); ++dots)
            for (int x = 0; x < width; ++x)
                all[dots][x] = dots >> x / scale & 1 ? ~Pixel{} : 0;
        return all;
    }();
    const int row = (y - box.y) / scale;
    const auto& dots_of = font::glyphs[row];
    for (std::size_t x = box.x; const unsigned char character : text.characters) {
        blend<width>(line + x, clean + x, masks[dots_of[character]].data(), ink);
        x += font::advance * scale;
    }
    return box.y + (row + 1) * scale;
}

template <class Pixel>
void repeat(const std::vector<Colour>& colours, std::span<Pixel> out, const Kernels& kernels) {
    std::size_t done = std::min(colours.size(), out.size());
    kernels.put<Pixel>(out.data(), colours.data(), done);
    for (; done < out.size(); done *= 2)
        std::copy_n(out.begin(), std::min(done, out.size() - done), out.begin() + done);
}

/// `scratch` has room for a row of colours.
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
        repeat(odd_row && !tile.odd.empty() ? tile.odd : tile.even, out, kernels);
    }
}

/// Paints one mark, row by row from the top. `clean` is the line without any marks.
template <class Pixel>
class Pen {
public:
    using Line = std::span<Pixel>;

    explicit Pen(const Mark* mark) : mark_(mark), ink_(fill_word<Pixel>(mark->colour)) {}

    /// Paints what the mark has in row `y`. Returns the next row in which it may look different.
    int paint(int y, Line line, const Pixel* clean) {
        if (const auto* ring = std::get_if<Ring>(&mark_->figure))
            good_until_ = paint(*ring, y, line);
        else if (const auto* text = std::get_if<Text>(&mark_->figure))
            good_until_ = paint(*text, y, line, clean);
        else
            good_until_ = paint(std::get<Crosshair>(mark_->figure), y, line);
        return good_until_;
    }

    /// Undoes the last row's paint, unless painting row `y` will cover all of it.
    void wipe(int y, Line line, const Pixel* clean) const {
        if (y < good_until_)
            return;
        for (const auto [from, count] : painted_) {
            if (count == 0)
                return;
            // Most runs are short. Wiping too much does no harm, since every pen then paints again.
            if (count <= 8 && from + 8U <= line.size())
                std::memcpy(line.data() + from, clean + from, 8 * sizeof(Pixel));
            else
                std::copy_n(clean + from, count, line.data() + from);
        }
    }

private:
    struct Run {
        int from = 0;
        int count = 0;
    };

    int paint(const Text& text, int y, Line line, const Pixel* clean) {
        const Rect box = mark_->box;
        const int scale = text.scale;
        // Text weighs most on small screens.
        if (scale == 1)
            return stencil<1>(text, box, y, line.data(), clean, ink_);
        if (scale == 2)
            return stencil<2>(text, box, y, line.data(), clean, ink_);

        const int row = (y - box.y) / scale;
        const auto& dots_of = font::glyphs[row];
        const Pixel ink = ink_;
        Pixel* cell = &line[box.x];
        for (const unsigned char character : text.characters) {
            for (unsigned dots = dots_of[character]; dots != 0; dots &= dots - 1)
                stroke(cell + std::countr_zero(dots) * scale, scale, ink);
            cell += font::advance * scale;
        }
        painted_[0] = {box.x, box.width};
        return box.y + (row + 1) * scale;
    }

    int paint(const Ring& ring, int y, Line line) {
        const Ring::Row row = ring.rows[y - mark_->box.y];
        const Pixel ink = ink_;
        painted_[0] = {row.left, row.count};
        painted_[1] = {row.right, row.count};
        stroke(line.data() + row.left, row.count, ink);
        stroke(line.data() + row.right, row.count, ink);
        return y + row.alike;
    }

    int paint(const Crosshair& crosshair, int y, Line line) {
        const auto clamped = [line](int x) { return std::clamp<int>(x, 0, line.size()); };
        const auto contrast = [&](int from, int to) {
            for (int x = clamped(from); x < clamped(to); ++x) {
                const Colour under = std::is_same_v<Pixel, Colour> ? line[x] : from_rgb565(line[x]);
                const int luma =
                    3 * (under >> 16 & 0xff) + 6 * (under >> 8 & 0xff) + (under & 0xff);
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
        painted_[0] = {clamped(box.x), clamped(box.right()) - clamped(box.x)};
        return y + 1;
    }

    const Mark* mark_;
    std::uint32_t ink_;
    Run painted_[2];
    int good_until_ = 0;
};

} // namespace panelctl::shapes
