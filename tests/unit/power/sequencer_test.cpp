#include "unit/rig.hpp"

namespace panelctl {
namespace {

using State = Sequencer::State;

void up(Rig& rig, Sequencer& sequencer) {
    sequencer.power_on();
    rig.run(sequencer);
}

void down(Rig& rig, Sequencer& sequencer) {
    sequencer.power_off();
    rig.run(sequencer);
}

TEST(Checker, FindsEachKindOfBreach) {
    const std::vector<Change> good{
        {-99, "transmitter", 1}, {0, "vdd", 1},      {10, "signal", 1}, {230, "blen", 1},
        {300, "blen", 0},        {500, "signal", 0}, {500, "vdd", 0},   {599, "transmitter", 0}};
    Rig rig("doh274");
    rig.changes = good;
    EXPECT_THAT(rig.breaches(), IsEmpty());
    for (const auto& [index, ms] : {std::pair{2, 9.9}, {1, -41}, {3, 215}, {4, 301}, {6, 551}}) {
        rig.changes = good;
        rig.changes[index].ms = ms;
        EXPECT_EQ(rig.breaches().size(), 1) << index;
    }
    rig.changes = good;
    std::swap(rig.changes[5], rig.changes[6]);
    EXPECT_EQ(rig.breaches().size(), 1);
}

TEST(Sequence, Tcg104LightsAsSoonAsItMay) {
    Rig rig("tcg104");
    Sequencer& sequencer = rig.sequencer();
    up(rig, sequencer);
    down(rig, sequencer);
    EXPECT_EQ(rig.story(), "transmitter+ vdd+ sellvds+ signal+ supply+ pwm+ blen+ "
                           "blen- pwm- supply- signal- sellvds- vdd- transmitter-");
    const double to_light = rig.last("blen", true) - rig.last("vdd", true);
    EXPECT_GE(to_light, 210);
    EXPECT_LE(to_light, 210 + 2 * 1000 / 60.317 + 10);
}

TEST(Sequence, ASlowDriversOverrunIsCarriedOnFromAndReported) {
    Rig rig("doh274");
    rig.before_change = [&](const std::string& part, double) {
        rig.sleep(part == "signal" ? 90 : 0);
    };
    Sequencer& sequencer = rig.sequencer();
    up(rig, sequencer);
    EXPECT_EQ(sequencer.state(), State::on);
    down(rig, sequencer);

    Strings overruns;
    for (const Interval& interval : sequencer.intervals())
        if (!interval.ok())
            overruns.push_back(interval.delay.label);
    EXPECT_THAT(overruns, ElementsAre("t2, VDD to signal", "t5, signal to VDD off"));
    EXPECT_THAT(trace_as_svg(sequencer.trace(), ""), HasSubstr("NOT 10 to 50 ms"));
}

TEST(Sequence, AFrameThatNeverComesTimesOutUnlit) {
    Rig rig("tcg104");
    rig.simulation.vblank_stalled = true;
    Sequencer& sequencer = rig.sequencer();
    up(rig, sequencer);
    EXPECT_THAT(sequencer.fault().value().what(), HasSubstr("vblank never came"));
    EXPECT_EQ(rig.story(), "transmitter+ vdd+ sellvds+ signal+ signal- sellvds- vdd- transmitter-");
}

TEST(Sequence, LevelZeroTurnsBlenOffFirstAndOnLast) {
    Rig rig("tcg104");
    Sequencer& sequencer = rig.sequencer();
    up(rig, sequencer);
    sequencer.set_level(0);
    sequencer.set_level(30);
    EXPECT_THAT(rig.story(), testing::EndsWith("blen+ blen- pwm- pwm+ blen+"));
}

TEST(Sequence, ARefusedModeGivesWayToTheLastGoodOne) {
    Rig rig("tcg104");
    Sequencer& sequencer = rig.sequencer();
    up(rig, sequencer);
    Mode faster = rig.mode;
    faster.clock_khz = 41'000;

    rig.simulation.most_clock_khz = 40'000; // The test-only commit fails, and nothing moves.
    const std::size_t before = rig.changes.size();
    message_of(Exit::failure, [&] { sequencer.retime(faster); });
    EXPECT_EQ(rig.changes.size(), before);

    rig.simulation.most_clock_khz = 41'000; // It passes, and the real commit fails.
    sequencer.retime(faster);
    rig.simulation.most_clock_khz = 40'000;
    rig.run(sequencer);
    EXPECT_TRUE(sequencer.refusal());
    EXPECT_EQ(sequencer.state(), State::on);
    EXPECT_EQ(rig.board.display->current_mode(), rig.mode);
    down(rig, sequencer);
    EXPECT_THAT(rig.breaches(), IsEmpty());
}

struct ClockCase {
    double factor;
    bool lit;
};

TEST(Clock, OnlyOneThatIsOutsideTheDatasheetIsRefused) {
    // tcg104 takes 50 to 70 Hz, but its line time ends at 66.3.
    for (const auto [factor, lit] : {ClockCase{1, true},
                                     {0.85, true},
                                     {1.08, true},
                                     {0.75, false},
                                     {0.5, false}, // The kernel's count rises by two a frame.
                                     {0.25, false},
                                     {1.12, false},
                                     {1.86, false}}) {
        Rig rig("tcg104");
        rig.simulation.clock_factor = factor;
        Sequencer& sequencer = rig.sequencer();
        up(rig, sequencer);
        EXPECT_NEAR(sequencer.refresh_hz().value(), 60.317 * factor, 0.01);
        if (lit) {
            EXPECT_LE(rig.last("blen", true) - rig.last("signal", true), 200 + 1000 / 51.0)
                << factor;
            continue;
        }
        EXPECT_EQ(sequencer.fault().value().exit(), Exit::outside_datasheet);
        EXPECT_EQ(rig.story(),
                  "transmitter+ vdd+ sellvds+ signal+ signal- sellvds- vdd- transmitter-");
    }
}

TEST(Clock, FramesAreNumberedByTheirTimesAndNotByTheKernelsCount) {
    std::vector<Vblank> vblanks;
    std::uint32_t count = 0;
    for (const double ms : {0, 33, 66, 133, 170, 200, 233})
        vblanks.push_back({TimePoint(from_ms(ms)), count += 2});
    EXPECT_THAT(frame_numbers(vblanks), ElementsAre(0, 1, 2, 4, 5, 6, 7));
}

TEST(Clock, TheRefusalGivesBlankingForTheRealClockAndForceGoesOn) {
    Rig rig("tcg104");
    rig.simulation.clock_factor = 0.8;
    Sequencer& refusing = rig.sequencer();
    up(rig, refusing);
    EXPECT_THAT(refusing.fault().value().advice(), HasSubstr("panelctl up tcg104 --clock 32 "));

    Sequencer& forced = rig.sequencer();
    forced.force_clock(true);
    up(rig, forced);
    EXPECT_EQ(forced.state(), State::on);
    EXPECT_TRUE(forced.clock_is_outside());
}

TEST(Clock, ANewModeThatComesOutWrongGivesWayToTheLastGoodOne) {
    Rig rig("tcg104");
    rig.simulation.clock_factor = 0.9;
    Sequencer& sequencer = rig.sequencer();
    up(rig, sequencer);
    sequencer.retime(adjust_mode(rig.panel, rig.mode, {.refresh_hz = 52}));
    rig.run(sequencer);
    EXPECT_EQ(sequencer.refusal().value().exit(), Exit::outside_datasheet);
    EXPECT_EQ(rig.board.display->current_mode(), rig.mode);
    EXPECT_THAT(rig.story(),
                testing::EndsWith("signal- signal+ signal- signal+ supply+ pwm+ blen+"));
}

TEST(Intervals, OneWithAnEndThatIsNotWiredIsUnchecked) {
    Rig rig("tcg104");
    rig.board.lines.erase("vdd");
    Sequencer& sequencer = rig.sequencer();
    for (int cycle = 0; cycle < 2; ++cycle) {
        up(rig, sequencer);
        down(rig, sequencer);
    }
    Strings seen;
    for (const Interval& interval : sequencer.intervals())
        seen.push_back(interval.delay.name);
    EXPECT_THAT(seen, ElementsAre("signal_to_backlight", "backlight_to_signal_off"));
    Strings unchecked;
    for (const Unchecked& rule : sequencer.unchecked())
        unchecked.push_back(rule.name + ": " + rule.reason);
    EXPECT_THAT(unchecked,
                ElementsAre("vdd_to_signal: VDD is not wired",
                            "signal_to_vdd_off: VDD is not wired", "vdd_off: VDD is not wired",
                            "vdd_rise: a ramp needs an oscilloscope",
                            "vdd_fall: a ramp needs an oscilloscope",
                            "clock: the driver's vblank is a timer"));
}

class EveryPanel : public testing::TestWithParam<const char*> {
protected:
    /// Up, a change of mode, and down. Returns how often the board was touched.
    static std::size_t whole_run(Rig& rig, Sequencer& sequencer) {
        up(rig, sequencer);
        if (sequencer.state() == State::on) {
            sequencer.retime(rig.mode);
            rig.run(sequencer);
        }
        down(rig, sequencer);
        return rig.changes.size();
    }

