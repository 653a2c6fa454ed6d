// Each set of kernels beside memset and pixman, on the same buffer.

#include "panel/catalog.hpp"
#include "panel/solver.hpp"
#include "render/pattern.hpp"

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <pixman.h>

#include <cstring>
#include <functional>

namespace panelctl {
namespace {

constexpr std::size_t page = 4096;

/// Registers "SIZE/FORMAT/name", which times `write` on a buffer that starts on a page.
void add(Point size, PixelFormat format, std::string_view name,
         const std::function<void(const Surface&)>& write) {
    const std::string title = fmt::format("{}x{}/{}/{}", size.x, size.y, name_of(format), name);
    benchmark::RegisterBenchmark(title.c_str(), [=](benchmark::State& state) {
        const std::size_t pitch = std::size_t(size.x) * bytes_per_pixel(format);
        std::vector<std::byte> memory(pitch * size.y + page);
        void* start = memory.data();
        std::size_t space = memory.size();
        std::align(page, pitch * size.y, start, space);
        const Surface surface{static_cast<std::byte*>(start), size.x, size.y, pitch, format};
        for ([[maybe_unused]] const auto round : state) {
            write(surface);
            benchmark::ClobberMemory();
        }
        state.SetBytesProcessed(state.iterations() * pitch * size.y);
    })->Unit(benchmark::kMicrosecond);
}

void add_all(const Scene& scene, Point size, PixelFormat format) {
    add(size, format, "solid/memset", [](const Surface& surface) {
        std::memset(surface.pixels, 0x55, surface.pitch * surface.height);
    });
    add(size, format, "solid/pixman", [](const Surface& surface) {
        pixman_fill(reinterpret_cast<std::uint32_t*>(surface.pixels), surface.pitch / 4,
                    8 * bytes_per_pixel(surface.format), 0, 0, surface.width, surface.height,
                    0xffffff);
    });
    for (const PatternInfo& info : patterns())
        for (const Kernels* kernels : usable_kernels())
            add(size, format, fmt::format("{}/{}", info.name, kernels->name),
                [&scene, kernels, pattern = parse_pattern(info.name)](const Surface& surface) {
                    draw(pattern, scene, surface, *kernels);
                });
}

} // namespace
} // namespace panelctl

int main(int argc, char** argv) {
    using namespace panelctl;
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv))
        return 2;
    const Panel panel = load_panel("tcg104");
    const Scene scene{panel, typical_mode(panel)};
    for (const Point size : {Point{800, 600}, {1280, 1024}, {3840, 2160}})
        for (const PixelFormat format : pixel_formats)
            add_all(scene, size, format);
    benchmark::RunSpecifiedBenchmarks();
}
