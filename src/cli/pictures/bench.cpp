#include "base/limits.hpp"
#include "base/log.hpp"
#include "board/linux/cards.hpp"
#include "board/linux/dumb_buffer.hpp"
#include "cli/commands.hpp"
#include "cli/output.hpp"
#include "cli/pictures/pattern_flags.hpp"
#include "panel/catalog.hpp"
#include "panel/json.hpp"
#include "panel/solver.hpp"

#include <nlohmann/json.hpp>

#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cmath>

namespace panelctl {
namespace {

using Steady = std::chrono::steady_clock;

/// Cached memory that starts on a page, as a dumb buffer does.
class MemoryBuffer {
public:
    MemoryBuffer(int width, int height, PixelFormat format)
        : surface_{nullptr, width, height, std::size_t(width) * bytes_per_pixel(format), format} {
        void* pixels =
            ::mmap(nullptr, size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (pixels == MAP_FAILED)
            throw os_failure(errno, "cannot allocate a {}x{} buffer", width, height);
        surface_.pixels = static_cast<std::byte*>(pixels);
    }
    MemoryBuffer(const MemoryBuffer&) = delete;
    ~MemoryBuffer() { ::munmap(surface_.pixels, size()); }

    Surface surface() const { return surface_; }

private:
    std::size_t size() const { return surface_.pitch * surface_.height; }

    Surface surface_;
};

struct Result {
    std::string pattern;
    PixelFormat format;
    double microseconds;
    double memset_microseconds;

    double vs_memset() const { return microseconds / memset_microseconds; }
};

template <class Action>
double microseconds_for(Action action) {
    const Steady::time_point start = Steady::now();
    action();
    return 1e3 * to_ms(std::max(Steady::now() - start, Steady::duration(1)));
}

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

/// The two take turns, so that a change of clock speed or load falls on both alike.
Result measure(const Pattern& pattern, Scene scene, const Surface& surface,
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

void measure_all(const Scene& scene, const Surface& surface, const Kernels& kernels,
                 std::vector<Result>& results) {
    for (const PatternInfo& info : patterns())
        results.push_back(measure(parse_pattern(info.name), scene, surface, kernels));

    const auto picture = std::make_shared<Image>(Image::black(surface.width, surface.height));
    draw(parse_pattern("card"), scene, picture->surface());
    results.push_back(measure({"picture", picture}, scene, surface, kernels));
}

Mode requested_size(const Panel& panel, const Arguments& arguments) {
    Mode mode = typical_mode(panel);
    if (arguments.has("--size")) {
        const std::string size = lower(arguments.required("--size"));
        const std::vector<std::string_view> sides = split(size, 'x');
        if (sides.size() != 2)
            throw bad_input("--size: \"{}\" is no size. Write it as in 3840x2160.", size);
        constexpr Bounds bounds{16, limits::active_pixels, "pixels"};
        mode.h.active = parse_integer(sides[0], "--size", bounds);
        mode.v.active = parse_integer(sides[1], "--size", bounds);
    }
    return mode;
}

const Kernels& requested_kernels(const Arguments& arguments) {
    if (!arguments.has("--simd"))
        return best_kernels();
    const std::string name = lower(arguments.required("--simd"));
    Strings names;
    for (const Kernels* kernels : usable_kernels()) {
        if (kernels->name == name)
            return *kernels;
        names.emplace_back(kernels->name);
    }
    throw bad_input("--simd: this processor has no \"{}\". Choose from: {}.", name, join(names));
}

std::optional<Card> requested_card(const Arguments& arguments) {
    if (!arguments.has("--device")) {
        if (arguments.has("CARD"))
            throw bad_input("bench: unexpected \"{}\". A card's name goes after --device.",
                            arguments.required("CARD"));
        return std::nullopt;
    }
    if (list_cards().empty())
        throw failure("no display device. Load its driver, or leave out --device to time memory.");
    Card card =
        find_output(arguments.text("CARD").value_or(""), arguments.text("--connector").value_or(""))
            .card;
    if (const auto warning = fbdev_warning(card))
        warn("{}", warning->what());
    return card;
}

Json as_json(const std::vector<Result>& results) {
    Json list = Json::array();
    for (const Result& result : results)
        list.push_back({{"pattern", result.pattern},
                        {"format", name_of(result.format)},
                        {"microseconds", rounded(result.microseconds)},
                        {"memset_microseconds", rounded(result.memset_microseconds)},
                        {"vs_memset", rounded(result.vs_memset())}});
    return list;
}

void print_results(const std::vector<Result>& results) {
    std::vector<Strings> rows{{"pattern", "format", "   draw, us", " memset, us", "vs memset"}};
    for (const Result& result : results)
        rows.push_back({result.pattern, std::string(name_of(result.format)),
                        fmt::format("{:11.1f}", result.microseconds),
                        fmt::format("{:11.1f}", result.memset_microseconds),
                        fmt::format("{:9.2f}", result.vs_memset())});
    print_table(rows);
}

Exit bench(const Arguments& arguments) {
    const Panel panel = load_panel(arguments.required("PANEL"));
    const Scene scene{panel, requested_size(panel, arguments)};
    const int width = scene.mode.h.active;
    const int height = scene.mode.v.active;
    const Kernels& kernels = requested_kernels(arguments);
    const std::optional<PixelFormat> only = requested_pixel_format(arguments);
    const std::optional<Card> card = requested_card(arguments);
    const Fd card_fd = card ? open_card(*card) : Fd();
    const std::string buffer = card ? card->node().string() : "memory";

    std::vector<Result> results;
    for (const PixelFormat format : pixel_formats) {
        if (only && format != *only)
            continue;
        try {
            if (card)
                measure_all(scene, DumbBuffer(card_fd.get(), width, height, format).surface(),
                            kernels, results);
            else
                measure_all(scene, MemoryBuffer(width, height, format).surface(), kernels, results);
        } catch (const Error& error) {
            if (only)
                throw;
            note("{}", error.what()); // Many drivers take only one of the formats.
        }
    }
    if (results.empty())
        throw failure("no {}x{} buffer could be made in {}", width, height, buffer);

    if (arguments.json()) {
        print_json({{"panel", panel.name},
                    {"width", width},
                    {"height", height},
                    {"buffer", buffer},
                    {"simd", kernels.name},
                    {"results", as_json(results)}});
    } else {
        fmt::print("{}x{} in {}, with {} kernels\n\n", width, height, buffer, kernels.name);
        print_results(results);
    }
    return Exit::ok;
}

} // namespace

Command bench_command() {
    return {"bench",
            "Time each pattern beside memset",
            {panel_operand,
             {"--device", nullptr, "Draw into a dumb buffer, which is never shown"},
             {"[CARD]", nullptr, "After --device: the card, if there is a choice"},
             {"--connector", "NAME", "With --device: the connector, if there is a choice"},
             {"--size", "WxH", "In place of the panel's size"},
             pixel_format_option,
             {"--simd", "NAME", "scalar, sse2, avx2, avx512 or neon (default: the widest)"}},
            bench};
}

} // namespace panelctl
