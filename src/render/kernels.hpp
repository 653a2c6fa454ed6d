#pragma once

#include "render/surface.hpp"

#include <vector>

namespace panelctl {

/// Levels that rise from 0 at the first pixel to 255 at the last.
struct Ramp {
    Colour mask;    ///< The bits that may be set: this picks the channels and the depth.
    int rotate = 0; ///< Each level's eight bits are first rotated right by this many.

    static constexpr int fraction_bits = 23;
    static constexpr std::size_t most_pixels = 46340; ///< Past this the steps add up to 256.

    /// The rise from one pixel to the next. From 256 pixels up, all levels get an equal share.
    static constexpr std::uint32_t step(std::uint32_t count) {
        if (count >= 256)
            return ((256U << fraction_bits) + count - 1) / count;
        return count < 2 ? 0 : ((255U << fraction_bits) + count - 2) / (count - 1);
    }
};

/// The inner loops for one instruction set. Each writes every byte of `out` once, in rising order,
/// and reads none. `out` needs only the alignment of a pixel.
struct Kernels {
    std::string_view name;

    /// For RGB565, both halves of `word` hold the pixel.
    void (*fill)(void* out, std::uint32_t word, std::size_t bytes);
    void (*copy)(void* out, const void* in, std::size_t bytes);
    void (*ramp)(Colour* out, Ramp ramp, std::size_t count);
    void (*convert)(void* out, const Colour* in, std::size_t count); ///< To RGB565.

    /// Writes colours as `Pixel`s.
    template <class Pixel>
    void put(void* out, const Colour* in, std::size_t count) const {
        if constexpr (sizeof(Pixel) == sizeof(Colour))
            copy(out, in, count * sizeof(Colour));
        else
            convert(out, in, count);
    }
};

/// What `fill` takes for a run of this colour.
template <class Pixel>
constexpr std::uint32_t fill_word(Colour colour) {
    return to_pixel<Pixel>(colour) * (sizeof(Pixel) == 2 ? 0x10001U : 1U);
}

/// Plain loops: the reference for the others, and the fallback for a processor without SIMD.
extern const Kernels scalar_kernels;

/// Those that this processor can run, from the scalar ones to the widest.
std::vector<const Kernels*> usable_kernels();

const Kernels& best_kernels();

} // namespace panelctl
