#include "daemon/session.hpp"
#include "unit/rig.hpp"

namespace panelctl {
namespace {

using namespace std::chrono_literals;
using State = Sequencer::State;

class LitSession : public testing::Test {
public:
    LitSession() {
        session.power_on();
        rig.run(session);
    }

    void hand_over() {
        session.release();
        rig.run(session);
        rig.simulation.other_master = true;
    }

    std::uint32_t corner() const { return read_back(rig.board.display->front_buffer()).pixels[0]; }

    Rig rig{"tcg057"};
    Settings settings{rig.panel, rig.mode, rig.wiring, parse_pattern("red")};
    Session session{settings, rig.plan, rig.board, rig.progress, 80};
};

TEST_F(LitSession, APatternAskedForWhileOffIsThereAtTheFirstLight) {
    EXPECT_EQ(corner(), 0xff0000);
    session.power_off(false);
    session.show(parse_pattern("blue"), std::nullopt);
    rig.run(session);
    EXPECT_TRUE(session.settled());
    EXPECT_EQ(corner(), 0x0000ff);
}

TEST_F(LitSession, APictureThatTheModesetWipesIsBackBeforeTheLight) {
    std::uint32_t at_first_light = 0;
    rig.before_change = [&](const std::string& part, double) {
        const Surface front = rig.board.display->front_buffer();
        if (part == "signal")
            std::memset(front.pixels, 0, front.pitch * front.height);
        at_first_light = part == "blen" ? corner() : at_first_light;
    };
    session.retime(rig.mode, false);
    rig.run(session);
    EXPECT_EQ(at_first_light, 0xff0000);
}

TEST_F(LitSession, WithAnotherMasterOffOnlyDarkens) {
    hand_over();
    EXPECT_THAT(session.power_off(false).value().what(), HasSubstr("held by"));
    rig.run(session);
    EXPECT_EQ(session.sequencer().state(), State::dark);
    EXPECT_THAT(rig.story(), testing::EndsWith("blen+ blen- pwm- supply-"));

    session.power_on();
    rig.run(session);
    EXPECT_EQ(session.sequencer().state(), State::on);

    session.power_off(true);
    rig.run(session);
    EXPECT_THAT(rig.breaches("signal"), IsEmpty());
    EXPECT_THAT(session.sequencer().fault().value().what(), HasSubstr("held by"));
}

TEST_F(LitSession, ReclaimRestartsASignalThatTheOtherMasterStopped) {
    hand_over();
    rig.simulation.set_other_signal(std::nullopt);
    rig.run(session, 500);
    EXPECT_EQ(session.sequencer().state(), State::blanked);
    rig.simulation.other_master = false;

    session.reclaim();
    rig.run(session);
    EXPECT_EQ(session.sequencer().state(), State::on);
    EXPECT_THAT(rig.story(),
                testing::EndsWith("signal- blen- pwm- supply- signal+ supply+ pwm+ blen+"));
}

TEST_F(LitSession, AfterATuneWhileOffAFailedSupplyIsStillAFailure) {
    session.power_off(false);
    rig.run(session);
    session.retime(adjust_mode(rig.panel, rig.mode, {.clock_mhz = 6.5}), false);
    rig.before_change = [](const std::string& part, double value) {
        if (part == "vdd" && value != 0)
            throw failure("injected");
    };
    session.power_on();
    rig.run(session);
    EXPECT_TRUE(session.sequencer().fault());
    EXPECT_THAT(rig.breaches(), IsEmpty());
}

TEST_F(LitSession, AHandoverOutlastsOffAndOn) {
    hand_over();
    rig.simulation.other_master = false;
    session.power_off(false);
    rig.run(session);
    session.power_on();
    rig.run(session);
    EXPECT_TRUE(session.released());
    message_of(Exit::failure, [&] { session.show(parse_pattern("blue"), std::nullopt); });

    session.reclaim();
    session.power_off(false);
    rig.run(session);
    EXPECT_THAT(rig.breaches(), IsEmpty());
}

TEST_F(LitSession, AFlipThatNeverCompletesPowersDown) {
    rig.simulation.vblank_stalled = true;
    session.show(parse_pattern("blue"), std::nullopt);
    rig.run(session);
    EXPECT_THAT(session.sequencer().fault().value().what(), HasSubstr("never completed"));
    EXPECT_THAT(rig.breaches(), IsEmpty());
}

TEST_F(LitSession, MotionFlipsEachFrameAndCountsThoseItMisses) {
    session.show(parse_pattern("motion"), std::nullopt);
    rig.run(session, 500);
    EXPECT_NEAR(session.screen().frames(), 30, 1);
    EXPECT_EQ(session.screen().missed(), 0);
    rig.sleep(3 * 1000 / 60.115 + 8);
    rig.run(session, 100);
    EXPECT_NEAR(session.screen().missed(), 3, 1);
}

TEST(Session, MotionMissesNoFrameAtHalfTheRequestedClock) {
    Rig rig{"tcg057"};
    rig.simulation.clock_factor = 0.5;
    Settings settings{rig.panel, rig.mode, rig.wiring, parse_pattern("red")};
    settings.force = true;
    Session session{settings, rig.plan, rig.board, rig.progress, 80};
    session.power_on();
    rig.run(session);
    session.show(parse_pattern("motion"), std::nullopt);
    rig.run(session, 1000);
    EXPECT_NEAR(session.screen().frames(), 30, 1);
    EXPECT_EQ(session.screen().missed(), 0);
    rig.sleep(3 * 2000 / 60.115 + 8);
    rig.run(session, 200);
    EXPECT_NEAR(session.screen().missed(), 3, 1);
}

TEST_F(LitSession, CycleVisitsEveryPatternInTurn) {
    session.show(parse_pattern(patterns().front().name), 100ms);
    rig.run(session, 50);
    for (std::size_t i = 0; i <= patterns().size(); ++i) {
        const std::string name = session.screen().pattern().name;
        EXPECT_EQ(name, patterns()[i % patterns().size()].name);
        for (int waited = 0; waited < 20 && session.screen().pattern().name == name; ++waited)
            rig.run(session, 10);
    }
}

TEST_F(LitSession, TheSaverMovesAStillPatternOn) {
    settings.saver = 30min;
    rig.run(session, 29 * 60e3);
    EXPECT_EQ(session.screen().pattern().name, "red");
    rig.run(session, 2 * 60e3);
    EXPECT_EQ(session.screen().pattern().name, patterns().front().name);
}

TEST_F(LitSession, TheSaverWaitsForABorrowedScreenAndThePictureReturns) {
    settings.saver = 1min;
    session.show(parse_pattern("white"), std::nullopt, true);
    session.show(parse_pattern("black"), std::nullopt, true);
    rig.run(session);
    rig.sleep(10 * 60e3);
    rig.run(session);
    EXPECT_EQ(session.screen().pattern().name, "black");
    session.give_back();
    rig.run(session, 100);
    EXPECT_EQ(corner(), 0xff0000);
}

TEST_F(LitSession, OffLeavesTheDisplayToAnApplicationThatIsRestarting) {
    hand_over();
    rig.simulation.set_other_signal(std::nullopt);
    rig.simulation.other_master = false;
    EXPECT_FALSE(session.power_off(false));
    rig.run(session);
    session.power_on();
    rig.run(session, 3000);
    EXPECT_TRUE(session.released());
    EXPECT_EQ(session.sequencer().state(), State::blanked);
}

TEST_F(LitSession, WhenIdleItAsksForNoWakeUp) {
    session.dim(LevelChange::parse("40"), false, 300ms);
    rig.run(session, 301);
    EXPECT_EQ(rig.changes.back().value, 40);
    EXPECT_EQ(session.advance(), never);
}

} // namespace
} // namespace panelctl
