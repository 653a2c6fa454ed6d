#include "daemon/dimming.hpp"
#include "daemon/records.hpp"
#include "panel/catalog.hpp"
#include "unit/support.hpp"

namespace panelctl {
namespace {

using namespace std::chrono_literals;

constexpr TimePoint start(1h);

Dimming dimming_of(const char* name) {
    const Backlight rules = load_panel(name).backlight;
    return {rules, DutyRange(rules, 1000), true, 100};
}

double after(const char* name, const Strings& values, bool perceptual = false) {
    Dimming dimming = dimming_of(name);
    for (const std::string& value : values)
        dimming.change(LevelChange::parse(value), perceptual, {}, start);
    return dimming.level(start);
}

TEST(Dimming, TakesBrightnessctlsValues) {
    for (const auto& [values, level] : std::vector<std::pair<Strings, double>>{
             {{"50"}, 50},
             {{"12.5%"}, 12.5},
             {{"50%", "+10%"}, 60},
             {{"50", "10%+", "+5"}, 65},
             {{"50", "10%-", "5-", "-5%"}, 30},
             {{"95", "+10%"}, 100},
             {{"20", "30%-"}, 0},
             {{"40", "OFF"}, 0},
             {{"40", "off", "on"}, 40},
             {{"2"}, 5},
         })
        EXPECT_NEAR(after("tcg104", values), level, 1e-9) << join(values);
    for (const char* bad : {"", "%", "101", "+-5", "+5-", "5%%", "nan", "1e999", "bright", "12,5"})
        message_of(Exit::bad_input, [&] { LevelChange::parse(bad); });
}

TEST(Dimming, SmallStepsCrossTheGapBelowFull) {
    EXPECT_EQ(after("tcg121", {"95", "+1"}), 100);
    EXPECT_EQ(after("tcg121", {"100", "1-"}), 95);
    EXPECT_EQ(after("tcg121", {"50", "1-"}), 50);
    EXPECT_EQ(after("tcg121", {"0", "+1"}), 50);
}

TEST(Dimming, PerceptualValuesAreLightness) {
    EXPECT_NEAR(after("tcg104", {"50"}, true), 18.42, 0.01);
    EXPECT_NEAR(after("tcg104", {"40", "+10"}, true), 18.42, 0.01);
}

TEST(Dimming, AFadeIsEvenInLightnessAndYields) {
    Dimming dimming = dimming_of("doh274");
    dimming.change(LevelChange::parse("100"), true, {}, start);
    dimming.change(LevelChange::parse("20"), true, 800ms, start);
    for (int ms = 0; ms <= 800; ms += 100)
        EXPECT_NEAR(lightness_of(dimming.level(start + 1ms * ms)), 100 - ms / 10.0, 1e-6);

    dimming.change(LevelChange::parse("+30"), true, 100ms, start + 400ms);
    EXPECT_NEAR(lightness_of(dimming.level(start + 400ms)), 60, 1e-6);
    EXPECT_NEAR(lightness_of(dimming.level(start + 500ms)), 50, 1e-6);
    EXPECT_EQ(dimming.next_step(start + 500ms), never);
}

TEST(Dimming, AFadeToOffPassesOnlyAllowedLevels) {
    Dimming dimming = dimming_of("tcg121");
    dimming.change(LevelChange::parse("100"), false, {}, start);
    dimming.change(LevelChange::parse("off"), false, 1s, start);
    for (TimePoint now = start; now < start + 1s; now = dimming.next_step(now)) {
        const double level = dimming.level(now);
        ASSERT_TRUE(level == 100 || (level >= 50 && level <= 95)) << level;
    }
    EXPECT_EQ(dimming.level(start + 1s), 0);
}

TEST(Records, TheOffTimeIsNeverOverstated) {
    const ScratchFolder folder;
    const OffRecord record(folder.path(), "LCD_VDD (gpiochip0:5)");
    EXPECT_EQ(record.read(), std::nullopt);
    record.mark_on();
    EXPECT_EQ(record.read(), 0s);
    EXPECT_TRUE(record.mark_off(300ms));
    EXPECT_GE(record.read(), 299ms);
    EXPECT_EQ(OffRecord(folder.path(), "LCD_VDD (gpiochip0:6)").read(), std::nullopt);
    for (const char* content : {"garbage", "", "format = 1\noff_at_uptime_ms = 9e11"}) {
        folder.write("off-LCD-VDD-gpiochip0-5.toml", content);
        EXPECT_EQ(record.read(), 0s) << content;
    }
}

TEST(Records, ASavedLevelIsNeverDark) {
    const ScratchFolder folder;
    EXPECT_EQ(SavedLevel(folder.write("a", "format = 1\nbrightness = 37.5\n")).level(), 37.5);
    EXPECT_EQ(SavedLevel(folder.write("a", "format = 1\nbrightness = 0\n")).level(), 1);
    EXPECT_EQ(SavedLevel(folder.write("a", "format = 1\nbright")).level(), std::nullopt);
}

} // namespace
} // namespace panelctl
