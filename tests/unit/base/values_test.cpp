#include "base/strings.hpp"
#include "base/units.hpp"
#include "unit/support.hpp"

namespace panelctl {
namespace {

using namespace std::chrono_literals;

TEST(Units, Durations) {
    EXPECT_EQ(parse_duration("500ms", "t"), 500ms);
    EXPECT_EQ(parse_duration("1.5 S", "t"), 1500ms);
    EXPECT_EQ(parse_duration("30m", "t"), 30min);
    EXPECT_EQ(parse_duration("0", "t"), 0s);
    for (const char* bad : {"5", "-1s", "s", "", "1e300h", "nans", "2 weeks"})
        EXPECT_THAT(message_of(Exit::bad_input, [&] { parse_duration(bad, "--for"); }),
                    HasSubstr("--for: "));
}

TEST(Units, AFrequencyTakesAnyUnit) {
    constexpr Bounds clock{0.1, 2000, "MHz"};
    for (const char* text : {"40", "40MHz", "40000 khz", "4e7Hz", "+40."})
        EXPECT_EQ(parse_number(text, "c", clock), 40) << text;
    EXPECT_THAT(message_of(Exit::bad_input, [&] { parse_number("40ms", "c", clock); }),
                HasSubstr("in MHz"));
}

TEST(Units, ASlipOfUnitIsCalledThat) {
    EXPECT_THAT(*(Bounds{0.1, 2000, "MHz"}.objection(40e6)),
                HasSubstr("looks like Hz, but the unit is MHz: write 40"));
    EXPECT_THAT(*(Bounds{0.1, 2000, "MHz"}.objection(40e3)), HasSubstr("looks like kHz"));
    EXPECT_THAT(*(Bounds{0, 60e3, "ms"}.objection(200e3)),
                HasSubstr("looks like us, but the unit is ms: write 200"));
    EXPECT_EQ((Bounds{0, 1}.objection(1)), std::nullopt);
}

TEST(Units, NumbersPrintShort) {
    EXPECT_EQ(format_number(40), "40");
    EXPECT_EQ(format_number(60.31669), "60.317");
    EXPECT_EQ(format_number(100, 0), "100");
    EXPECT_EQ(format_number(-0.00001), "0");
}

TEST(Strings, Suggestions) {
    const Strings keys{"clock_mhz", "h_total", "v_total"};
    EXPECT_EQ(suggest("clock", keys), "Did you mean \"clock_mhz\"?");
    EXPECT_EQ(suggest("VTotal", keys), "Did you mean \"v_total\"?");
    EXPECT_EQ(suggest("colour", keys), "Choose from: clock_mhz, h_total, v_total.");
}

TEST(Strings, TextStaysText) {
    EXPECT_EQ(escape_markup("<a b=\"&\">\x1b"), "&#60;a b=&#34;&#38;&#34;&#62;?");
}

} // namespace
} // namespace panelctl
