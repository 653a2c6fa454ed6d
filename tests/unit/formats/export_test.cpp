#include "formats/export/export.hpp"

#include "panel/catalog.hpp"
#include "unit/formats/imports.hpp"

#include <random>

namespace panelctl {
namespace {

using testing::Contains;
using testing::Not;

Panel random_panel(std::mt19937& random) {
    const auto between = [&](int least, int most) {
        return least + static_cast<int>(random() % (most - least + 1));
    };
    const auto either = [&](const char* a, const char* b) { return between(0, 1) == 0 ? a : b; };
    const bool lvds = between(0, 1) == 0;
    std::string text =
        "format = 1\nmodel = 'R 1'\nvendor = 'V'\n[glass]\nwidth_mm = 200\nheight_mm = 100\n";
    text += lvds ? fmt::format("[link]\nchannels = {}\n", between(1, 2))
                 : "[link]\ntype = 'parallel'\n";
    for (const char* signal : {"hsync", "vsync", "de"})
        text += fmt::format("{} = '{}'\n", signal, either("high", "low"));
    text += fmt::format("samples_on = '{}'\n", either("rising", "falling"));
    text += fmt::format("bits = {}\n", either("6", "8"));
    text += fmt::format("[timing]\nclock_mhz.typ = {}\n", between(10'000, 160'000) / 1e3);
    for (const auto& [prefix, most] : {std::pair{'h', 500}, {'v', 63}}) {
        text += fmt::format("{}_active = {}\n", prefix, between(400, 1400));
        for (const char* row : {"front_porch", "sync", "back_porch"}) {
            const int count = between(1, most);
            text += fmt::format("{}_{} = {{ typ = {}{} }}\n", prefix, row, count,
                                either("", ", min = 1, max = 600"));
        }
    }
    return parse_panel(text, "random.toml");
}

/// How far the format's own unit may move a clock.
double clock_error_khz(const std::string& format, double khz) {
    return format == "edid" ? 5 : format == "fbset" ? std::floor(khz * khz / 2e9 + 0.51) : 0;
}

TEST(Export, ThenImportGivesTheSameMode) {
    std::mt19937 random(7);
    for (int i = 0; i < 60; ++i) {
        const Panel panel = random_panel(random);
        const Mode mode = typical_mode(panel);
        for (const std::string& format : export_formats()) {
            if (format == "dtb") // It needs a board's tree, and holds what dts does.
                continue;
            SCOPED_TRACE(format + '\n' + panel.source);
            const Export out = export_panel({panel, mode}, format);
            const Panel back = panel_of(imported(out.content));
            EXPECT_EQ(typical_mode(back), (Mode{out.mode.clock_khz, mode.h, mode.v}));
            EXPECT_NEAR(out.mode.clock_khz, mode.clock_khz,
                        clock_error_khz(format, mode.clock_khz));

            if (!contains({"dts", "overlay", "panel-simple", "rpi"}, format))
                continue;
            EXPECT_EQ(back.link.de_high, panel.link.de_high);
            EXPECT_EQ(back.glass.width_mm, 200);
            if (panel.link.type == Link::Type::parallel) {
                EXPECT_EQ(back.link.type, panel.link.type);
                EXPECT_EQ(back.link.samples_on_rising_edge, panel.link.samples_on_rising_edge);
            }
            if (format == "dts") {
                EXPECT_EQ(back.timing, panel.timing);
            }
        }
    }
}

TEST(Export, RoundsTheClockToTheSideThatTheDatasheetAllows) {
    const Panel panel = load_panel("tcg104");
    const Mode slowest = adjust_mode(panel, typical_mode(panel), {.refresh_hz = 50});
    Panel capped = panel;
    capped.timing.clock_mhz.max = 40.008;
    EXPECT_THAT(violations(panel, export_panel({panel, slowest}, "edid").mode), IsEmpty());
    const Export out = export_panel({capped, {40'008, slowest.h, slowest.v}}, "edid");
    EXPECT_EQ(out.mode.clock_khz, 40'000);
    EXPECT_THAT(out.warnings, Contains(HasSubstr("cannot hold a clock of 40.008 MHz")));
}

TEST(Export, SaysWhichRulesTheFormatCannotCarry) {
    const Panel panel = load_panel("doh274");
    const auto lost = [&](const char* format) {
        return export_panel({panel, typical_mode(panel)}, format).not_carried;
    };
    EXPECT_THAT(lost("modeline"),
                testing::IsSupersetOf({"clock: 100 to 135 MHz", "two channels",
                                       "VDD off: at least 200 ms", "DE: active high"}));
    EXPECT_THAT(lost("dts"),
                AllOf(Not(Contains("two channels")), Contains("VDD to signal: 0 to 50 ms")));
    EXPECT_THAT(lost("panel-simple"), AllOf(Not(Contains("clock: 100 to 135 MHz")),
                                            Not(Contains("VDD off: at least 200 ms")),
                                            Contains("VDD to signal: 0 to 50 ms")));
}

TEST(Export, RefusesAModeThatAnEdidCannotHold) {
    const Panel panel = load_panel("tcg104");
    Mode mode = typical_mode(panel);
    mode.v.front_porch = 64;
    EXPECT_THAT(message_of(Exit::bad_input,
                           [&] {
                               export_panel({panel, mode, {}, true}, "edid");
                           }),
                HasSubstr("vertical front porch is 64, and an EDID holds at most 63"));
}

} // namespace
} // namespace panelctl
