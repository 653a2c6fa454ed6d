#pragma once

#include "render/image.hpp"
#include "render/kernels.hpp"

#include <variant>

namespace panelctl {

constexpr Colour black = 0x000000;
constexpr Colour white = 0xffffff;
constexpr Colour red = 0xff0000;
constexpr Colour green = 0x00ff00;
constexpr Colour blue = 0x0000ff;
constexpr Colour cyan = green | blue;
constexpr Colour magenta = red | blue;
constexpr Colour yellow = red | green;

constexpr Colour gray(int level) {
    return level * 0x010101;
}

struct Rect {
    int x;
    int y;
    int width;
    int height;

    int right() const { return x + width; }
    int bottom() const { return y + height; }
    int centre_x() const { return x + width / 2; }
    int centre_y() const { return y + height / 2; }

    /// Part `index` of `count`. The parts meet exactly, whatever the size.
    Rect column(int index, int count) const {
        const int left = width * index / count;
        return {x + left, y, width * (index + 1) / count - left, height};
    }
    Rect row(int index, int count) const {
        const int top = height * index / count;
        return {x, y + top, width, height * (index + 1) / count - top};
    }

    Rect inset(int by) const { return {x + by, y + by, width - 2 * by, height - 2 * by}; }
    Rect top(int rows) const { return {x, y, width, rows}; }
    Rect below(int rows) const { return {x, y + rows, width, height - rows}; }
};

/// Colours repeated from left to right. Odd rows of the screen may have their own.
struct Tile {
    std::vector<Colour> even;
    std::vector<Colour> odd = {};
};

/// A shape whose rows are all alike.
struct Area {
    template <class Paint>
    Area(Rect where, Paint what) : box(where), paint(std::move(what)) {}

    Rect box;
    std::variant<Colour, Ramp, Tile> paint;
};

struct Text {
    std::string characters;
    int scale;
};

struct Ring {
    /// Two runs of `count` pixels.
    struct Row {
        std::int16_t left;
        std::int16_t right;
        std::int16_t count;
        std::int16_t alike; ///< Rows from this one down that are the same.
    };

    std::vector<Row> rows;
};

/// Four arms that stop `gap` pixels short of the middle of the box.
struct Crosshair {
    int gap;
};

/// A shape that changes from row to row. Marks lie over all areas.
struct Mark {
    template <class Figure>
    Mark(Rect where, Figure what, Colour ink = white)
        : box(where), colour(ink), figure(std::move(what)) {}

    Rect box;
    Colour colour; ///< A crosshair picks its own.
    std::variant<Text, Ring, Crosshair> figure;
};

/// A picture as a list of shapes on black, later ones on top. Shapes may reach past its edges.
/// Nothing is painted until the list is whole, because a frame buffer is written only once.
class Canvas {
public:
    Canvas(int width, int height, PixelFormat format);

    Rect bounds() const { return bounds_; }
    PixelFormat format() const { return format_; }

    /// The size of a dot of text. From 240x240 up, the canvas is at least that many dots each way.
    int unit() const { return unit_; }
    int line_height() const;                    ///< Of text, with space above and below.
    int width_of(std::size_t characters) const; ///< At full size, with a dot's space after them.

    void fill(Rect box, Colour colour) { add(box, colour); }
    void ramp(Rect box, Ramp ramp) { add(box, ramp); }
    void tile(Rect box, Tile tile) { add(box, std::move(tile)); }
    void ring(int x, int y, int radius, Colour colour); ///< Left out if it passes either side.
    void crosshair(int x, int y);

    /// One line in the middle of `box`. If it is too wide it is made smaller, and at last cut
    /// short with an ellipsis, so that "102" is never read as "10".
    void text(Rect box, std::string characters, Colour colour = white);

    /// Writes a line at the top of `box`, and returns the room under it.
    Rect title(Rect box, std::string characters);

    const std::vector<Area>& areas() const { return areas_; }
    const std::vector<Mark>& marks() const { return marks_; }

private:
    template <class Paint>
    void add(Rect box, Paint paint) {
        box = clip(box);
        if (box.width > 0 && box.height > 0)
            areas_.emplace_back(box, std::move(paint));
    }

    Rect clip(Rect box) const;

    Rect bounds_;
    PixelFormat format_;
    int unit_;
    std::vector<Area> areas_;
    std::vector<Mark> marks_;
};

/// Paints `canvas` into a surface of the same size. With a `picture`, also of that size, the
/// canvas's marks go over the picture and its areas are left out.
///
/// A frame buffer is write-combined on most boards: reading it, or going back over it, is many
/// times slower than one pass of stores. So each distinct row is put together in cached memory,
/// and then copied out as often as it repeats.
void rasterise(const Canvas& canvas, const Image* picture, const Surface& surface,
               const Kernels& kernels);

} // namespace panelctl
