// Panels with lists of their own: fixed ones, and random ones that are cut short at every step.

#include "panel/panel_file.hpp"
#include "unit/rig.hpp"

#include <random>

namespace panelctl {
namespace {

Panel panel_with(const std::string& up, const std::string& down) {
    return parse_panel(fmt::format(R"(format = 1
model = "test"
spi.words = "9-bit"
[timing]
clock_mhz = 0.12
h_active = 16
h_total = 40
v_active = 16
v_total = 50
[sequence]
up = [{}]
down = [{}])",
                                   up, down),
                       "test.toml");
}

/// A step as the checker knows it, which is not as the product does.
struct Item {
    std::string part;   ///< "send", or what is switched.
    int value;          ///< The level, or the command. No two sends have the same.
    double wait_ms = 0; ///< After it.
    int wait_frames = 0;

    double least_ms() const { return wait_ms + wait_frames * 1000 / 60.0; }

    std::string toml() const {
        const bool pin = part.starts_with("pin");
        std::string text =
            part == "send"
                ? fmt::format("{{ send = '{:02X} 00' }},", value)
                : fmt::format("{{ {} = '{}' }},",
                              pin ? (value ? "high" : "low") : (value ? "on" : "off"), part);
        if (wait_ms > 0)
            text += fmt::format("{{ wait_ms = {} }},", wait_ms);
        return wait_frames ? text + fmt::format("{{ wait_frames = {} }},", wait_frames) : text;
    }
};

struct Lists {
    std::vector<Item> up;
    std::vector<Item> down;

    Panel panel() const {
        const auto text = [](const std::vector<Item>& items) {
            std::string all;
            for (const Item& item : items)
                all += item.toml() + '\n';
            return all;
        };
        return panel_with(text(up), text(down));
    }
};

/// A random walk through the steps that are harmless in the state that it has reached.
Lists random_lists(std::mt19937& random) {
    const Strings parts{"vdd", "avdd", "vgh", "pin1", "pin2", "signal", "light", "send"};
    std::map<std::string, int> level;
    int command = 0x20;
    Lists lists;
    for (const bool up : {true, false}) {
        std::vector<Item>& items = up ? lists.up : lists.down;
        const auto any_on = [&] {
            return std::any_of(parts.begin(), parts.end(), [&](auto& p) { return level[p] != 0; });
        };
        while (up ? !level["light"] || random() % 3 == 0 : any_on()) {
            const std::string& part = parts[random() % parts.size()];
            const bool pin = part.starts_with("pin");
            const bool allowed = part == "send" ? level["vdd"] != 0
                                 : pin ? level["vdd"] && (up || level[part] || random() % 4 == 0)
                                 : level[part] == up ? false
                                 : part == "signal"  ? (up ? level["vdd"] != 0 : !level["light"])
                                 : part == "light"   ? !up || level["signal"]
                                 : part == "vdd" && !up
                                     ? !level["signal"] && !level["pin1"] && !level["pin2"]
                                     : true;
            if (!allowed)
                continue;
            Item item{part, part == "send" ? ++command : (level[part] = !level[part])};
            item.wait_ms = random() % 2 ? static_cast<double>(1 + random() % 150) : 0;
            item.wait_frames =
                level["signal"] && random() % 4 == 0 ? 1 + static_cast<int>(random() % 4) : 0;
            items.push_back(item);
        }
    }
    return lists;
}

/// Holds what the board saw to the lists. `stuck` is a part that refused to go off.
class ListChecker {
public:
    ListChecker(const Lists& lists, std::string stuck) : stuck_(std::move(stuck)) {
        for (const auto* items : {&lists.up, &lists.down})
            items_.insert(items_.end(), items->begin(), items->end());
        down_ = lists.up.size();
    }

    Strings judge(const std::vector<Change>& edges) {
        for (Change edge : edges) {
            cut_ |= edge.part == "cut";
            if (contains({"pwm", "supply", "transmitter", "cut"}, edge.part))
                continue;
            edge.part = edge.part == "blen" ? "light" : edge.part;
            check_levels(edge);
            if (edge.part != "spi")
                check_place(edge);
            if (edge.part != "send")
                level_[edge.part] = edge.value != 0;
        }
        for (const auto& [part, on] : level_)
            if (on && part != stuck_)
                found_.push_back(part + " was left on");
        return found_;
    }

private:
    void require(const Change& edge, bool holds, const std::string& what) {
        if (!holds)
            found_.push_back(
                fmt::format("{} {} at {} ms: {}", edge.part, edge.value, edge.ms, what));
    }

