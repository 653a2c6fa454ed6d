#include "render/kernels.hpp"

#include <bit>
#include <cstring>

namespace panelctl {
namespace {

// Stores are volatile, or the compiler would call memset and memmove, which write in any order.
using Half [[gnu::may_alias]] = std::uint16_t;
using Word [[gnu::may_alias]] = std::uint32_t;

/// Stores `next(at, size)` at each offset, a word at a time where the alignment allows.
template <class Next>
void write(void* out, std::size_t bytes, Next next) {
    auto* const start = static_cast<std::byte*>(out);
    std::size_t at = 0;
    const auto write_half = [&] {
        *reinterpret_cast<volatile Half*>(start + at) = next(at, 2);
        at += 2;
    };
    if (reinterpret_cast<std::uintptr_t>(out) % 4 != 0 && bytes > 0)
        write_half();
#pragma GCC unroll 4
    for (; bytes - at >= 4; at += 4)
        *reinterpret_cast<volatile Word*>(start + at) = next(at, 4);
    if (at < bytes)
        write_half();
}

void fill(void* out, std::uint32_t word, std::size_t bytes) {
    write(out, bytes, [word](std::size_t, std::size_t) { return word; });
}

void copy(void* out, const void* in, std::size_t bytes) {
    write(out, bytes, [in](std::size_t at, std::size_t size) {
        std::uint32_t word = 0;
        std::memcpy(&word, static_cast<const std::byte*>(in) + at, size);
        return word;
    });
}

void ramp(Colour* out, Ramp ramp, std::size_t count) {
    const std::uint32_t step = Ramp::step(count);
    write(out, count * 4, [=](std::size_t at, std::size_t) {
        const std::uint8_t level = at / 4 * step >> Ramp::fraction_bits;
        return std::rotr(level, ramp.rotate) * 0x010101U & ramp.mask;
    });
}

void convert(void* out, const Colour* in, std::size_t count) {
    write(out, count * 2, [in](std::size_t at, std::size_t size) {
        const std::uint32_t second = size == 4 ? to_rgb565(in[at / 2 + 1]) : 0;
        return to_rgb565(in[at / 2]) | second << 16;
    });
}

} // namespace

constinit const Kernels scalar_kernels{"scalar", fill, copy, ramp, convert};

} // namespace panelctl
