// Every rule of the shipped panels, on each side of its limit. The numbers here are typed from the
// datasheets; none is read from a panel file.

#include "inspection/verdict.hpp"
#include "panel/catalog.hpp"
#include "unit/support.hpp"

namespace panelctl {
namespace {

/// Checks one table's rules, and at its end that no rule went unchecked.
class Bench {
public:
    Bench(const std::string& name, std::size_t table)
        : panel_(load_panel(name)), table_(table),
          rule_count_(panel_.inspection.tables.at(table).rules.size()) {}
    Bench(const Bench&) = delete;
    ~Bench() { EXPECT_EQ(checked_.size(), rule_count_) << "a rule has no test"; }

    /// `rule` passes the rows `inside` and fails the rows `outside`.
    void sides(const std::string& rule, const std::string& inside, const std::string& outside) {
        SCOPED_TRACE(panel_.name + ": " + rule);
        EXPECT_TRUE(passes(rule, inside)) << inside;
        EXPECT_FALSE(passes(rule, outside)) << outside;
        checked_.insert(rule);
    }

    /// `rule` allows `most` of each of `counted` and no more, and any number of each of `others`.
    /// An item is a kind, a colon and the cells after y. "2*" before it stacks two, one on the
    /// other.
    void allows(const std::string& rule, int most, const Strings& counted,
                const Strings& others = {}) {
        for (const std::string& item : counted)
            sides(rule, spread(item, most), spread(item, most + 1));
        for (const std::string& item : others)
            EXPECT_TRUE(passes(rule, spread(item, most + 1))) << rule << " counts " << item;
    }

    /// `count` of `item`, far from each other, from the `first` place of a grid on.
    std::string spread(std::string item, int count, int first = 0) const {
        const int stack = item[1] == '*' ? item[0] - '0' : 1;
        item.erase(0, item[1] == '*' ? 2 : 0);
        const auto parts = split(item, ':');
        std::string rows;
        for (int place = first; place < first + count; ++place)
            for (int i = 0; i < stack; ++i)
                rows += fmt::format("{},{},{},{}\n", parts[0], place % 5 * panel_.width() / 5,
                                    place / 5 * panel_.height() / 4 + i, parts.at(1));
        return rows;
    }

private:
    bool passes(const std::string& rule, const std::string& rows) const {
        const std::string header = "kind,x,y,color,diameter_mm,width_mm,length_mm,serious\n";
        const Verdict verdict = judge(panel_, parse_defect_list(header + rows, "list", panel_));
        for (const Finding& finding : verdict.tables[table_].findings) {
            if (finding.rule->label() == rule) {
                EXPECT_TRUE(finding.ok() || !verdict.ok());
                return finding.ok();
            }
        }
        ADD_FAILURE() << "no rule is called " << rule;
        return false;
    }