    bool on(const std::string& part) { return level_[part] && part != stuck_; }

    void check_levels(const Change& edge) {
        const bool rising = edge.value != 0;
        if (edge.part == "vdd" && rising) {
            require(edge, edge.ms >= vdd_at_ + 1010 - 1e-6, "within the off time");
        } else if (edge.part == "vdd") {
            for (const char* part : {"pin1", "pin2", "spi", "signal", "light"})
                require(edge, !on(part), fmt::format("{} is on", part));
        } else if (edge.part == "signal" && !rising) {
            require(edge, !on("light"), "the light is on");
        } else if (rising && edge.part != "avdd" && edge.part != "vgh") {
            require(edge, level_["vdd"] && edge.ms >= vdd_at_ + 10 - 1e-6, "without power");
            require(edge, edge.part != "light" || level_["signal"], "without a signal");
        }
        vdd_at_ = edge.part == "vdd" ? edge.ms : vdd_at_;
    }

    /// An edge is the next step of `up`, or a later one of `down`, or starts over after that. It
    /// has to leave the step before it its wait, unless `up` was cut short there.
    void check_place(const Change& edge) {
        const auto is = [&](std::size_t i) {
            return i < items_.size() && items_[i].part == edge.part &&
                   items_[i].value == edge.value;
        };
        std::size_t at = next_;
        if (at >= down_ || cut_ || !is(at))
            for (at = std::max(at, down_); at < items_.size() && !is(at);)
                ++at;
        const bool starts_over = at == items_.size() && is(0);
        const bool tidies = at == items_.size() && edge.value == 0 && edge.part.starts_with("pin");
        require(edge, at < items_.size() || starts_over || tidies, "out of order");
        if (at == items_.size() && !starts_over)
            return;
        at = starts_over ? 0 : at;
        cut_ &= !starts_over;

        const bool same_list = next_ > 0 && (next_ <= down_) == (at < down_) && !starts_over;
        if (same_list || (next_ > 0 && edge.part == "send" && items_[next_ - 1].part == "send"))
            require(edge, edge.ms >= last_ms_ + items_[next_ - 1].least_ms() - 1e-4, "too soon");
        next_ = at + 1;
        last_ms_ = edge.ms;
    }

