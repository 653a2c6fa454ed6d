#pragma once

#include "panel/mode.hpp"
#include "panel/panel.hpp"
#include "render/image.hpp"
#include "render/kernels.hpp"

namespace panelctl {

class Canvas;
struct Scene;

/// One of the built-in test patterns.
struct PatternInfo {
    std::string_view name;
    std::string_view summary;
    void (*lay_out)(Canvas&, const Scene&);
};

std::span<const PatternInfo> patterns();

struct Point {
    int x;
    int y;
};

/// What to show.
struct Pattern {
    std::string name; ///< In lower case: "card", "red", "#ff8000". For a picture, its file's name.
    std::shared_ptr<const Image> image; ///< A picture, exactly the size of the surface.
    std::optional<Point> crosshair;     ///< Points at this pixel without covering it.

    /// Whether each frame differs from the last.
    bool moves() const;
};

/// Takes a pattern's name or a colour, in any letter case. Throws bad input.
Pattern parse_pattern(std::string_view text);

/// The panel and mode that a pattern is laid out for, and the values that it prints.
struct Scene {
    const Panel& panel;
    Mode mode;
    std::string mapping; ///< What the board file says the link sends, or empty.
    std::uint64_t frame = 0;
    std::uint64_t missed = 0;
};

/// Puts the pattern's shapes on `canvas`. For a PNG picture, that is only its crosshair.
void lay_out(const Pattern& pattern, const Scene& scene, Canvas& canvas);

/// Writes each pixel of `surface` once, in order, and reads none.
void draw(const Pattern& pattern, const Scene& scene, const Surface& surface,
          const Kernels& kernels = best_kernels());

/// Turns `image` into what the scene's panel would show with this fault. Throws bad input for an
/// unknown name, or a fault that the panel's link cannot have.
void apply_fault(std::string_view name, const Scene& scene, Image& image);

} // namespace panelctl
