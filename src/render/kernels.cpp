#include "render/kernels.hpp"

#include "render/kernels_bulk.hpp"
#include "render/kernels_vector.hpp"

#ifdef __arm__
#include <sys/auxv.h>
#endif

namespace panelctl {
namespace {

// An attribute cannot depend on a template parameter. Only these functions get the wider
// instruction set, so nothing else in the program can come to need it.
#define PANELCTL_KERNELS(name, width, ...)                                                         \
    __VA_ARGS__ void name##_fill(void* out, std::uint32_t word, std::size_t bytes) {               \
        simd::write<2, width>(out, bulk::fill(out, word, bytes), bytes, simd::FillPiece{word});    \
    }                                                                                              \
    __VA_ARGS__ void name##_copy(void* out, const void* in, std::size_t bytes) {                   \
        simd::write<2, width>(out, bulk::copy(out, in, bytes), bytes,                              \
                              simd::CopyPiece{static_cast<const std::byte*>(in)});                 \
    }                                                                                              \
    __VA_ARGS__ void name##_ramp(Colour* out, Ramp ramp, std::size_t count) {                      \
        simd::write<4, width>(out, 0, count * 4, simd::RampPiece{ramp, Ramp::step(count)});        \
    }                                                                                              \
    __VA_ARGS__ void name##_convert(void* out, const Colour* in, std::size_t count) {              \
        simd::write<2, width>(out, bulk::convert(out, in, count) * 2, count * 2,                   \
                              simd::ConvertPiece{in});                                             \
    }                                                                                              \
    constexpr Kernels name{#name, name##_fill, name##_copy, name##_ramp, name##_convert};

#if defined(__x86_64__) || defined(__i386__)
PANELCTL_KERNELS(sse2, 16, [[gnu::target("sse2")]])
PANELCTL_KERNELS(avx2, 32, [[gnu::target("avx2")]])
PANELCTL_KERNELS(avx512, 64, [[gnu::target("avx512bw")]])
#elif defined(PANELCTL_NEON)
PANELCTL_KERNELS(neon, 16, PANELCTL_NEON)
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
#elif defined(PANELCTL_NEON)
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