    std::string stuck_;
    std::vector<Item> items_;
    std::size_t down_;
    std::size_t next_ = 0;
    bool cut_ = false; ///< The mishap has come, so no more of `up` may.
    double last_ms_ = 0;
    double vdd_at_ = -HUGE_VAL;
    std::map<std::string, bool> level_;
    Strings found_;
};

void up_and_down(Rig& rig, Sequencer& sequencer) {
    sequencer.power_on();
    rig.run(sequencer);
    sequencer.power_off();
    rig.run(sequencer);
}

TEST(ListChecker, FindsEachKindOfBreach) {
    const Lists lists{{{"vdd", 1}, {"pin1", 1, 20}, {"send", 0x11}, {"signal", 1}, {"light", 1}},
                      {{"light", 0, 30}, {"signal", 0}, {"pin1", 0}, {"vdd", 0}}};
    const std::vector<Change> good{{0, "vdd", 1},     {10, "pin1", 1}, {30, "send", 0x11},
                                   {30, "signal", 1}, {50, "blen", 1}, {60, "blen", 0},
                                   {90, "signal", 0}, {90, "pin1", 0}, {90, "vdd", 0}};
    EXPECT_THAT(ListChecker(lists, "").judge(good), IsEmpty());
    for (std::size_t i = 1; i < good.size(); ++i) {
        std::vector<Change> without = good;
        without.erase(without.begin() + static_cast<int>(i));
        EXPECT_FALSE(ListChecker(lists, "").judge(without).empty() && i != 4) << i;
    }
    for (const std::size_t early : {1, 2, 6}) {
        std::vector<Change> hurried = good;
        hurried[early].ms -= 1;
        EXPECT_EQ(ListChecker(lists, "").judge(hurried).size(), 1) << early;
    }
}

enum class Mishap { stop, failure, death_before, death_after };

/// Up and down, with a mishap at the board's `step`th change.
Strings run_with(const Lists& lists, const Panel& panel, Mishap mishap, std::size_t step) {
    struct Death {};
    Rig rig(panel);
    Sequencer& daemon = rig.sequencer();
    std::string stuck;
    std::size_t count = 0;
    rig.before_change = [&](const std::string& part, double value) {
        if (count > 0 && count - 1 == step)
            rig.changes.push_back({rig.ms(), "cut", 1});
        if (part == stuck)
            throw failure("still stuck");
        if (count++ != step)
            return;
        if (mishap == Mishap::stop)
            return daemon.power_off();
        // A command that is sent twice, or not at all, is no breach.
        if (mishap == Mishap::death_after && part != "send")
            rig.changes.push_back({rig.ms(), part, value});
        if (mishap != Mishap::failure)
            throw Death{};
        stuck = value == 0 ? (part == "blen" ? "light" : part) : "";
        throw failure("injected");
    };
    try {
        up_and_down(rig, daemon);
    } catch (const Death&) {
        Sequencer& guard = rig.sequencer();
        guard.power_off();
        rig.run(guard);
    }
    step = SIZE_MAX;
    if (stuck.empty()) // The next run is held to the off time.
        up_and_down(rig, rig.sequencer());
    Strings found = ListChecker(lists, stuck).judge(rig.edges());
    if (!found.empty())
        found.push_back(rig.story());
    return found;
}

TEST(Lists, RandomOnesAreSafeWhereverTheyAreCutShort) {
    std::mt19937 random(12);
    for (int draw = 0; draw < 30; ++draw) {
        const Lists lists = random_lists(random);
        const Panel panel = lists.panel();
        Rig whole(panel);
        up_and_down(whole, whole.sequencer());
        const auto edges = whole.edges();
        ASSERT_EQ(
            std::count_if(edges.begin(), edges.end(),
                          [](const Change& edge) {
                              return !contains({"pwm", "supply", "transmitter", "spi"}, edge.part);
                          }),
            lists.up.size() + lists.down.size());

        for (std::size_t step = 0; step <= whole.changes.size(); ++step)
            for (const Mishap mishap :
                 {Mishap::stop, Mishap::failure, Mishap::death_before, Mishap::death_after})
                ASSERT_THAT(run_with(lists, panel, mishap, step), IsEmpty())
                    << "mishap " << static_cast<int>(mishap) << " at " << step << " of\n"
                    << panel.source;
    }
}

std::string story_of_a_tune(const Panel& panel) {
    Rig rig(panel);
    Sequencer& sequencer = rig.sequencer();
    sequencer.power_on();
    rig.run(sequencer);
    const std::size_t before = rig.story().size();
    sequencer.retime(rig.mode);
    rig.run(sequencer);
    return rig.story().substr(before + 1);
}

TEST(Lists, ANewModeRunsOnlyWhatItNeeds) {
    EXPECT_EQ(story_of_a_tune(load_panel("st7789v")),
              "blen- pwm- supply- 28 signal- signal+ 29 supply+ pwm+ blen+");
    EXPECT_EQ(story_of_a_tune(load_panel("ls037v7dw01")),
              "blen- pwm- supply- ini- resb- signal- signal+ resb+ ini+ supply+ pwm+ blen+");

    // These undo, before the signal stops, what only the start of `up` does.
    const std::string up =
        "{on='vdd'}, {high='resx'}, {send='11'}, {on='signal'}, {send='29'}, {on='light'}";
    for (const char* down :
         {"{off='light'}, {low='resx'}, {off='signal'}, {off='vdd'}",
          "{off='light'}, {send='10'}, {off='signal'}, {low='resx'}, {off='vdd'}"})
        EXPECT_THAT(story_of_a_tune(panel_with(up, down)),
                    HasSubstr("vdd- transmitter- transmitter+ vdd+"));
}

TEST(Lists, EachWaitIsMeasuredAndAnOverrunIsReported) {
    Rig rig(
        panel_with("{on='vdd'}, {wait_ms=20}, {on='avdd'}, {wait_ms={min=15,max=50}, symbol='t3'},"
                   "{high='resx'}, {on='signal'}, {send='29'}, {wait_frames=3}, {on='light'}",
                   "{off='light'}, {off='signal'}, {low='resx'}, {off='avdd'}, {off='vdd'}"));
    rig.before_change = [&](const std::string& part, double) {
        rig.sleep(part == "resx" ? 40 : 0);
    };
    Sequencer& sequencer = rig.sequencer();
    up_and_down(rig, sequencer);
    Strings rows;
    for (const Interval& interval : sequencer.intervals())
        rows.push_back(
            fmt::format("{}: {:.0f} {}", interval.delay.label, interval.ms(), interval.verdict()));
    EXPECT_THAT(rows,
                ElementsAre("vdd on to avdd on: 30 ok", "t3, avdd on to resx high: 55 OVERRUN",
                            "send 29 to light on: 50 ok"));
}

TEST(Lists, APinRaisedByHandFallsBeforeVdd) {
    Rig rig(panel_with("{on='vdd'}, {high='test'}, {low='test'}, {on='signal'}, {on='light'}",
                       "{off='light'}, {off='signal'}, {off='vdd'}"));
    Sequencer& sequencer = rig.sequencer();
    sequencer.power_on();
    rig.run(sequencer);
    sequencer.set_pin("test", true);
    sequencer.power_off();
    rig.run(sequencer);
    EXPECT_THAT(rig.story(), testing::EndsWith("signal- test- spi- vdd- transmitter-"));
}

TEST(Lists, ACommandByHandHoldsThoseOfDownBackForItsWait) {
    for (const auto& [command, ms] : {std::pair<std::uint8_t, double>{0x11, 120}, {0x36, 0}}) {
        Rig rig(panel_with("{on='vdd'}, {send='11'}, {wait_ms=120}, {on='signal'}, {on='light'}",
                           "{off='light'}, {send='10'}, {off='signal'}, {off='vdd'}"));
        Sequencer& sequencer = rig.sequencer();
        sequencer.power_on();
        rig.run(sequencer);
        const double sent_at = rig.ms();
        sequencer.send({command, 0});
        EXPECT_EQ(sequencer.pausing(), ms > 0);
        sequencer.power_off();
        rig.run(sequencer);
        EXPECT_NEAR(rig.last("send", true) - sent_at, ms, 1.1);
    }
}

TEST(Lists, AWaitThatIsCutShortStillCountsTheRunningModesFrames) {
    Rig rig(panel_with("{on='vdd'}, {on='signal'}, {send='29'}, {wait_frames=10}, {on='light'}",
                       "{off='light'}, {send='28'}, {off='signal'}, {off='vdd'}"));
    rig.mode.clock_khz /= 2;
    Sequencer& sequencer = rig.sequencer();
    sequencer.power_on();
    rig.run(sequencer, 100);
    ASSERT_THAT(rig.story(), testing::EndsWith("29"));
    const double sent_at = rig.last("send", true);
    sequencer.power_off();
    rig.run(sequencer);
    EXPECT_NEAR(rig.last("send", true) - sent_at, 10 * to_ms(rig.mode.frame_time()), 1.1);
}

TEST(Lists, AHarmfulOneIsRefusedByItsStep) {
    const std::string up = "{on='vdd'}, {on='signal'}, {on='light'}";
    const std::string down = "{off='light'}, {off='signal'}, {off='vdd'}";
    for (const auto& [ups, downs, expected] : std::vector<std::array<std::string, 3>>{
             {up + ", {on='avdd'}", down,
              "test.toml:11: step 4 of sequence.up (avdd on) is never undone"},
             {up + ", {high='resx'}", down,
              "test.toml:12: step 3 of sequence.down (vdd off) leaves resx high"},
             {"{high='resx'}, " + up, down, "step 1 of sequence.up (resx high) needs power"},
             {up, down + ", {send='10'}", "step 4 of sequence.down (send 10) needs power"},
             {"{on='vdd'}, {on='light'}, {on='signal'}", down, "(light on) needs the video signal"},
             {"{on='signal'}, {on='vdd'}, {on='light'}", down, "(signal on) needs power"},
             {up, "{off='signal'}, {off='light'}, {off='vdd'}", "leaves the backlight on"},
             {up, "{off='light'}, {off='vdd'}, {off='signal'}", "leaves signal running"},
             {"{wait_frames=2}, " + up, down, "(wait 2 frames) cannot be met"},
             {up + ", {wait_ms={min=9,max=5}}", down, "has its min above its max"},
             {up + ", {wait_ms=9}, {wait_ms={max=5}}", down, "follows another wait"},
             {"{on='vdd'}, {on='signal'}", down, "needs a step { on = \"light\" }"},
             {up, "{off='avdd'}, " + down, "(avdd off) switches off what is not on"},
             {up + ", {high='x'}, {on='x'}", down, "names a pin"},
             {up + ", {on='pwm'}", down, "panelctl switches by itself"},
             {up + ", {send='1'}", down, "not pairs of hexadecimal digits"},
             {up + ", {send='" + std::string(2050, 'a') + "'}", down, "a command has 1 to 1024"},
             {up + ", {on='a', wait_ms=1}", down, "needs exactly one of"},
         })
        EXPECT_THAT(message_of(Exit::bad_input,
                               [&, &ups = ups, &downs = downs] { panel_with(ups, downs); }),
                    HasSubstr(expected));
}

} // namespace
} // namespace panelctl
