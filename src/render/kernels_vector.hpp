#pragma once

#include "render/kernels.hpp"

#include <type_traits>

/// The kernels, written once on the compiler's vector types. Everything here is inlined into a
/// caller in kernels.cpp, and so is compiled for that caller's instruction set.
namespace panelctl::simd {

template <class Lane, std::size_t Bytes>
struct Vector {
    // GCC drops a size that depends on a template parameter from a `using` declaration.
    typedef Lane Aligned __attribute__((vector_size(Bytes), may_alias));
    typedef Lane Unaligned __attribute__((vector_size(Bytes), may_alias, aligned(2)));

    /// Volatile, so that the compiler may not split, repeat or reorder it.
    [[gnu::always_inline]] static void store(std::byte* out, const Aligned& value) {
        *reinterpret_cast<volatile Aligned*>(out) = value;
    }
};

// Each of these writes the `Bytes` bytes that belong at offset `at`.

struct FillPiece {
    std::uint32_t word;

    template <std::size_t Bytes>
    [[gnu::always_inline]] void write(std::byte* out, std::size_t at) const {
        using Lane = std::conditional_t<Bytes == 2, std::uint16_t, std::uint32_t>;
        using V = Vector<Lane, Bytes>;
        V::store(out + at, typename V::Aligned{} + static_cast<Lane>(word));
    }
};

struct CopyPiece {
    const std::byte* in;

    template <std::size_t Bytes>
    [[gnu::always_inline]] void write(std::byte* out, std::size_t at) const {
        using V = Vector<std::conditional_t<Bytes == 2, std::uint16_t, std::uint32_t>, Bytes>;
        const typename V::Aligned value = *reinterpret_cast<const typename V::Unaligned*>(in + at);
        V::store(out + at, value);
    }
};

struct RampPiece {
    Ramp ramp;
    std::uint32_t step;

    template <std::size_t Bytes>
    [[gnu::always_inline]] void write(std::byte* out, std::size_t at) const {
        static constexpr std::uint32_t lanes[]{0, 1, 2,  3,  4,  5,  6,  7,
                                               8, 9, 10, 11, 12, 13, 14, 15};
        using V = Vector<std::uint32_t, Bytes>;
        const typename V::Aligned lane = *reinterpret_cast<const typename V::Unaligned*>(lanes);
        const auto first = static_cast<std::uint32_t>(at / 4) * step;
        const auto level = (lane * step + first) >> Ramp::fraction_bits;
        const auto code = (level | level << 8) >> ramp.rotate & 0xff;
        V::store(out + at, (code | code << 8 | code << 16) & ramp.mask);
    }
};

struct ConvertPiece {
    const Colour* in;

    template <std::size_t Bytes>
    [[gnu::always_inline]] void write(std::byte* out, std::size_t at) const {
        using Narrow = Vector<std::uint16_t, Bytes>;
        using Wide = Vector<std::uint32_t, Bytes * 2>;
        const typename Wide::Aligned colour =
            *reinterpret_cast<const typename Wide::Unaligned*>(in + at / 2);
        const auto packed = (colour >> 8 & 0xf800) | (colour >> 5 & 0x07e0) | (colour >> 3 & 0x1f);
        Narrow::store(out + at, __builtin_convertvector(packed, typename Narrow::Aligned));
    }
};

/// Covers `out` from `at` to `end` with aligned pieces: ever wider ones up to `Width` bytes, then
/// ever narrower ones. The usual overlapping last store would write some bytes twice.
template <std::size_t Bytes, std::size_t Width, class Piece>
[[gnu::always_inline]] inline void cover(std::byte* out, std::size_t& at, std::size_t end,
                                         const Piece piece) {
    if constexpr (Bytes == Width) {
        const std::size_t stop = end - (end - at) % Bytes;
#pragma GCC unroll 4
        for (; at != stop; at += Bytes)
            piece.template write<Bytes>(out, at);
    } else {
        if ((reinterpret_cast<std::uintptr_t>(out + at) & Bytes) != 0 && end - at >= Bytes) {
            piece.template write<Bytes>(out, at);
            at += Bytes;
        }
        cover<Bytes * 2, Width>(out, at, end, piece);
        if (end - at >= Bytes) {
            piece.template write<Bytes>(out, at);
            at += Bytes;
        }
    }
}

/// Writes the bytes from `at` to `end`.
template <std::size_t Narrowest, std::size_t Width, class Piece>
[[gnu::always_inline]] inline void write(void* out, std::size_t at, std::size_t end,
                                         const Piece piece) {
    // Whole rows are mostly aligned at both ends, and need no narrower pieces.
    if ((reinterpret_cast<std::uintptr_t>(out) | at | end) % Width == 0)
        cover<Width, Width>(static_cast<std::byte*>(out), at, end, piece);
    else
        cover<Narrowest, Width>(static_cast<std::byte*>(out), at, end, piece);
}

} // namespace panelctl::simd
