#include "panel/catalog.hpp"
#include "panel/check.hpp"
#include "panel/refresh_fit.hpp"
#include "panel/solver.hpp"
#include "unit/support.hpp"

#include <random>

namespace panelctl {
namespace {

Mode solve(const char* name, const ModeRequest& request) {
    const Panel panel = load_panel(name);
    return adjust_mode(panel, typical_mode(panel), request);
}

TEST(Solver, TheShippedPanelsGiveTheirDatasheetsModes) {
    for (const auto& [name, expected] :
         {std::pair{"tcg104", "800x600, 40 MHz, 1056x628, 60.317 Hz"},
          {"tcg121", "800x600, 40 MHz, 1056x628, 60.317 Hz"},
          {"tcg057", "320x240, 6.3 MHz, 400x262, 60.115 Hz"},
          {"doh274", "1280x1024, 108 MHz, 1688x1066, 60.020 Hz"}}) {
        EXPECT_EQ(solve(name, {}).describe(), expected);
        EXPECT_THAT(violations(load_panel(name), solve(name, {})), IsEmpty());
    }
}

TEST(Solver, FixedStartPositionsStay) {
    for (const ModeRequest& request : {ModeRequest{},
                                       {.clock_mhz = 7},
                                       {.refresh_hz = 65},
                                       {.h = {.total = 440}, .v = {.total = 251}},
                                       {.h = {.sync = 10}, .v = {.sync = 2}}}) {
        const Mode mode = solve("tcg057", request);
        EXPECT_EQ(mode.h.sync + mode.h.back_porch, 52);
        EXPECT_EQ(mode.v.sync + mode.v.back_porch, 7);
        EXPECT_THAT(violations(load_panel("tcg057"), mode), IsEmpty());
    }
}

TEST(Solver, LimitsBindTogether) {
    Mode mode = solve("tcg104", {});
    mode.clock_khz = 48'000;
    EXPECT_THAT(violations(load_panel("tcg104"), mode),
                ElementsAre("line time is 22 us; allowed: at least 24 us",
                            "refresh rate is 72.38 Hz; allowed: 50 to 70 Hz"));
    EXPECT_THAT(violations(load_panel("doh274"), solve("doh274", {.h = {.sync = 101}})),
                ElementsAre(HasSubstr("odd")));
    EXPECT_THAT(violations(load_panel("tcg057"), solve("tcg057", {.h = {.sync_high = true}})),
                ElementsAre("hsync is active high; allowed: active low"));
    // HSYNC to ENAB is at most the line less 340 clocks.
    EXPECT_THAT(violations(load_panel("tcg057"), solve("tcg057", {.h = {.total = 392}})),
                IsEmpty());
    EXPECT_THAT(violations(load_panel("tcg057"), solve("tcg057", {.h = {.total = 391}})),
                ElementsAre(HasSubstr("front porch")));
}

TEST(Solver, BlankingMovesOnlyIfItMust) {
    EXPECT_EQ(solve("tcg104", {.clock_mhz = 36}).describe(),
              "800x600, 36 MHz, 1056x628, 54.285 Hz");
    EXPECT_EQ(solve("tcg104", {.refresh_hz = 50}).describe(),
              "800x600, 33.159 MHz, 1056x628, 50.001 Hz");
    EXPECT_NEAR(solve("tcg104", {.clock_mhz = 48}).refresh_hz(), 60, 0.05);
    EXPECT_NEAR(solve("tcg104", {.clock_mhz = 36, .refresh_hz = 60}).refresh_hz(), 60, 0.06);
}

TEST(Solver, WhatCannotBeHadIsRefused) {
    // 610 lines of 24 us give 68.3 Hz at most, though the table says 70.
    EXPECT_THAT(violations(load_panel("tcg104"), solve("tcg104", {.refresh_hz = 70})),
                ElementsAre(HasSubstr("line time")));
    message_of(Exit::outside_datasheet,
               [] { solve("tcg104", {.clock_mhz = 30, .refresh_hz = 65}); });
    message_of(Exit::bad_input, [] { solve("tcg104", {.h = {.total = 700}}); });
    message_of(Exit::bad_input, [] { solve("tcg104", {.h = {.front_porch = 65'000}}); });
}

TEST(Solver, FindsLegalBlankingForAnyLegalClockOrRate) {
    std::mt19937 random(1);
    const auto between = [&](double a, double b) {
        return std::uniform_real_distribution(a, b)(random);
    };
    for (const auto& [name, slow, fast, low, high] :
         {std::tuple{"tcg104", 30.0, 48.0, 50.0, 68.2}, {"doh274", 100.0, 135.0, 56.25, 71.6}}) {
        const Panel panel = load_panel(name);
        for (int round = 0; round < 40; ++round) {
            const double clock = between(slow, fast);
            const Mode by_clock = adjust_mode(panel, typical_mode(panel), {.clock_mhz = clock});
            EXPECT_NEAR(by_clock.clock_mhz(), clock, 0.001);
            EXPECT_THAT(violations(panel, by_clock), IsEmpty())
                << name << " at " << clock << " MHz";

            const double rate = between(low, high);
            const Mode by_rate = adjust_mode(panel, typical_mode(panel), {.refresh_hz = rate});
            EXPECT_NEAR(by_rate.refresh_hz(), rate, 0.01);
            EXPECT_THAT(violations(panel, by_rate), IsEmpty()) << name << " at " << rate << " Hz";
        }
    }
}

std::vector<FrameStamp> stamps_at(double hz, double jitter_s) {
    std::mt19937 random(2);
    std::vector<FrameStamp> stamps;
    for (int frame = 0; frame < 120; frame += frame % 10 == 9 ? 2 : 1) // Some are missed.
        stamps.push_back(
            {1.0 * frame, frame / hz + std::uniform_real_distribution(0.0, jitter_s)(random)});
    return stamps;
}

TEST(RefreshFit, TellsAClockThatIsOff) {
    const Mode asked = solve("tcg104", {});
    const RefreshFit right = fit_refresh(stamps_at(asked.refresh_hz(), 1e-4), asked);
    EXPECT_EQ(right.verdict, RefreshFit::Verdict::delivered);
    EXPECT_NEAR(right.refresh_hz, asked.refresh_hz(), right.uncertainty_hz);
    EXPECT_LT(right.uncertainty_hz, 0.002);
    EXPECT_EQ(fit_refresh(stamps_at(asked.refresh_hz(), 0.2), asked).verdict,
              RefreshFit::Verdict::inconclusive);

    const RefreshFit slow = fit_refresh(stamps_at(asked.refresh_hz() * 0.9, 1e-5), asked);
    EXPECT_EQ(slow.verdict, RefreshFit::Verdict::not_delivered);
    EXPECT_EQ(slow.delivered.clock_khz, 36'000);
    const Mode suggested = blanking_for(load_panel("tcg104"), asked, slow.delivered).value();
    EXPECT_EQ(suggested.clock_khz, 36'000);
    EXPECT_NEAR(suggested.refresh_hz(), asked.refresh_hz(), 0.06);
}

TEST(RefreshFit, NoBlankingSuitsAClockOutsideTheDatasheet) {
    const Mode asked = solve("tcg104", {});
    EXPECT_EQ(blanking_for(load_panel("tcg104"), asked, {74'250, asked.h, asked.v}), std::nullopt);
    message_of(Exit::failure, [&] { fit_refresh(std::vector<FrameStamp>(5), asked); });
}

} // namespace
} // namespace panelctl
