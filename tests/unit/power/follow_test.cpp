// A panel whose signal is an application's.

#include "unit/rig.hpp"

namespace panelctl {
namespace {

using testing::EndsWith;

/// Lit, and then handed to an application.
struct Followed : Rig {
    explicit Followed(const char* name, const char* when_blanked = "")
        : Rig(load_panel(name), {}, when_blanked), engine(sequencer()) {
        engine.power_on();
        run(engine);
        board.display->release();
        simulation.other_master = true;
        engine.follow(true);
    }

    /// The application starts or stops its signal, and `for_ms` go by.
    void signal(bool runs, double for_ms) {
        simulation.set_other_signal(runs ? std::optional(mode) : std::nullopt);
        pass(for_ms);
    }

    void pass(double milliseconds) {
        const double end = ms() + milliseconds;
        run(engine, milliseconds);
        sleep(end - ms());
    }

    std::string state() const { return std::string(name_of(engine.state())); }

    Sequencer& engine;
};

TEST(Follow, TheLightGoesOutAtOnceAndReturnsAfterItsDelay) {
    Followed rig("tcg104");
    EXPECT_EQ(rig.engine.advance(), never);
    for (const double gap_ms : {20'000.0, 30.0, 0.0}) {
        rig.signal(false, gap_ms);
        EXPECT_EQ(rig.last("blen", false), rig.last("signal", false));
        rig.signal(true, 400);
        EXPECT_THAT(rig.last("blen", true) - rig.last("signal", true),
                    AllOf(testing::Ge(216), testing::Le(267)));
        EXPECT_EQ(rig.engine.advance(), never);
    }
    EXPECT_TRUE(std::isnan(rig.last("vdd", false)));
    EXPECT_EQ(rig.engine.sudden_blanks(), 3);
    EXPECT_EQ(rig.changes.at(rig.changes.size() - 2).value, 80);
}

TEST(Follow, ASignalThatStopsAgainDuringTheDelayLightsNothing) {
    Followed rig("tcg104");
    rig.signal(false, 100);
    rig.signal(true, 150);
    rig.signal(false, 1000);
    EXPECT_THAT(rig.story(), EndsWith("signal- blen- pwm- supply- signal+ signal-"));
    EXPECT_EQ(rig.state(), "blanked");
    EXPECT_EQ(rig.engine.sudden_blanks(), 1);
}

TEST(Follow, VddIsCutWhereTheDatasheetOrTheBoardSaysSo) {
    for (const auto& [name, choice, within_ms] :
         {std::tuple{"doh274", "", 50}, {"tcg104", "off", 500}}) {
        Followed rig(name, choice);
        rig.signal(false, 10); // A modeset costs no power cycle.
        rig.signal(true, 400);
        EXPECT_TRUE(std::isnan(rig.last("vdd", false)));

        rig.signal(false, 600);
        EXPECT_LE(rig.last("vdd", false) - rig.last("signal", false), within_ms);
        EXPECT_THAT(rig.story(), EndsWith("vdd- transmitter-"));
        EXPECT_EQ(rig.state(), "blanked");
        rig.signal(true, 2000);
        EXPECT_GE(rig.last("vdd", true) - rig.last("vdd", false), 1010);
        EXPECT_GE(rig.last("blen", true) - rig.last("vdd", true), 210);
        EXPECT_EQ(rig.state(), "on");
    }
}

TEST(Follow, OffAndOnAroundTheApplicationKeepTheWholeDatasheet) {
    Followed rig("tcg104");
    rig.engine.power_off(false);
    rig.pass(199);
    EXPECT_EQ(rig.state(), "powering-down");
    rig.pass(5000);
    EXPECT_EQ(rig.state(), "dark");
    EXPECT_EQ(rig.engine.advance(), never);
    rig.signal(false, 0);
    EXPECT_EQ(rig.state(), "off");

    rig.engine.power_on();
    rig.pass(3000);
    EXPECT_EQ(rig.state(), "blanked");
    rig.signal(true, 300);
    EXPECT_EQ(rig.state(), "on");

    rig.engine.power_off(false);
    rig.pass(200);
    rig.signal(false, 0);
    EXPECT_THAT(rig.breaches(), IsEmpty()) << rig.story();
    EXPECT_EQ(rig.engine.sudden_blanks(), 0);
}

TEST(Follow, WhileDarkAModesetIsNotTakenForTheEnd) {
    Followed rig("tcg104");
    rig.engine.power_off(false);
    rig.pass(300);
    rig.simulation.set_other_signal(std::nullopt);
    rig.signal(true, 2000);
    EXPECT_EQ(rig.state(), "dark");
    EXPECT_TRUE(std::isnan(rig.last("vdd", false)));
}

TEST(Follow, APanelsOwnListsRunAroundTheSignal) {
    Followed rig("st7789v");
    rig.signal(false, 500);
    rig.signal(true, 500);
    EXPECT_THAT(rig.story(),
                EndsWith("signal- blen- pwm- supply- 28 signal+ 29 supply+ pwm+ blen+"));
}

TEST(Follow, AGuardThatTakesOverWhileBlankedLeavesTheDisplayAlone) {
    Followed rig("st7789v");
    rig.signal(false, 500);
    Sequencer& guard = rig.sequencer();
    guard.power_off();
    rig.run(guard);
    EXPECT_FALSE(guard.fault());
    EXPECT_THAT(rig.story(), EndsWith("28 10 resx- spi- vdd- transmitter-"));
}

} // namespace
} // namespace panelctl
