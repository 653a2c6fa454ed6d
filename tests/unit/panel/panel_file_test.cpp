#include "panel/catalog.hpp"
#include "panel/panel_file.hpp"
#include "unit/support.hpp"

namespace panelctl {
namespace {

constexpr std::string_view least = R"(format = 1
model = "X"
[timing]
clock_mhz = { typ = 40 }
h_active = 800
h_total = { typ = 1056 }
v_active = 600
v_total = { typ = 628 }
)";

std::string with(std::string_view old, std::string_view replacement) {
    std::string text(least);
    return text.replace(text.find(old), old.size(), replacement);
}

TEST(PanelFile, WhatIsLeftOutIsSafeAndMarkedAssumed) {
    const Panel panel = parse_panel(std::string(least), "dir/x.toml");
    EXPECT_EQ(panel.name, "x");
    EXPECT_EQ(panel.power.signal_to_backlight_ms.min, 200);
    EXPECT_EQ(panel.power.vdd_off_ms.min, 1000);
    EXPECT_TRUE(panel.assumed.contains("power.vdd_off_ms"));
    EXPECT_FALSE(panel.assumed.contains("timing.clock_mhz"));
}

TEST(PanelFile, EachFaultNamesItsLineAndCause) {
    const std::string all(least);
    const std::vector<std::pair<std::string, std::string>> cases{
        {with("format = 1\n", ""), "x:1: format is missing"},
        {with("model = \"X\"", ""), "x:1: model is missing"},
        {with("typ = 40", "typ = 40000000"),
         "x:4: timing.clock_mhz.typ = 40000000 is not between 0.1 and 2000 MHz. It looks like Hz"},
        {with("typ = 40", "min = 48, max = 30"), "x:4: timing.clock_mhz has its min above its max"},
        {with("typ = 40", "max = 48"), "x:4: timing.clock_mhz needs a typical value"},
        {with("typ = 40", "type = 40"),
         "x:4: unknown key \"timing.clock_mhz.type\". Did you mean \"typ\"?"},
        {with("800", "8193"), "x:5: timing.h_active = 8193 is not between 16 and 8192"},
        {with("1056", "65536"), "x:6: timing.h_total.typ = 65536 is not between"},
        {with("1056", "1056.5"), "x:6: timing.h_total must be a whole number"},
        {with("1056", "800"), "x:6: timing.h_total is 800, which leaves too little blanking"},
        {with("typ = 628", "min = 628"), "x:8: timing.v_total needs a typical value"},
        {all + "h_front_porch = 1\nh_sync = 2\nh_back_porch = 3",
         "x:6: timing.h_total is 1056, but active, porches and sync add up to 806"},
        {with("1056", "40000") + "[link]\nchannels = 2",
         "x:6: timing.h_total comes to more than the 65535"},
        {all + "[power]\nvdd_off_ms = 1000",
         "x:10: power.vdd_off_ms needs a limit, such as { min = 1000 }"},
        {all + "[power]\nvdd_off_ms = { min = 1e9 }",
         "x:10: power.vdd_off_ms.min = 1000000000 is not between 0 and 60000 ms"},
        {all + "[power]\nassumed = [\"vdd_of_ms\"]", "Did you mean \"vdd_off_ms\"?"},
        {all + "[link]\nmappings = [\"vesa24\"]", "x:10: link.mappings cannot be \"vesa24\""},
        {all + "[straps]\nrl = {}", "x:10: straps.rl needs either high_for or low_for"},
        {all + "[straps]\nvdd = { high_for = \"mirror-x\" }",
         "x:10: straps.vdd has the name of another signal"},
    };
    for (const auto& [text, expected] : cases)
        EXPECT_THAT(message_of(Exit::bad_input, [&text = text] { parse_panel(text, "x"); }),
                    HasSubstr(expected));
}

TEST(Catalog, FindsByNameOrPartNumberInAnyCase) {
    EXPECT_EQ(load_panel("TCG104").model, "TCG104SVLEPVNN-AN40");
    EXPECT_EQ(load_panel("tcg057qvlga-g00").name, "tcg057");
    EXPECT_THAT(message_of(Exit::bad_input, [] { load_panel("tcg140"); }),
                HasSubstr("Did you mean"));
}

TEST(Catalog, StrapLevelsAreTheDatasheets) {
    const Strap sellvds = load_panel("tcg104").straps.at(0);
    EXPECT_FALSE(sellvds.level_for({"vesa-24"}));
    EXPECT_TRUE(sellvds.level_for({"jeida-24"}));
    EXPECT_TRUE(sellvds.level_for({"jeida-18"}));

    const std::vector<Strap> straps = load_panel("tcg057").straps;
    EXPECT_FALSE(straps.at(0).level_for({})); // R/L low and U/D high is upright.
    EXPECT_TRUE(straps.at(1).level_for({}));
    EXPECT_TRUE(straps.at(0).level_for({"mirror-x"}));
    EXPECT_FALSE(straps.at(1).level_for({"mirror-y"}));
}

} // namespace
} // namespace panelctl
