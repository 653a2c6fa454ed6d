#include "board/linux/cards.hpp"
#include "board/linux/dumb_buffer.hpp"
#include "cli/commands.hpp"
#include "render/benchmark.hpp"

namespace panelctl {
namespace {

Mode requested_size(const Panel& panel, const Arguments& arguments) {
    Mode mode = typical_mode(panel);
    if (arguments.has("--size")) {
        const std::string size = lower(arguments.required("--size"));
        const std::vector<std::string_view> sides = split(size, 'x');
        if (sides.size() != 2)
            throw bad_input("--size: \"{}\" is not a size. Write it as in 3840x2160.", size);
        constexpr Bounds bounds{16, limits::active_pixels, "pixels"};
        mode.h.active = parse_integer(sides[0], "--size", bounds);
        mode.v.active = parse_integer(sides[1], "--size", bounds);
    }
    return mode;
}

const Kernels& requested_kernels(const Arguments& arguments) {
    if (!arguments.has("--simd"))
        return best_kernels();
    const std::vector<const Kernels*> usable = usable_kernels();
    const Strings names = mapped(usable, [](auto* one) { return std::string(one->name); });
    return **find_by(usable, &Kernels::name, *arguments.choice("--simd", names));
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

    std::vector<DrawTime> times;
    for (const PixelFormat format : pixel_formats) {
        if (only && format != *only)
            continue;
        try {
            append(times,
                   card ? time_patterns(scene,
                                        DumbBuffer(card_fd.get(), width, height, format).surface(),
                                        kernels)
                        : time_patterns(scene, format, kernels));
        } catch (const Error& error) {
            if (only)
                throw;
            note("{}", error.what()); // Many drivers take only one of the formats.
        }
    }
    if (times.empty())
        throw failure("no {}x{} buffer could be made in {}", width, height, buffer);

    Json results = Json::array();
    std::vector<Strings> rows{{"pattern", "format", "   draw, us", " memset, us", "vs memset"}};
    for (const DrawTime& time : times) {
        results.push_back({{"pattern", time.pattern},
                           {"format", name_of(time.format)},
                           {"microseconds", rounded(time.microseconds)},
                           {"memset_microseconds", rounded(time.memset_microseconds)},
                           {"vs_memset", rounded(time.vs_memset())}});
        rows.push_back({time.pattern, std::string(name_of(time.format)),
                        fmt::format("{:11.1f}", time.microseconds),
                        fmt::format("{:11.1f}", time.memset_microseconds),
                        fmt::format("{:9.2f}", time.vs_memset())});
    }

    const Json json{{"panel", panel.name}, {"width", width},       {"height", height},
                    {"buffer", buffer},    {"simd", kernels.name}, {"results", results}};
    print_either(arguments, json,
                 fmt::format("{}x{} in {}, with {} instructions\n\n{}", width, height, buffer,
                             kernels.name, columns(rows)));
    return Exit::ok;
}

} // namespace

Command bench_command() {
    return {"bench",
            "Measure how fast each pattern is drawn, compared with memset",
            {panel_operand,
             {"--device", nullptr, "Draw into a DRM dumb buffer, which is never shown"},
             {"[CARD]", nullptr, "After --device: the card, if there is a choice"},
             {"--connector", "NAME", "With --device: the connector, if there is a choice"},
             {"--size", "WxH", "Use this size instead of the panel's"},
             pixel_format_option,
             {"--simd", "NAME",
              "The instruction set: scalar, sse2, avx2, avx512 or neon (default: the widest)"}},
            bench};
}

} // namespace panelctl