    Panel panel_;
    std::size_t table_;
    std::size_t rule_count_;
    std::set<std::string> checked_;
};

/// An item of each of `kinds` for each of `cells`.
Strings each(const Strings& kinds, const Strings& cells, std::string_view before = "") {
    Strings items;
    for (const std::string& kind : kinds)
        for (const std::string& cell : cells)
            items.push_back(fmt::format("{}:{}{}", kind, before, cell));
    return items;
}

Strings dots(const Strings& kinds) {
    return each(kinds, {"red", "green", "blue"});
}

Strings round(const Strings& kinds, const Strings& diameters) {
    return each(kinds, diameters, ",");
}

Strings linear(const std::string& kind, const Strings& widths_and_lengths) {
    return each({kind}, widths_and_lengths, ",,");
}

/// A red dot at 0,0 and another dot.
std::string two(const std::string& kind, int x, int y, const std::string& color = "red") {
    return fmt::format("{0},0,0,red\n{0},{1},{2},{3}\n", kind, x, y, color);
}

void check_kyocera_dots(Bench& b) {
    b.allows("bright dots", 4, dots({"bright"}), {"black:red"});
    b.allows("black dots", 5, dots({"black"}), {"bright:red"});
    b.sides("bright dots", b.spread("2*bright:red", 2),
            b.spread("2*bright:red", 2) + b.spread("bright:red", 1, 2));
    b.allows("pairs of bright dots", 2, {"2*bright:red"}, {"bright:red", "2*black:red"});
    b.allows("pairs of black dots", 3, {"2*black:red"}, {"black:red", "2*bright:red"});
    b.allows("runs of at least 3 bright or black dots", 0, {"3*bright:red", "3*black:blue"},
             {"2*bright:red", "2*black:red"});
    b.sides("bright or black dots", b.spread("bright:red", 2) + b.spread("black:red", 3, 2),
            b.spread("bright:red", 3) + b.spread("black:red", 3, 3));
}

void check_kyocera_blemishes(Bench& b) {
    for (const std::string kind : {"spot", "particle"}) {
        b.allows(kind + ", 0.2 < d <= 0.4 mm", 5, round({kind}, {"0.201", "0.4"}),
                 round({kind}, {"0.2", "0.401"}));
        b.allows(kind + ", 0.4 < d <= 0.5 mm", 3, round({kind}, {"0.401", "0.5"}),
                 round({kind}, {"0.4", "0.501"}));
        b.allows(kind + ", d > 0.5 mm", 0, round({kind}, {"0.501"}), round({kind}, {"0.5"}));
    }
    b.allows("bubble, 0.2 < d <= 0.3 mm", 5, round({"bubble"}, {"0.201", "0.3"}),
             round({"bubble"}, {"0.2", "0.301"}));
    b.allows("bubble, 0.3 < d <= 0.5 mm", 3, round({"bubble"}, {"0.301", "0.5"}),
             round({"bubble"}, {"0.3", "0.501"}));
    b.allows("bubble, d > 0.5 mm", 0, {"bubble:,0.501", "bubble:,,0.3,0.702"},
             {"bubble:,0.5", "bubble:,,0.3,0.7"});
    b.allows("scratch, 0.1 < W <= 0.3, L > 5 mm", 0, linear("scratch", {"0.101,5.01", "0.3,5.01"}),
             linear("scratch", {"0.1,100", "0.3,5", "0.301,6"}));
    b.allows("scratch, W > 0.3 mm", 0, {"scratch:,,0.301,1", "scratch:,0.301"},
             {"scratch:,,0.3,1", "scratch:,0.3"});
    b.allows("particle, 0.03 < W <= 0.1, 2 < L <= 4 mm", 3,
             linear("particle", {"0.031,2.01", "0.1,4"}),
             linear("particle", {"0.03,3", "0.101,3", "0.05,2", "0.05,4.01"}));
    b.allows("particle, 0.03 < W <= 0.1, L > 4 mm", 0,
             linear("particle", {"0.031,4.01", "0.1,4.01"}),
             linear("particle", {"0.03,50", "0.1,4", "0.101,5"}));
    // Wider than 0.1 mm: "according to circular shape".
    b.allows("particle, d > 0.5 mm", 0, linear("particle", {"0.101,1"}),
             linear("particle", {"0.1,1", "0.2,0.8"}));
    b.allows("line", 0, {"line:"});
    b.allows("damage", 0, {"damage:"});
}

TEST(Datasheets, Kyocera) {
    struct Case {
        const char* name;
        int rows; ///< The fewest that span 5 mm.
        int x;    ///< With `far`, the nearest dot to the right of a red one that is 5 mm from it.
        const char* far;
        int near_x; ///< With `near`, the dot before that.
        const char* near;
    };
    // Dot pitches: 0.088 x 0.264, 0.1025 x 0.3075, and 0.12 x 0.36 in the order B, G, R.
    for (const Case& panel : {Case{"tcg104", 19, 19, "red", 18, "blue"},
                              {"tcg121", 17, 16, "green", 16, "red"},
                              {"tcg057", 14, 14, "red", 14, "green"}}) {
        Bench b(panel.name, 0);
        check_kyocera_dots(b);
        check_kyocera_blemishes(b);
        for (const std::string kind : {"bright", "black"}) {
            const std::string rule = kind + " dots under 5 mm apart";
            b.sides(rule, two(kind, 0, panel.rows), two(kind, 0, panel.rows - 1));
            b.sides(rule, two(kind, panel.x, 0, panel.far), two(kind, panel.near_x, 0, panel.near));
            b.sides(rule, two(kind, 0, 1), two(kind, 0, 2));
        }
        if (std::string_view(panel.name) == "tcg104")
            b.allows("mura", 0, {"mura:"});
    }
}

TEST(Datasheets, Doh274Section7_12) {
    Bench b("doh274", 0);
    const Strings lit{"bright", "half-bright"};
    b.allows("line", 0, {"line:"});
    b.allows("bright or half-bright dots, red and green", 6, each(lit, {"red", "green"}),
             each(lit, {"blue"}));
    b.sides("bright or half-bright dots, red and green",
            b.spread("bright:red", 3) + b.spread("half-bright:green", 3, 3),
            b.spread("bright:red", 4) + b.spread("half-bright:green", 3, 4));
    b.allows("bright dots, red", 6, {"bright:red"}, {"half-bright:red", "bright:green"});
    b.allows("bright dots, green", 3, {"bright:green"}, {"half-bright:green", "bright:red"});
    b.allows("bright or half-bright dots, blue", 6, each(lit, {"blue"}), {"bright:red"});
    b.allows("bright dots, blue", 6, {"bright:blue"}, {"half-bright:blue"});
    b.allows("runs of at least 2 bright dots", 0, {"2*bright:red", "3*bright:blue"},
             {"bright:red", "2*half-bright:red"});
    b.allows("black dots", 16, dots({"black"}));
    for (const std::string color : {"red", "green", "blue"})
        b.allows("black dots, " + color, 7, {"black:" + color},
                 {color == "red" ? "black:blue" : "black:red"});
    b.allows("pairs of black dots", 1, {"2*black:red"}, {"black:red"});
    b.allows("runs of at least 3 black dots", 0, {"3*black:red"}, {"2*black:red"});
    for (const std::string kind : {"bright", "black"}) { // 25 pixels are 6.6 mm, 24 are 6.336.
        const std::string rule = kind + " dots of one color under 6.5 mm apart";
        b.sides(rule, two(kind, 25, 0), two(kind, 24, 0));
        b.sides(rule, two(kind, 0, 25), two(kind, 0, 24));
        b.sides(rule, two(kind, 5, 0, "green") + "half-bright,0,5,red\n", two(kind, 5, 0));
    }

    const Strings stains{"particle", "spot"};
    b.allows("particle or spot, 0.2 < d < 0.3 mm", 10, round(stains, {"0.201", "0.299"}),
             round(stains, {"0.2", "0.3"}));
    b.allows("particle or spot, 0.3 <= d <= 0.5 mm", 3, round(stains, {"0.3", "0.5"}),
             round(stains, {"0.299", "0.501"}));
    b.allows("particle or spot, d > 0.5 mm", 0, round(stains, {"0.501"}), round(stains, {"0.5"}));
    b.allows("clump", 0, {"clump:"});
    b.allows("particle, 0.05 <= W <= 0.1, 0.7 <= L <= 1 mm", 4,
             linear("particle", {"0.05,0.7", "0.1,1"}),
             linear("particle", {"0.049,0.8", "0.101,0.8", "0.07,0.699", "0.07,1.01"}));
    b.allows("particle, 0.05 <= W <= 0.1, L > 1 mm", 0,
             linear("particle", {"0.05,1.01", "0.1,1.01"}),
             linear("particle", {"0.049,9", "0.101,9", "0.1,1"}));
    b.allows("particle, W > 0.1 mm", 0, {"particle:,,0.101,0.2"},
             {"particle:,,0.1,0.2", "particle:,0.15"});
    for (const Strings& kinds : {Strings{"bubble", "wrinkle", "dent"}, Strings{"panel-dent"}}) {
        b.allows(join(kinds, " or ") + ", d <= 0.5 mm", 1, round(kinds, {"0.01", "0.5"}),
                 round(kinds, {"0.501"}));
        b.allows(join(kinds, " or ") + ", d > 0.5 mm", 0, round(kinds, {"0.501"}),
                 round(kinds, {"0.5"}));
    }
    b.allows("serious scratch", 0, {"scratch:,,0.005,3,yes"}, {"scratch:,,0.005,3,no"});
    b.allows("damage", 0, {"damage:"});
}

void check_9_3_dots(Bench& b) {
    for (const Strings& kinds : {Strings{"bright", "half-bright"}, Strings{"black"}}) {
        const std::string name = join(kinds, " or ") + " dots";
        for (const std::string& dot : dots(kinds)) {
            b.allows("single " + name, 7, {dot}, {"2*" + dot});
            b.allows("pairs of " + name, 3, {"2*" + dot}, {dot});
            b.allows("runs of at least 3 " + name, 0, {"3*" + dot, "4*" + dot}, {"2*" + dot});
            b.allows(name, 7, {dot});
        }
    }
    b.sides("bright or half-bright or black dots",
            b.spread("bright:red", 3) + b.spread("black:red", 4, 3),
            b.spread("bright:red", 4) + b.spread("black:red", 4, 4));
    // 76 pixels are 20.064 mm, 75 are 19.8.
    b.sides("bright or half-bright dots under 20 mm apart", two("bright", 0, 76),
            two("bright", 0, 75));
    // A square of 80 pixels has a diagonal of 29.87 mm, one of 81 has 30.24.
    const auto square = [](int side) {
        return two("black", side, side) + fmt::format("black,0,{0},red\nblack,{0},0,red\n", side);
    };
    b.sides("black dots in one 30 mm circle", square(81), square(80));
    const std::string three = two("black", 9, 9) + "black,0,9,red\n";
    b.sides("black dots in one 30 mm circle", three, three + "black,9,0,red\n");
}

TEST(Datasheets, Doh274Section9_3) {
    Bench b("doh274", 1);
    check_9_3_dots(b);
    b.allows("line", 0, {"line:"});
    b.allows("mura", 0, {"mura:"});

    struct Class {
        const char* kind;
        double from_width;
        double under_width;
        double length;
    };
    for (const auto& [kind, from, under, length] : {Class{"particle", 0.02, 0.04, 2},
                                                    {"particle", 0.04, 0.08, 1},
                                                    {"scratch", 0.01, 0.02, 40},
                                                    {"scratch", 0.02, 0.04, 20}}) {
        const auto sizes = [name = kind](double one, double other, double long_mm) {
            return linear(name, {fmt::format("{:.3f},{:.3f}", one, long_mm),
                                 fmt::format("{:.3f},{:.3f}", other, long_mm)});
        };
        const Strings shorter = sizes(from, under - 0.001, length - 0.001);
        const Strings longer = sizes(from, under - 0.001, length);
        const std::string stem = fmt::format("{}, {} <= W < {}, ", kind, from, under);
        const std::string short_rule = stem + fmt::format("L < {} mm", length);
        const std::string long_rule = stem + fmt::format("L >= {} mm", length);
        b.allows(short_rule, 10, shorter, longer);
        b.allows(short_rule, 10, {}, sizes(from - 0.001, under, length - 0.001));
        b.allows(long_rule, 0, longer, shorter);
        b.allows(long_rule, 0, {}, sizes(from - 0.001, under, length));
    }

    const Strings stains{"particle", "spot"};
    b.allows("particle or spot, 0.24 <= d < 0.4 mm", 5, round(stains, {"0.24", "0.399"}),
             round(stains, {"0.239", "0.4"}));
    b.allows("particle or spot, d >= 0.4 mm", 0, {"spot:,0.4", "particle:,,0.08,0.72"},
             {"spot:,0.399", "particle:,,0.079,0.9"});
    b.allows("scratch, W >= 0.04 mm", 0, {"scratch:,,0.04,1"}, {"scratch:,,0.039,1"});
    b.allows("scratch, 0.2 <= d < 0.4 mm", 10, round({"scratch"}, {"0.2", "0.399"}),
             round({"scratch"}, {"0.199", "0.4"}));
    b.allows("scratch, d >= 0.4 mm", 0, {"scratch:,0.4"}, {"scratch:,0.399", "scratch:,,0.01,9"});
    b.allows("bubble, 0.3 <= d < 0.5 mm", 10, round({"bubble"}, {"0.3", "0.499"}),
             round({"bubble"}, {"0.299", "0.5"}));
    b.allows("bubble, 0.5 <= d < 1 mm", 5, round({"bubble"}, {"0.5", "0.999"}),
             round({"bubble"}, {"0.499", "1"}));
    b.allows("bubble, d >= 1 mm", 0, {"bubble:,1"}, {"bubble:,0.999"});
    b.allows("serious wrinkle", 0, {"wrinkle:,0.1,,,yes"}, {"wrinkle:,0.1"});
}

Verdict with_readings(const Panel& panel, const Readings& readings) {
    return judge(panel, {.luminance = readings});
}

TEST(Datasheets, BrightnessHasAMinimumAtTheCentre) {
    for (const auto& [name, least] : {std::pair{"tcg104", 840.0}, {"tcg121", 350.0}}) {
        const Panel panel = load_panel(name);
        EXPECT_TRUE(with_readings(panel, {100, 100, least, 100, 100}).ok()) << name;
        EXPECT_FALSE(with_readings(panel, {2000, 2000, least - 0.1, 2000, 2000}).ok()) << name;
    }
}

TEST(Datasheets, BrightnessWithNoMinimumIsOnlyReported) {
    const Panel small = load_panel("tcg057");
    const Verdict averaged = with_readings(small, {10, 20, 50, 30, 40});
    EXPECT_TRUE(averaged.ok());
    EXPECT_EQ(averaged.luminance[0].value, 30);
    EXPECT_EQ(describe_limit(averaged.luminance[0]), "no limit (typical 500)");
    EXPECT_EQ(averaged.luminance[1].value, 20);

    const Panel large = load_panel("doh274");
    const Verdict central = with_readings(large, {10, 20, 50, 30, 40});
    EXPECT_TRUE(central.ok());
    EXPECT_EQ(central.luminance[0].value, 50);
    EXPECT_EQ(describe_limit(central.luminance[0]), "no limit (typical 1000)");
}

TEST(Datasheets, MeasuringPoints) {
    EXPECT_THAT(luminance_points(load_panel("tcg121")),
                ElementsAre(Pixel{200, 150}, Pixel{600, 150}, Pixel{400, 300}, Pixel{200, 450},
                            Pixel{600, 450}));
}

} // namespace
} // namespace panelctl
