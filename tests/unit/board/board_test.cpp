#include "board/linux/cards.hpp"
#include "board/sim/board.hpp"
#include "panel/catalog.hpp"
#include "panel/solver.hpp"
#include "unit/support.hpp"

namespace panelctl {
namespace {

Wiring read(const std::string& text) {
    const ScratchFolder folder;
    return read_board_file(folder.write("board.toml", "format = 1\n" + text));
}

TEST(BoardFile, LinesComeInPowerDownOrder) {
    const Wiring wiring = read(R"(
        display.mapping = "JEIDA-24"
        power = { vdd = { line = "chip:5", active_low = true }, transmitter = "TX" }
        backlight = { blen = "BLEN", pwm = "soc:pwm@1:2" }
        straps.sellvds = "SEL")");
    EXPECT_EQ(wiring.backlight.pwm->chip, "soc:pwm@1");
    EXPECT_EQ(wiring.backlight.pwm->channel, 2);

    Strings roles;
    for (const LineRole& role : line_roles(load_panel("tcg104"), wiring))
        roles.push_back(role.line + (role.active_low ? " low" : ""));
    EXPECT_THAT(roles, ElementsAre("BLEN", "SEL", "chip:5 low", "TX"));
}

TEST(BoardFile, BlenIsDrivenAsThePanelWantsUnlessTheBoardKnowsBetter) {
    const Panel panel = load_panel("doh274");
    EXPECT_TRUE(line_roles(panel, read("backlight.blen = 'B'")).at(0).open_drain);
    EXPECT_FALSE(line_roles(panel, read("backlight.blen = { line = 'B', open_drain = false }"))
                     .at(0)
                     .open_drain);
}

TEST(BoardFile, EachFaultNamesItsCause) {
    for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
             {"[power]\nvcc = 'X'",
              "board.toml:3: unknown key \"power.vcc\". Did you mean \"vdd\"?"},
             {"power.vdd = ''", "board.toml:2: power.vdd is empty"},
             {"backlight.pwm = 'pwmchip0'", "backlight.pwm must be CHIP:CHANNEL"},
             {"backlight = { pwm = 'a:0', device = 'b' }", "Keep one"},
             {"straps.sellvds = 'S'", "depends on display.mapping"},
             {"power.vdd = 'A'\nbacklight.blen = 'a'", "backlight.blen and power.vdd are both A"},
             {"straps.rl = 'S'", "has no strap \"rl\""},
             {"display.mirror_x = true", "no wired strap"},
             {"display.rotation = 45", "must be 0, 90, 180 or 270"},
             {"lines.resx = 'R'", "has no supply or pin \"resx\""},
             {"spi = { sck = 'A', mosi = 'B' }", "board.toml:2: spi.cs is missing"},
             {"spi = { device = 'spi0.0', sck = 'A' }", "Keep one"},
             {"spi.device = 'spi0.0'", "tcg104.toml has no [spi]"},
         })
        EXPECT_THAT(message_of(Exit::bad_input,
                               [&text = text] {
                                   throw_if_any(wiring_errors(load_panel("tcg104"), read(text)));
                               }),
                    HasSubstr(expected));
}

TEST(BoardFile, TheBoardIsHeldToTheDatasheetToo) {
    const Panel panel = load_panel("doh274");
    EXPECT_THAT(datasheet_problems(panel, typical_mode(panel),
                                   read("backlight.frequency_hz = 1001\npower.vdd_rise_ms = 11")),
                ElementsAre("PWM frequency is 1001 Hz; allowed: 200 to 1000 Hz",
                            "the board's VDD rise is 11 ms; allowed: 0.47 to 10 ms"));
}

TEST(Cards, DriversThatReplaceTheModeAreKnown) {
    const auto warning = [](const char* driver, const char* connector) {
        const auto found = substitution_warning({{.driver = driver}, {.name = connector}});
        return found ? found->advice() : "";
    };
    EXPECT_THAT(warning("i915", "LVDS-1"), HasSubstr("panelctl measure"));
    EXPECT_EQ(warning("i915", "HDMI-A-1"), "");
    EXPECT_EQ(warning("imx-lcdif", "LVDS-1"), "");
}

TEST(Simulator, RefusesWhatTheKernelRefuses) {
    const Panel panel = load_panel("tcg057");
    const Mode mode = typical_mode(panel);
    const DutyRange duty(panel.backlight, 1000);
    Simulation simulation{.paced = false};
    const Board board = simulated_board(simulation, panel, bench_wiring(panel, {}), mode);
    const auto refusal = [](auto action) { return message_of(Exit::failure, action); };

    EXPECT_THAT(refusal([&] { board.dimmer->set(2 * duty.period()); }),
                HasSubstr("Invalid argument"));
    EXPECT_THAT(refusal([&] { board.display->request_vblanks(1); }), HasSubstr("Invalid argument"));
    board.display->start(mode);
    EXPECT_THAT(refusal([&] { board.display->flip(); }), HasSubstr("busy"));
    board.display->release();
    EXPECT_THAT(refusal([&] { board.display->test(mode); }), HasSubstr("Permission denied"));
    simulation.other_master = true;
    EXPECT_THROW(board.display->stop({}), DisplayHeld);
}

} // namespace
} // namespace panelctl
