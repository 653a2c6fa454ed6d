#include "render/benchmark.hpp"

#include <cstdlib>

namespace panelctl {
namespace {

using Steady = std::chrono::steady_clock;

template <class Action>
double microseconds_for(Action action) {
    const Steady::time_point start = Steady::now();
    action();
    return 1e3 * to_ms(std::max(Steady::now() - start, Steady::duration(1)));
}

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// The two take turns, so that a change of clock speed or load falls on both alike.
DrawTime time_pattern(const Pattern& pattern, Scene scene, const Surface& surface,
                      const Kernels& kernels) {
    constexpr std::size_t least_rounds = 21;
    const Steady::time_point enough = Steady::now() + std::chrono::milliseconds(30);
    std::vector<double> draws;
    std::vector<double> memsets;
    while (draws.size() < least_rounds || Steady::now() < enough) {
        // Not zero, for which some processors have a short cut that no pattern could take.
        memsets.push_back(microseconds_for(
            [&] { std::memset(surface.pixels, 0x55, surface.pitch * surface.height); }));
        draws.push_back(microseconds_for([&] { draw(pattern, scene, surface, kernels); }));
        ++scene.frame;
    }
    return {pattern.name, surface.format, median(draws), median(memsets)};
}

} // namespace

std::vector<DrawTime> time_patterns(const Scene& scene, const Surface& surface,
                                    const Kernels& kernels) {
    std::vector<DrawTime> times;
    for (const PatternInfo& info : patterns())
        times.push_back(time_pattern(parse_pattern(info.name), scene, surface, kernels));

    const auto picture = std::make_shared<Image>(Image::black(surface.width, surface.height));
    draw(parse_pattern("card"), scene, picture->surface());
    times.push_back(time_pattern({"picture", picture}, scene, surface, kernels));
    return times;
}

std::vector<DrawTime> time_patterns(const Scene& scene, PixelFormat format,
                                    const Kernels& kernels) {
    Surface surface{nullptr, scene.mode.h.active, scene.mode.v.active, 0, format};
    surface.pitch = surface.row_bytes();
    constexpr std::size_t page = 4096; // A dumb buffer starts on one.
    const std::unique_ptr<void, decltype(&std::free)> memory(
        std::aligned_alloc(page, (surface.pitch * surface.height / page + 1) * page), std::free);
    if (!memory)
        throw failure("cannot allocate a {}x{} buffer", surface.width, surface.height);
    surface.pixels = static_cast<std::byte*>(memory.get());
    return time_patterns(scene, surface, kernels);
}

} // namespace panelctl
