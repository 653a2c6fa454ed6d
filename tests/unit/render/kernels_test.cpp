// Checks each set of kernels that this processor can run. With an argument, it also checks that
// the set of that name is the one chosen. It needs no library, so that it cross-builds in seconds.

#include "render/kernels.hpp"

#include <algorithm>
#include <cstdio>
#include <random>

namespace panelctl {
namespace {

using Bytes = std::vector<unsigned char>;

constexpr unsigned char untouched = 0xa5;
constexpr std::size_t margin = 128;

/// A few rows, at any alignment that their pixels allow.
struct Rows {
    std::size_t offset;
    std::size_t width;
    std::size_t pixel;
    std::size_t pitch;
    std::size_t height;

    bool holds(std::size_t at) const {
        return at >= offset && (at - offset) / pitch < height && (at - offset) % pitch < bytes();
    }
    std::size_t bytes() const { return width * pixel; }
};

class Checker {
public:
    explicit Checker(const Kernels& kernels) : kernels_(kernels) {}

    bool passes() {
        for (std::size_t width = 0; width <= 140; ++width)
            check_all(width);
        for (int round = 0; round < 40; ++round)
            check_all(random_() % 2000);
        // Long enough for the x86 string instructions, at each alignment and remainder.
        for (std::size_t round = 0; round < 6; ++round)
            check_all(32768 + round);
        check_all(300'000); // Takes more than one of them.
        return passed_;
    }

private:
    void check_all(std::size_t width) {
        std::vector<Colour> source(width + 16);
        std::generate(source.begin(), source.end(), std::ref(random_));
        const Colour* in = source.data() + random_() % 16;
        const std::uint32_t word = random_();
        const std::size_t ramp_width = std::min(width, Ramp::most_pixels);
        const Ramp ramp{word & 0xffffff, static_cast<int>(random_() % 8)};

        check("fill", width, 4, [=](const Kernels& k, void* out) { k.fill(out, word, width * 4); });
        check("fill", width, 2, [=](const Kernels& k, void* out) {
            k.fill(out, (word & 0xffff) * 0x10001, width * 2);
        });
        for (const std::size_t pixel : {2, 4})
            check("copy", width, pixel,
                  [=](const Kernels& k, void* out) { k.copy(out, in, width * pixel); });
        check("ramp", ramp_width, 4, [=](const Kernels& k, void* out) {
            k.ramp(static_cast<Colour*>(out), ramp, ramp_width);
        });
        check("convert", width, 2, [=](const Kernels& k, void* out) { k.convert(out, in, width); });
    }

    template <class Write>
    void check(const char* kernel, std::size_t width, std::size_t pixel, Write write) {
        const Rows rows{margin + random_() % 32 * pixel, width, pixel,
                        (width + 1 + random_() % 32) * pixel, width < 2000 ? 3U : 1U};
        const auto result = [&](const Kernels& kernels) {
            Bytes memory(rows.offset + rows.pitch * rows.height + margin, untouched);
            for (std::size_t y = 0; y < rows.height; ++y)
                write(kernels, &memory[rows.offset + rows.pitch * y]);
            return memory;
        };
        const Bytes expected = result(scalar_kernels);
        const Bytes actual = result(kernels_);
        for (std::size_t at = 0; at < actual.size(); ++at) {
            if (actual[at] == (rows.holds(at) ? expected[at] : untouched))
                continue;
            std::printf("%s is wrong at byte %zu: %zu pixels of %zu bytes, offset %zu, pitch %zu\n",
                        kernel, at, width, pixel, rows.offset, rows.pitch);
            passed_ = false;
            return;
        }
    }

    const Kernels& kernels_;
    std::mt19937 random_{2026};
    bool passed_ = true;
};

} // namespace
} // namespace panelctl

int main(int argc, char** argv) {
    int failed = 0;
    const auto report = [&failed](bool passed, std::string_view name, const char* claim) {
        std::printf("%s: %.*s %s\n", passed ? "ok" : "FAILED", static_cast<int>(name.size()),
                    name.data(), claim);
        failed += !passed;
    };
    for (const panelctl::Kernels* kernels : panelctl::usable_kernels())
        report(panelctl::Checker(*kernels).passes(), kernels->name,
               "writes the reference's bytes and no others");
    if (argc > 1)
        report(panelctl::best_kernels().name == argv[1], argv[1], "is chosen");
    return failed == 0 ? 0 : 1;
}
