#pragma once

#include "render/kernels.hpp"

#include <algorithm>

#if defined(__ARM_NEON)
#define PANELCTL_NEON
#elif defined(__arm__) && defined(__ARM_FP) && __ARM_ARCH >= 7
// Plain NEON with no VFPv4, which a Cortex-A8 or A9 lacks.
#define PANELCTL_NEON [[gnu::target("fpu=neon")]]
#endif

#ifdef PANELCTL_NEON
#include <arm_neon.h>
#endif

/// Instructions for long runs that vector types cannot express. Each function does as much from
/// the start of the run as suits it, and returns how much that was.
namespace panelctl::bulk {

#if defined(__x86_64__) || defined(__i386__)

// A string instruction claims whole cache lines without first fetching them, which no vector store
// can. That makes it a fifth faster, once the run is long enough to repay its start-up.
inline bool suits_string(void* out, std::size_t bytes) {
    return bytes >= 65536 && (reinterpret_cast<std::uintptr_t>(out) | bytes) % 4 == 0;
}

inline std::size_t fill(void* out, std::uint32_t word, std::size_t bytes) {
    if (!suits_string(out, bytes))
        return 0;
    // Given several megabytes at once, a Zen 5 may go round its cache, at under half the speed.
    constexpr std::size_t most_words = 1 << 18;
    for (std::size_t left = bytes / 4; left > 0;) {
        std::size_t words = std::min(left, most_words);
        left -= words;
        asm volatile("rep stosl" : "+D"(out), "+c"(words) : "a"(word) : "memory");
    }
    return bytes;
}

inline std::size_t copy(void* out, const void* in, std::size_t bytes) {
    if (!suits_string(out, bytes))
        return 0;
    std::size_t left = bytes;
    asm volatile("rep movsb" : "+D"(out), "+S"(in), "+c"(left) : : "memory");
    return bytes;
}

#elif defined(__arm__) && defined(PANELCTL_NEON)

// ARMv7 moves four registers at once and steps the address as it does so. GCC 12 has no intrinsic
// for that: it moves two, and works out each address, in nearly four times the instructions.

PANELCTL_NEON inline std::size_t fill(void* out, std::uint32_t word, std::size_t bytes) {
    if (std::size_t blocks = bytes / 64)
        asm volatile("   vdup.32 q0, %[word]\n"
                     "   vmov q1, q0\n"
                     "1: vst1.8 {d0-d3}, [%[out]]!\n"
                     "   subs %[blocks], #1\n"
                     "   vst1.8 {d0-d3}, [%[out]]!\n"
                     "   bne 1b"
                     : [out] "+r"(out), [blocks] "+r"(blocks)
                     : [word] "r"(word)
                     : "q0", "q1", "cc", "memory");
    return bytes / 64 * 64;
}

PANELCTL_NEON inline std::size_t copy(void* out, const void* in, std::size_t bytes) {
    if (std::size_t blocks = bytes / 64)
        asm volatile("1: vld1.8 {d0-d3}, [%[in]]!\n"
                     "   vld1.8 {d4-d7}, [%[in]]!\n"
                     "   subs %[blocks], #1\n"
                     "   vst1.8 {d0-d3}, [%[out]]!\n"
                     "   vst1.8 {d4-d7}, [%[out]]!\n"
                     "   bne 1b"
                     : [out] "+r"(out), [in] "+r"(in), [blocks] "+r"(blocks)
                     :
                     : "q0", "q1", "q2", "q3", "cc", "memory");
    return bytes / 64 * 64;
}

#else

constexpr auto fill = [](auto...) { return std::size_t{0}; };
constexpr auto copy = fill;

#endif

#ifdef PANELCTL_NEON

/// The load sorts 16 pixels into planes of blue, green and red, shift-and-insert packs those into
/// the low and the high bytes, and the store pairs them up.
PANELCTL_NEON inline std::size_t convert(void* out, const Colour* in, std::size_t count) {
    auto* to = static_cast<std::uint8_t*>(out);
    for (const Colour* end = in + count / 16 * 16; in != end; in += 16, to += 32) {
        const uint8x16x4_t planes = vld4q_u8(reinterpret_cast<const std::uint8_t*>(in));
        const uint8x16_t low = vsriq_n_u8(vshlq_n_u8(planes.val[1], 3), planes.val[0], 3);
        const uint8x16_t high = vsriq_n_u8(planes.val[2], planes.val[1], 5);
        vst2q_u8(to, (uint8x16x2_t{{low, high}}));
    }
    return count / 16 * 16;
}

#else

constexpr auto convert = [](auto...) { return std::size_t{0}; };

#endif

} // namespace panelctl::bulk
