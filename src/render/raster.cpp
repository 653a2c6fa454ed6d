
#include "render/shapes.hpp"

#include <memory>

namespace panelctl {
namespace {

using shapes::Pen;

/// A row's worth of scratch memory that starts on a cache line.
template <class Pixel>
class LineBuffer {
public:
    explicit LineBuffer(std::size_t width)
        : storage_(std::make_unique_for_overwrite<Pixel[]>(width + slack)) {
        void* start = storage_.get();
        std::size_t space = (width + slack) * sizeof(Pixel);
        std::align(slack * sizeof(Pixel), width * sizeof(Pixel), start, space);
        line_ = {static_cast<Pixel*>(start), width};
    }

    std::span<Pixel> line() const { return line_; }
    Pixel* data() const { return line_.data(); }

private:
    static constexpr std::size_t slack = 64 / sizeof(Pixel);

    std::unique_ptr<Pixel[]> storage_;
    std::span<Pixel> line_;
};

/// Works down the screen in bands: runs of rows in which no shape starts or ends.
template <class Pixel>
class Rasteriser {
public:
    Rasteriser(const Canvas& canvas, const Image* picture, const Surface& surface,
               const Kernels& kernels)
        : canvas_(canvas), picture_(picture), surface_(surface), kernels_(kernels),
          even_(surface.width), odd_(surface.width), marked_(surface.width),
          scratch_(surface.width) {
        areas_.reserve(canvas.areas().size());
        pens_.reserve(canvas.marks().size());
    }

    void run() {
        int areas_end = 0;
        int marks_end = 0;
        for (int y = 0; y < surface_.height;) {
            if (y == areas_end) {
                areas_end = select(canvas_.areas(), y, areas_);
                areas_painted_ = false;
            }
            if (y == marks_end)
                marks_end = select(canvas_.marks(), y, pens_);
            const int end = std::min(areas_end, marks_end);
            if (picture_)
                picture_rows(y, end);
            else if (const Colour* colour = plain_colour())
                fill_rows(*colour, y, end);
            else
                paint_rows(y, end);
            y = end;
        }
    }

private:
    /// Finds the shapes that cross row `y`, and returns the next row where that set changes.
    template <class Shape, class Found>
    int select(const std::vector<Shape>& shapes, int y, std::vector<Found>& found) const {
        int end = surface_.height;
        found.clear();
        for (const Shape& shape : shapes) {
            if (shape.box.y > y) {
                end = std::min(end, shape.box.y);
            } else if (shape.box.bottom() > y) {
                end = std::min(end, shape.box.bottom());
                found.emplace_back(&shape);
            }
        }
        return end;
    }

    /// The band's colour, if it has only one.
    const Colour* plain_colour() const {
        if (!pens_.empty())
            return nullptr;
        if (areas_.empty())
            return &black;
        const Area& top = *areas_.back();
        return top.box.width == surface_.width ? std::get_if<Colour>(&top.paint) : nullptr;
    }

    void fill_rows(Colour colour, int y, int end) const {
        const std::uint32_t word = fill_word<Pixel>(colour);
        if (is_packed())
            return kernels_.fill(surface_.row(y), word, surface_.pitch * (end - y));
        for (; y < end; ++y)
            kernels_.fill(surface_.row(y), word, surface_.row_bytes());
    }

    void paint_rows(int y, int end) {
        const bool alternates = std::ranges::any_of(areas_, [](const Area* area) {
            const Tile* tile = std::get_if<Tile>(&area->paint);
            return tile && !tile->odd.empty();
        });
        if (!std::exchange(areas_painted_, true)) {
            paint_areas(even_.line(), false);
            if (alternates)
                paint_areas(odd_.line(), true);
        }

        const std::span<Pixel> marked = marked_.line();
        const Pixel* under_marks = nullptr;
        while (y < end) {
            const Pixel* row = (alternates && y % 2 ? odd_ : even_).data();
            int next = alternates ? y + 1 : end;
            if (!pens_.empty()) {
                // A circle changes a few pixels in each of many rows: undo only those.
                if (std::exchange(under_marks, row) == row)
                    for (const Pen<Pixel>& pen : pens_)
                        pen.wipe(y, marked, row);
                else
                    kernels_.copy(marked.data(), row, marked.size_bytes());
                for (Pen<Pixel>& pen : pens_)
                    next = std::min(next, pen.paint(y, marked, row));
                row = marked.data();
            }
            copy_rows(row, y, next);
            y = next;
        }
    }

    void paint_areas(std::span<Pixel> line, bool odd_row) const {
        kernels_.fill(line.data(), black, line.size_bytes());
        for (const Area* area : areas_)
            shapes::paint(*area, odd_row, line, scratch_.data(), kernels_);
    }

    void picture_rows(int y, int end) {
        const std::size_t width = surface_.width;
        if (pens_.empty() && is_packed())
            return kernels_.put<Pixel>(surface_.row(y), picture_->row(y), width * (end - y));
        for (; y < end; ++y) {
            if (pens_.empty()) {
                kernels_.put<Pixel>(surface_.row(y), picture_->row(y), width);
                continue;
            }
            kernels_.put<Pixel>(marked_.data(), picture_->row(y), width);
            for (Pen<Pixel>& pen : pens_)
                pen.paint(y, marked_.line(), marked_.data());
            copy_rows(marked_.data(), y, y + 1);
        }
    }

    void copy_rows(const Pixel* row, int y, int end) const {
        const auto copy = kernels_.copy;
        const Surface surface = surface_;
        for (; y < end; ++y)
            copy(surface.row(y), row, surface.width * sizeof(Pixel));
    }

    bool is_packed() const { return surface_.pitch == surface_.row_bytes(); }

    const Canvas& canvas_;
    const Image* picture_;
    const Surface& surface_;
    const Kernels& kernels_;
    std::vector<const Area*> areas_; ///< Of the current band.
    std::vector<Pen<Pixel>> pens_;
    bool areas_painted_ = false;
    LineBuffer<Pixel> even_; ///< The band's areas.
    LineBuffer<Pixel> odd_;
    LineBuffer<Pixel> marked_;
    LineBuffer<Colour> scratch_;
};

} // namespace

void rasterise(const Canvas& canvas, const Image* picture, const Surface& surface,
               const Kernels& kernels) {
    if (surface.format == PixelFormat::rgb565)
        Rasteriser<Rgb565>(canvas, picture, surface, kernels).run();
    else
        Rasteriser<Colour>(canvas, picture, surface, kernels).run();
}

} // namespace panelctl
