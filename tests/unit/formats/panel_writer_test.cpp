#include "formats/export/toml_edit.hpp"

#include "panel/catalog.hpp"
#include "panel/panel_file.hpp"
#include "panel/solver.hpp"
#include "unit/support.hpp"

#include <algorithm>
#include <random>

namespace panelctl {
namespace {

Timing limits_of(Timing timing) {
    for (Range* row : {&timing.clock_mhz, &timing.line_us, &timing.line_khz, &timing.refresh_hz})
        row->typ.reset();
    for (AxisTable* axis : {&timing.h, &timing.v})
        for (const auto& row : axis_rows)
            (axis->*row.range).typ.reset();
    return timing;
}

void expect_retimed(const Panel& panel, const Mode& mode) {
    const std::string text = retimed_panel_file(panel, mode);
    SCOPED_TRACE(text);
    const Panel result = parse_panel(text, "saved.toml");
    EXPECT_EQ(typical_mode(result), mode);
    EXPECT_EQ(limits_of(result.timing), limits_of(panel.timing));
    EXPECT_EQ(result.assumed, panel.assumed);
    for (const std::string_view line : split(panel.source, '\n'))
        if (const std::size_t comment = line.find('#'); comment != std::string_view::npos) {
            EXPECT_THAT(text, HasSubstr(std::string(line.substr(comment))));
        }
}

TEST(RetimedPanelFile, GivesAnyModeAndKeepsLimitsAndComments) {
    std::mt19937 random(5);
    const auto count = [&](int most) { return 2 * static_cast<int>(1 + random() % most); };
    for (const Panel& panel : known_panels())
        for (int i = 0; i < 10; ++i)
            expect_retimed(panel, {20'001 + count(40'000),
                                   {panel.width(), count(90), count(40), count(90), i % 2 == 0},
                                   {panel.height(), count(20), count(5), count(20), i % 3 == 0}});
}

TEST(RetimedPanelFile, ChangesNoMoreThanItMust) {
    const Panel panel = load_panel("tcg104");
    Mode mode = typical_mode(panel);
    EXPECT_EQ(retimed_panel_file(panel, mode), panel.source);

    mode.clock_khz = 36'000;
    std::string expected = panel.source;
    expected.replace(expected.find("typ = 40"), 8, "typ = 36");
    expected.replace(expected.find("typ = 60"), 8, "typ = 54.285");
    EXPECT_EQ(retimed_panel_file(panel, mode), expected);
}

TEST(RetimedPanelFile, CopesWithAnyLayout) {
    for (const char* layout : {
             "timing = { clock_mhz = 40, h_active = 800, h_total = 1056, v_active = 600, "
             "v_total = { min = 610, typ = 628 }, v_sync = {} }\nlink = {}",
             "timing.clock_mhz.typ = 40 # é\n  timing . h_active = 800\ntiming.h_total.typ = 1056\n"
             "timing.h_sync.min = 1\ntiming.v_active = 600\n\"timing\".'v_total' = 628\n"
             "link.bits = 6",
             "[TIMING]\nRefresh_Hz = 60\nH_ACTIVE = 800\nV_ACTIVE = 0x258\n[timing.h_total]\n"
             "typ = 1_056\n[timing.v_total]\ntyp = 628\n[timing.v_sync] # none\n"
             "[timing.h_sync]\nmax = 300\n[link]\nassumed = TRUE\nbits = 8",
             "timing = { clock_mhz.typ = 4e1, h_active = 800, h_total.typ = 1056, h_sync.max = 99, "
             "v_active = 600, v_total.typ = 628 }\n[link]\nassumed = [\n  'bits',\n]\nbits = 8\n",
             "[link]\n[timing]\nclock_mhz=40\nh_total=1056\nv_total=628\nh_active=800\nv_active="
             "600",
             "[timing]\nclock_mhz=40\nh_active=800\nv_active=600\nh_total=1056\nv_total=628",
         }) {
        SCOPED_TRACE(layout);
        expect_retimed(parse_panel(fmt::format("format = 1\nmodel = 'ü'\n{}", layout), "p.toml"),
                       {38'123, {800, 10, 20, 30, true}, {600, 4, 5, 6, true}});
    }
}

TEST(RetimedPanelFile, RefusesWhatNoFileCanSay) {
    const Panel panel = load_panel("doh274");
    const auto refusal = [&](const Axis& h) {
        return message_of(Exit::bad_input, [&] {
            retimed_panel_file(panel, {108'000, h, typical_mode(panel).v});
        });
    };
    EXPECT_THAT(refusal({1280, 11, 20, 30}), HasSubstr("must be even"));
    EXPECT_THAT(refusal({800, 10, 20, 30}), HasSubstr("1280x1024 pixels"));
    EXPECT_THAT(refusal({1280, 0, 0, 0}), HasSubstr("too little blanking"));
}

} // namespace
} // namespace panelctl
