#include "inspection/dots.hpp"
#include "inspection/verdict.hpp"
#include "panel/panel_file.hpp"
#include "unit/support.hpp"

#include <random>

namespace panelctl {
namespace {

/// A panel whose pixels are 0.3 x 0.1 mm, so its dots are 0.1 mm squares. `part` starts on line 5.
Panel panel_with(const std::string& part, bool glass = true) {
    return parse_panel(
        fmt::format("format = 1\nmodel = 'M'\n{}\ntiming = {{ clock_mhz = 9, h_active = 100, "
                    "h_total = 200, v_active = 100, v_total = 150 }}\n{}",
                    glass ? "glass = { width_mm = 30, height_mm = 10 }" : "", part),
        "p.toml");
}

std::string table_with(const std::string& rule) {
    return fmt::format("[[inspection.table]]\nname = 'T'\nrules = [{{ {} }}]\n", rule);
}

Verdict judged(const Panel& panel, const std::string& rows) {
    return judge(panel, parse_defect_list("kind,x,y,color,diameter\n" + rows, "list", panel));
}

std::optional<int> count(const Panel& panel, const std::string& rows) {
    return judged(panel, rows).tables[0].findings[0].count;
}

TEST(Limits, AreOptional) {
    EXPECT_THAT(panel_with("").inspection.tables, IsEmpty());
}

TEST(Limits, AssumedRulesAreMarked) {
    EXPECT_TRUE(panel_with(table_with("of = 'mura', max = 0, assumed = true"))
                    .assumed.contains("inspection.T: mura"));
    EXPECT_FALSE(
        panel_with(table_with("of = 'mura', max = 0")).assumed.contains("inspection.T: mura"));
}

TEST(Limits, MistakesAreNamedWithTheirLine) {
    for (const auto& [rule, message] : std::initializer_list<std::pair<std::string, const char*>>{
             {"max = 1", "of is missing"},
             {"of = 'bright'", "max is missing"},
             {"of = 'brigt', max = 1", "Did you mean \"bright\"?"},
             {"of = 'bright', spacing = 5, max = 0", "Did you mean \"spacing_mm\"?"},
             {"of = 'bright', max = -1", "not between"},
             {"of = 'spot', joined = 2, max = 1", "is for dots, not for \"spot\""},
             {"of = 'mura', width_mm = { over = 1 }, max = 1", "is for blemishes with a size"},
             {"of = 'black', joined = 2, circle_mm = 9, max = 1", "cannot go with joined"},
             {"of = 'black', same_color = true, max = 1", "needs spacing_mm"},
             {"of = 'spot', width_mm = {}, max = 1", "needs an end"},
             {"of = 'spot', width_mm = { over = 2, to = 1 }, max = 1", "must end above"},
             {"of = 'spot', width_mm = { over = 1, from = 1 }, max = 1", "cannot go with over"},
         }) {
        const std::string part = table_with(rule);
        EXPECT_THAT(message_of(Exit::bad_input, [&] { panel_with(part); }),
                    AllOf(HasSubstr("p.toml:7:"), HasSubstr(message)));
    }
    const auto refusal = [](const std::string& part) {
        return message_of(Exit::bad_input, [&] { panel_with(part, false); });
    };
    EXPECT_THAT(refusal(table_with("of = 'black', spacing_mm = 5, max = 0")),
                HasSubstr("needs glass.width_mm"));
    EXPECT_THAT(refusal("[inspection]"), HasSubstr("[[inspection.table]]"));
    EXPECT_THAT(refusal("[[inspection.table]]\nname = 'T'"), HasSubstr("rules needs 1 to"));
    EXPECT_THAT(refusal(table_with("of = 'mura', max = 0") + "[inspection.luminance]\ncd_m2 = 9"),
                HasSubstr("needs min, typ or max"));
}

TEST(Rules, DotsJoinAtEdgesAndCorners) {
    const Panel panel = panel_with(table_with("of = ['bright', 'black'], joined = 2, max = 0"));
    for (const char* other : {"5,5,green", "5,6,red", "5,4,green", "4,5,blue", "4,6,blue"})
        EXPECT_EQ(count(panel, fmt::format("black,5,5,red\nblack,{}", other)), 1) << other;
    for (const char* other : {"5,5,blue", "6,5,red", "5,7,red", "4,5,green"})
        EXPECT_EQ(count(panel, fmt::format("black,5,5,red\nblack,{}", other)), 0) << other;
    EXPECT_EQ(count(panel, "black,5,5,red\nbright,5,5,green"), 0);
    EXPECT_EQ(count(panel, "black,99,5,blue\nblack,0,6,red"), 0);
}

TEST(Rules, TheOrderOfDotsOnTheGlassDecidesWhichTouch) {
    Panel panel = panel_with(table_with("of = 'black', joined = 2, max = 0"));
    panel.glass.dot_order = "bgr";
    EXPECT_EQ(count(panel, "black,5,5,red\nblack,6,5,blue"), 1);
    EXPECT_EQ(count(panel, "black,5,5,blue\nblack,6,5,red"), 0);
}

TEST(Rules, ADistanceOnItsLimitIsOnIt) {
    const Panel spaced = panel_with(table_with("of = 'black', spacing_mm = 5, max = 0"));
    const Panel circled = panel_with(table_with("of = 'black', circle_mm = 5, max = 1"));
    for (int from = 0; from < 60; ++from) { // 3 mm across and 4 mm down.
        const std::string rows =
            fmt::format("black,{0},{0},red\nblack,{1},{2},red", from, from + 10, from + 40);
        EXPECT_EQ(count(spaced, rows), 0) << from;
        EXPECT_EQ(count(circled, rows), 2) << from;
    }
}

TEST(Rules, SpacingRunsFromTheNearerDotOfAPair) {
    const Panel panel = panel_with(table_with("of = 'black', spacing_mm = 5, max = 0"));
    const Finding finding =
        judged(panel, "black,90,0,red\nblack,0,0,red\nblack,0,1,red\nblack,0,50,red")
            .tables[0]
            .findings[0];
    EXPECT_EQ(finding.count, 1);
    EXPECT_EQ(finding.closest_mm, 4.9);
    EXPECT_THAT(finding.defects, ElementsAre(1, 2, 3));
}

TEST(Rules, TheFullestCircleAgreesWithASearchOfTheGlass) {
    const Panel panel = panel_with("");
    std::mt19937 random(7);
    for (int round = 0; round < 20; ++round) {
        Dots dots;
        for (std::size_t i = 0; i < 12; ++i)
            dots.push_back({i, static_cast<int>(random() % 60), static_cast<int>(random() % 60)});
        const auto search = [&](double radius) {
            std::size_t most = 0;
            for (int x = 0; x < 60; ++x)
                for (int y = 0; y < 60; ++y)
                    most = std::max<std::size_t>(
                        most, std::count_if(dots.begin(), dots.end(), [&](const Dot& dot) {
                            return std::hypot(dot.column - x, dot.row - y) <= radius;
                        }));
            return most;
        };
        // The best centre is within 0.71 dots of one that the search tries.
        const std::size_t found = fullest_circle(panel, dots, 3).size();
        EXPECT_GE(found, search(15));
        EXPECT_LE(found, search(15.71));
    }
}

TEST(Rules, TooManyDotsToMeasureAreRejected) {
    const Panel panel = panel_with(table_with("of = 'black', spacing_mm = 0.1, max = 0"));
    std::string rows;
    for (int i = 0; i < 200; ++i)
        rows += fmt::format("black,{},{},red\n", i % 100, i / 100 * 9);
    EXPECT_TRUE(judged(panel, rows).ok());
    rows += "black,50,50,red";
    EXPECT_FALSE(judged(panel, rows).ok());
    EXPECT_EQ(count(panel, rows), std::nullopt);
}

TEST(Rules, AKindWithNoRuleIsNamed) {
    const Panel panel = panel_with(table_with("of = 'black', max = 0"));
    const Verdict verdict = judged(panel, "mura\nmura");
    EXPECT_TRUE(verdict.ok());
    EXPECT_THAT(verdict.tables[0].uncovered, ElementsAre("mura"));
}

TEST(Rules, WhatLiesBeyondEveryRuleIsNotJudged) {
    const Panel spots = panel_with(table_with("of = 'spot', diameter_mm.to = 0.4, max = 1"));
    EXPECT_THAT(judged(spots, "spot,,,,0.4").not_judged, IsEmpty());
    EXPECT_THAT(judged(spots, "spot,,,,5").not_judged, ElementsAre("spot"));
    const Panel reds = panel_with(table_with("of = 'black', colors = 'red', max = 1"));
    EXPECT_THAT(judged(reds, "black,1,1,red").not_judged, IsEmpty());
    EXPECT_THAT(judged(reds, "black,1,1,blue").not_judged, ElementsAre("black"));
}

TEST(Rules, UniformityMayHaveALimit) {
    const Panel panel = panel_with(table_with("of = 'black', max = 0") +
                                   "[inspection.luminance]\nuniformity_percent = { min = 70 }");
    EXPECT_TRUE(judge(panel, {.luminance = Readings{350, 400, 450, 500, 400}}).ok());
    EXPECT_FALSE(judge(panel, {.luminance = Readings{349, 400, 450, 500, 400}}).ok());
}

} // namespace
} // namespace panelctl
