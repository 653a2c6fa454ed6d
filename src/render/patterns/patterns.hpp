#pragma once

#include "render/canvas.hpp"
#include "render/pattern.hpp"

/// Each function lays out the pattern of its name. panelctl-patterns(7) says how to read them.
namespace panelctl::layout {

// geometry.cpp: where the picture lies, and when.
void card(Canvas& canvas, const Scene& scene);
void grid(Canvas& canvas, const Scene& scene);
void motion(Canvas& canvas, const Scene& scene);

// link.cpp: what happens to the bits on their way.
void mapping(Canvas& canvas, const Scene& scene);
void bits(Canvas& canvas, const Scene& scene);
void transitions(Canvas& canvas, const Scene& scene);
void odd_even(Canvas& canvas, const Scene& scene);

// levels.cpp: colours and grays.
void solid(Canvas& canvas, const Scene& scene);
void bars(Canvas& canvas, const Scene& scene);
void smpte(Canvas& canvas, const Scene& scene);
void ramps(Canvas& canvas, const Scene& scene);
void gray_steps(Canvas& canvas, const Scene& scene);

// glass.cpp: the panel itself.
void checker(Canvas& canvas, const Scene& scene);
void flicker(Canvas& canvas, const Scene& scene);
void crosstalk(Canvas& canvas, const Scene& scene);
void points(Canvas& canvas, const Scene& scene);

struct Primary {
    const char* name;
    Colour colour;
};

inline constexpr Primary channels[] = {
    {"RED", red}, {"GREEN", green}, {"BLUE", blue}, {"GRAY", white}};

/// Upright stripes, for a Tile.
inline std::vector<Colour> stripes(Colour first, int first_width, Colour second, int second_width) {
    std::vector<Colour> colours(first_width + second_width, second);
    std::fill_n(colours.begin(), first_width, first);
    return colours;
}

} // namespace panelctl::layout
