#include "render/kernels.hpp"

#include "render/kernels_vector.hpp"

#include <algorithm>

#ifdef __arm__
#include <sys/auxv.h>
#endif

namespace panelctl {
namespace {

#if defined(__x86_64__) || defined(__i386__)

// A string instruction claims whole cache lines without first fetching them, which no vector store
// can. That makes it a fifth faster, once the run is long enough to repay its start-up.
bool suits_string(void* out, std::size_t bytes) {
    return bytes >= 65536 && (reinterpret_cast<std::uintptr_t>(out) | bytes) % 4 == 0;
}

bool string_fill(void* out, std::uint32_t word, std::size_t bytes) {
    if (!suits_string(out, bytes))
        return false;
    // Given several megabytes at once, a Zen 5 may go round its cache, at under half the speed.
    constexpr std::size_t most_words = 1 << 18;
    for (std::size_t left = bytes / 4; left > 0;) {
        std::size_t words = std::min(left, most_words);
        left -= words;
        asm volatile("rep stosl" : "+D"(out), "+c"(words) : "a"(word) : "memory");
    }
    return true;
}

bool string_copy(void* out, const void* in, std::size_t bytes) {
    if (!suits_string(out, bytes))
        return false;
    asm volatile("rep movsb" : "+D"(out), "+S"(in), "+c"(bytes) : : "memory");
    return true;
}

#else

constexpr auto string_fill = [](auto...) { return false; };
constexpr auto string_copy = string_fill;

#endif

// An attribute cannot depend on a template parameter. Only these functions get the wider
// instruction set, so nothing else in the program can come to need it.
#define PANELCTL_KERNELS(name, width, ...)                                                         \
    __VA_ARGS__ void name##_fill(void* out, std::uint32_t word, std::size_t bytes) {               \
        if (!string_fill(out, word, bytes))                                                        \
            simd::write<2, width>(out, bytes, simd::FillPiece{word});                              \
    }                                                                                              \
    __VA_ARGS__ void name##_copy(void* out, const void* in, std::size_t bytes) {                   \
        if (!string_copy(out, in, bytes))                                                          \
            simd::write<2, width>(out, bytes, simd::CopyPiece{static_cast<const std::byte*>(in)}); \
    }                                                                                              \
    __VA_ARGS__ void name##_ramp(Colour* out, Ramp ramp, std::size_t count) {                      \
        simd::write<4, width>(out, count * 4, simd::RampPiece{ramp, Ramp::step(count)});           \
    }                                                                                              \
    __VA_ARGS__ void name##_convert(void* out, const Colour* in, std::size_t count) {              \
        simd::write<2, width>(out, count * 2, simd::ConvertPiece{in});                             \
    }                                                                                              \
    constexpr Kernels name{#name, name##_fill, name##_copy, name##_ramp, name##_convert};

#if defined(__x86_64__) || defined(__i386__)
PANELCTL_KERNELS(sse2, 16, [[gnu::target("sse2")]])
PANELCTL_KERNELS(avx2, 32, [[gnu::target("avx2")]])
PANELCTL_KERNELS(avx512, 64, [[gnu::target("avx512bw")]])
#elif defined(__ARM_NEON)
PANELCTL_KERNELS(neon, 16, )
#elif defined(__arm__) && defined(__ARM_FP) && __ARM_ARCH >= 7
// Plain NEON with no VFPv4, which a Cortex-A8 or A9 lacks.
#define PANELCTL_OPTIONAL_NEON
PANELCTL_KERNELS(neon, 16, [[gnu::target("fpu=neon")]])
#endif

} // namespace

std::vector<const Kernels*> usable_kernels() {
    std::vector<const Kernels*> usable{&scalar_kernels};
#if defined(__x86_64__) || defined(__i386__)
    if (__builtin_cpu_supports("sse2"))
        usable.push_back(&sse2);
    if (__builtin_cpu_supports("avx2"))
        usable.push_back(&avx2);
    if (__builtin_cpu_supports("avx512bw"))
        usable.push_back(&avx512);
#elif defined(__ARM_NEON)
    usable.push_back(&neon);
#elif defined(PANELCTL_OPTIONAL_NEON)
    if (::getauxval(AT_HWCAP) & HWCAP_ARM_NEON)
        usable.push_back(&neon);
#endif
    return usable;
}

const Kernels& best_kernels() {
    static const Kernels& best = *usable_kernels().back();
    return best;
}

} // namespace panelctl
