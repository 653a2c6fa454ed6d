#include "panel/catalog.hpp"
#include "panel/duty.hpp"
#include "unit/support.hpp"

#include <random>

namespace panelctl {
namespace {

DutyRange range(const char* name, double hz) {
    return {load_panel(name).backlight, hz};
}

TEST(Duty, RangesAreTheDatasheets) {
    EXPECT_EQ(range("tcg104", 200).describe(), "1 to 99.98%, or 100%");
    EXPECT_EQ(range("tcg104", 2000).describe(), "10 to 99.8%, or 100%");
    EXPECT_EQ(range("tcg104", 10'000).describe(), "50 to 99%, or 100%");
    EXPECT_EQ(range("tcg121", 1000).describe(), "50 to 95%, or 100%");
    EXPECT_EQ(range("tcg121", 10'000).describe(), "50%, or 100%");
    EXPECT_EQ(range("tcg121", 20'000).describe(), "100% only");
    EXPECT_EQ(range("doh274", 1000).describe(), "0 to 100%");
}

TEST(Duty, AForbiddenLevelMovesToTheNearestButNeverToOff) {
    const DutyRange duty = range("tcg121", 1000);
    for (const auto& [asked, given] : {std::pair{0, 0}, {1, 50}, {70, 70}, {97, 95}, {98, 100}})
        EXPECT_DOUBLE_EQ(duty.nearest(asked), given);
}

TEST(Duty, NoPulseIsEverTooShort) {
    using std::chrono::microseconds;
    const Backlight rules = load_panel("tcg121").backlight;
    std::mt19937 random(3);
    for (int round = 0; round < 5000; ++round) {
        const DutyRange duty(rules, std::uniform_real_distribution(200.0, 10'000.0)(random));
        const Duration on =
            duty.on_time(duty.nearest(std::uniform_real_distribution(0.01, 100.0)(random)));
        ASSERT_GE(2 * on, duty.period());
        ASSERT_GE(on, microseconds(50));
        ASSERT_TRUE(on == duty.period() || duty.period() - on >= microseconds(50));
    }
}

TEST(Duty, LightnessIsTheCieCurve) {
    EXPECT_NEAR(duty_for_lightness(50), 18.42, 0.01);
    EXPECT_NEAR(duty_for_lightness(8), 0.8856, 0.0001);
    for (const double lightness : {0.0, 3.0, 8.0, 40.0, 100.0})
        EXPECT_NEAR(lightness_of(duty_for_lightness(lightness)), lightness, 1e-9);
}

} // namespace
} // namespace panelctl
