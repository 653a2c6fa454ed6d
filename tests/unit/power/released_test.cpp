#include "unit/rig.hpp"

namespace panelctl {
namespace {

/// Each edge with its time in ms, as the first release made them, and when it next gave power.
TEST(Released, PanelFilesGiveTheTracesThatTheyGave) {
    const std::string lvds = "transmitter+0.0 vdd+0.0 sellvds+10.0 signal+10.0 "
                             "supply+226.6 pwm+226.6 blen+226.6 blen-226.6 pwm-226.6 supply-226.6 "
                             "signal-426.6 sellvds-426.6 vdd-426.6 transmitter-426.6 "
                             "transmitter+1436.6 vdd+1436.6 ";
    const std::map<std::string, std::string> released{
        {"tcg104", lvds},
        {"tcg121", lvds},
        {"tcg057", "transmitter+0.0 vdd+0.0 ud+10.0 signal+10.0 "
                   "supply+226.6 pwm+226.6 blen+226.6 blen-226.6 pwm-226.6 supply-226.6 "
                   "signal-426.6 ud-426.6 vdd-426.6 transmitter-426.6 "
                   "transmitter+1436.6 vdd+1436.6 "},
        {"doh274", "transmitter+0.0 vdd+0.0 signal+10.0 "
                   "supply+226.7 pwm+226.7 blen+226.7 blen-226.7 pwm-226.7 supply-226.7 "
                   "signal-426.7 vdd-426.7 transmitter-426.7 "
                   "transmitter+1626.7 vdd+1626.7 "}};

    for (const auto& [name, expected] : released) {
        Rig rig(load_panel(fmt::format("{}/{}.toml", RELEASED_FILES, name)));
        Sequencer& sequencer = rig.sequencer();
        for (const bool on : {true, false, true}) {
            on ? sequencer.power_on() : sequencer.power_off();
            rig.run(sequencer);
        }
        std::string trace;
        const std::vector<Change> edges = rig.edges();
        for (const auto& [ms, part, value] : edges)
            trace += fmt::format("{}{}{:.1f} ", part, value != 0 ? '+' : '-', ms - edges[0].ms);
        EXPECT_THAT(trace, testing::StartsWith(expected)) << name;
    }
}

} // namespace
} // namespace panelctl