    static std::size_t step_count() {
        Rig rig(GetParam());
        Sequencer& sequencer = rig.sequencer();
        return whole_run(rig, sequencer);
    }
};

TEST_P(EveryPanel, KeepsItsDatasheetAndItsOffTime) {
    Rig rig(GetParam());
    Sequencer& sequencer = rig.sequencer();
    whole_run(rig, sequencer);
    whole_run(rig, sequencer);
    EXPECT_FALSE(sequencer.fault());
    EXPECT_THAT(rig.breaches(), IsEmpty());
    for (const Interval& interval : sequencer.trace().intervals())
        EXPECT_TRUE(interval.ok()) << interval.delay.label;
}

TEST_P(EveryPanel, UnwindsFromAFailureAtEveryStep) {
    for (std::size_t failing = 0, steps = step_count(); failing < steps; ++failing) {
        Rig rig(GetParam());
        std::size_t step = 0;
        std::string stuck;
        rig.before_change = [&](const std::string& part, double value) {
            if (step++ != failing)
                return;
            stuck = value == 0 ? part : "";
            throw failure("injected");
        };
        Sequencer& sequencer = rig.sequencer();
        whole_run(rig, sequencer);
        EXPECT_TRUE(sequencer.fault() || sequencer.refusal()) << failing;
        EXPECT_EQ(sequencer.state(), State::off);
        EXPECT_THAT(rig.breaches(stuck), IsEmpty()) << rig.story();
    }
}

TEST_P(EveryPanel, UnwindsFromAStopAtEveryStep) {
    for (std::size_t stopping = 0, steps = step_count(); stopping < steps; ++stopping) {
        Rig rig(GetParam());
        Sequencer& sequencer = rig.sequencer();
        rig.before_change = [&](const std::string&, double) {
            if (rig.changes.size() == stopping)
                sequencer.power_off();
        };
        whole_run(rig, sequencer);
        EXPECT_EQ(sequencer.state(), State::off);
        EXPECT_THAT(rig.breaches(), IsEmpty()) << rig.story();
    }
}

TEST_P(EveryPanel, TurnsRoundInTheMiddleOfEveryWait) {
    for (const double ms : {0, 5, 15, 100, 199, 240, 700}) {
        Rig rig(GetParam());
        Sequencer& sequencer = rig.sequencer();
        sequencer.power_on();
        rig.run(sequencer, ms);
        sequencer.power_off();
        rig.run(sequencer, ms);
        up(rig, sequencer);
        EXPECT_EQ(sequencer.state(), State::on);
        down(rig, sequencer);
        EXPECT_THAT(rig.breaches(), IsEmpty()) << rig.story();
    }
}

TEST_P(EveryPanel, AnotherSequencerFinishesFromADeathAroundEveryStep) {
    struct Death {};
    for (std::size_t moment = 0, steps = step_count(); moment < 2 * steps; ++moment) {
        Rig rig(GetParam());
        rig.before_change = [&](const std::string& part, double value) {
            if (rig.changes.size() != moment / 2)
                return;
            if (moment % 2) // The step was taken, but not yet noted.
                rig.changes.push_back({rig.ms(), part, value});
            throw Death{};
        };
        Sequencer& daemon = rig.sequencer();
        EXPECT_THROW(whole_run(rig, daemon), Death);

        rig.before_change = nullptr;
        Sequencer& guard = rig.sequencer();
        down(rig, guard);
        up(rig, guard);
        down(rig, guard);
        EXPECT_THAT(rig.breaches(), IsEmpty()) << rig.story();
    }
}

TEST_P(EveryPanel, BringsDownFirstWhatItFindsOn) {
    for (const std::set<std::string>& found :
         {std::set<std::string>{"power.transmitter", "power.vdd", "signal", "backlight.supply",
                                "pwm", "backlight.blen"},
          {"power.transmitter", "power.vdd"},
          {"signal"},
          {"backlight.blen"}}) {
        Rig rig(GetParam(), found);
        Sequencer& sequencer = rig.sequencer();
        sequencer.adopt();
        whole_run(rig, sequencer);
        EXPECT_EQ(rig.edges().at(found.size()).part, "transmitter") << rig.story();
        EXPECT_THAT(rig.breaches(), IsEmpty()) << rig.story();
    }
}

INSTANTIATE_TEST_SUITE_P(Sequence, EveryPanel,
                         testing::Values("tcg104", "tcg121", "tcg057", "doh274"),
                         [](const auto& test) { return std::string(test.param); });

} // namespace
} // namespace panelctl
