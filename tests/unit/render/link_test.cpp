// Sends patterns down a model of the link, and reads the result as the person at the panel would.

#include "render/canvas.hpp"
#include "render/pattern.hpp"
#include "unit/render/scenes.hpp"

#include <bit>
#include <cmath>
#include <map>

namespace panelctl {
namespace {

/// What lanes TA to TD carry in slots 0 to 6, from the TCG104 datasheet's sections 7-2 and 7-3.
using BitTable = std::array<std::string_view, 4>;

constexpr BitTable vesa_24{"R0 R1 R2 R3 R4 R5 G0", "G1 G2 G3 G4 G5 B0 B1", "B2 B3 B4 B5 HS VS DE",
                           "R6 R7 G6 G7 B6 B7 --"};
constexpr BitTable jeida_24{"R2 R3 R4 R5 R6 R7 G2", "G3 G4 G5 G6 G7 B2 B3", "B4 B5 B6 B7 HS VS DE",
                            "R0 R1 G0 G1 B0 B1 --"};
constexpr BitTable jeida_18{"R0 R1 R2 R3 R4 R5 G0", "G1 G2 G3 G4 G5 B0 B1", "B2 B3 B4 B5 HS VS DE",
                            "-- -- -- -- -- -- --"};

/// One end of the link.
class Coder {
public:
    explicit Coder(std::string_view mapping) {
        const bool six_bits = mapping == "jeida-18"; // Its bit 5 is the frame buffer's bit 7.
        const BitTable& table = six_bits ? jeida_18 : mapping == "vesa-24" ? vesa_24 : jeida_24;
        for (int slot = 0; slot < 28; ++slot) {
            const std::string_view signal = table[slot / 7].substr(slot % 7 * 3, 2);
            const std::size_t channel = std::string_view("BGR").find(signal[0]);
            if (channel < 3)
                bits_[slot] = 1U << (8 * channel + (signal[1] - '0') + (six_bits ? 2 : 0));
            names_[slot] = signal;
        }
    }

    std::uint32_t encode(Colour colour) const {
        std::uint32_t slots = 0;
        for (int slot = 0; slot < 28; ++slot)
            if (colour & bits_[slot])
                slots |= 1U << slot;
        return slots;
    }

    Colour decode(std::uint32_t slots) const {
        Colour colour = 0;
        for (int slot = 0; slot < 28; ++slot)
            if (slots >> slot & 1)
                colour |= bits_[slot];
        return colour;
    }

    std::string_view name(int slot) const { return names_[slot]; }

private:
    std::array<Colour, 28> bits_{};
    std::array<std::string_view, 28> names_;
};

constexpr std::uint32_t lane_slots(int lane) {
    return 0x7fU << 7 * lane;
}

struct Wire {
    Coder sender;
    Coder receiver;
    std::uint32_t dead_slots = 0;

    Colour operator()(Colour sent) const {
        return receiver.decode(sender.encode(sent) & ~dead_slots);
    }
};

/// A drawn pattern, and where its areas and words lie.
class Sheet {
public:
    Sheet(const Subject& subject, std::string_view name)
        : image(subject.picture(name)), canvas(image.width, image.height, PixelFormat::xrgb8888) {
        lay_out(parse_pattern(name), subject.scene, canvas);
    }

    /// The lines of text over the middle of `box`, from the nearest up.
    Strings words_above(Rect box) const {
        std::map<int, std::string> by_distance;
        for (const Mark& mark : canvas.marks())
            if (mark.box.y < box.y && mark.box.x <= box.centre_x() &&
                box.centre_x() < mark.box.right())
                by_distance[box.y - mark.box.y] = std::get<Text>(mark.figure).characters;
        Strings words;
        for (const auto& entry : by_distance)
            words.push_back(entry.second);
        return words;
    }

    template <class Path = std::identity>
    std::vector<Colour> row_of(Rect box, Path path = {}) const {
        const Colour* row = image.row(box.centre_y());
        std::vector<Colour> seen(row + box.x, row + box.right());
        std::ranges::transform(seen, seen.begin(), path);
        return seen;
    }

    Image image;
    Canvas canvas;
};

/// The labels that `mapping` bears out: those of smooth ramps, and that of the bar if it is dark.
template <class Path>
Strings verdicts(const Sheet& sheet, Path path) {
    Strings found;
    for (const Area& area : sheet.canvas.areas()) {
        const std::vector<Colour> row = sheet.row_of(area.box, path);
        const auto jumps = [](Colour a, Colour b) { return b < a || b - a > gray(4); };
        if (std::holds_alternative<Ramp>(area.paint)
                ? std::ranges::adjacent_find(row, jumps) == row.end() && row.back() > row.front()
                : row.front() < gray(128))
            found.push_back(sheet.words_above(area.box).front());
    }
    return found;
}

constexpr const char* mapping_is_right = "1: mapping right, if the bar is white";

TEST(Mapping, TheSmoothRampTellsTheTruth) {
    const std::tuple<const char*, const char*, Strings> cases[] = {
        {"vesa-24", "vesa-24", {mapping_is_right}},
        {"jeida-24", "jeida-24", {mapping_is_right}},
        {"jeida-18", "jeida-18", {mapping_is_right}},
        {"jeida-18", "jeida-24", {mapping_is_right}},
        {"jeida-24", "jeida-18", {mapping_is_right}},
        {"vesa-24", "jeida-24", {"2: VESA sent, panel expects JEIDA"}},
        {"vesa-24", "jeida-18", {"2: VESA sent, panel expects JEIDA"}},
        {"jeida-24", "vesa-24", {"3: JEIDA sent, panel expects VESA"}},
        {"jeida-18", "vesa-24", {mapping_is_right, "Bar dark gray: 18 bits into 24"}},
    };
    // The verdict must not depend on the board file, which may be what is wrong.
    for (const auto& [panel, claimed] : {std::pair{"tcg104", ""},
                                         {"tcg104", "jeida-24"},
                                         {"tcg104", "jeida-18"},
                                         {"doh274", ""}}) {
        const Sheet sheet(Subject(panel, claimed), "mapping");
        for (const auto& [sent, expected, truth] : cases)
            EXPECT_EQ(verdicts(sheet, Wire{Coder(sent), Coder(expected)}), truth)
                << sent << " into " << expected << " on " << panel;
    }
}

TEST(Mapping, NamesAParallelBusThatIsWiredTwoBitsOut) {
    const Sheet sheet(Subject("tcg057"), "mapping");
    EXPECT_THAT(verdicts(sheet, [](Colour bus) { return bus & 0xfcfcfc; }),
                ElementsAre(HasSubstr("wiring right")));
    EXPECT_THAT(verdicts(sheet, [](Colour bus) { return (bus & 0x3f3f3f) << 2; }),
                ElementsAre(HasSubstr("bits 0-5")));
    EXPECT_THAT(verdicts(sheet, [](Colour bus) { return bus >> 2 & 0x3c3c3c; }),
                ElementsAre(HasSubstr("if the bar is white"), HasSubstr("top two bits")));
}

TEST(Mapping, BlamesNoWiresOnALinkThatSendsPackets) {
    Subject subject("tcg057");
    subject.panel.link.type = Link::Type::dsi;
    EXPECT_THAT(
        verdicts(Sheet(subject, "mapping"), [](Colour bus) { return (bus & 0x3f3f3f) << 2; }),
        testing::IsEmpty());
}

Colour differing_bits(const std::vector<Colour>& stripes) {
    return std::ranges::min(stripes) ^ std::ranges::max(stripes);
}

TEST(Bits, EachSlotLightsOnlyThePatchThatNamesItAndItsLane) {
    for (const char* mapping : {"vesa-24", "jeida-24", "jeida-18"}) {
        const Sheet sheet(Subject("tcg104", mapping), "bits");
        const Coder coder(mapping);
        for (int slot = 0; slot < 28; ++slot) {
            Strings lit;
            Strings striped;
            for (const Area& area : sheet.canvas.areas()) {
                if (!std::has_single_bit(differing_bits(sheet.row_of(area.box))) &&
                    std::holds_alternative<Tile>(area.paint))
                    continue; // The lower half of a low bit's stripes.
                const std::vector<Colour> row =
                    sheet.row_of(area.box, Wire{coder, coder, ~(1U << slot)});
                const Strings words = sheet.words_above(area.box);
                const auto [darkest, lightest] = std::ranges::minmax(row);
                if (darkest != lightest)
                    striped.push_back(words[1] + " " + words[0]);
                else if (lightest != black && std::holds_alternative<Colour>(area.paint))
                    lit.push_back(words[1] + " " + words[0]);
            }
            Strings truth;
            if (coder.decode(1U << slot) != black)
                truth = {fmt::format("{} lane{}", coder.name(slot), slot / 7)};
            EXPECT_EQ(lit, truth) << mapping;
            EXPECT_EQ(striped, truth) << mapping;
        }
    }
}

/// CIE L*a*b* of an sRGB colour.
std::array<double, 3> lab(Colour colour) {
    const auto linear = [colour](int shift) {
        const double level = (colour >> shift & 0xff) / 255.0;
        return level <= 0.04045 ? level / 12.92 : std::pow((level + 0.055) / 1.055, 2.4);
    };
    const auto response = [&](double r, double g, double b) {
        const double share = (r * linear(16) + g * linear(8) + b * linear(0)) / (r + g + b);
        return share > 0.008856 ? std::cbrt(share) : 7.787 * share + 16 / 116.0;
    };
    const double y = response(0.2126, 0.7152, 0.0722);
    return {116 * y - 16, 500 * (response(0.4124, 0.3576, 0.1805) - y),
            200 * (y - response(0.0193, 0.1192, 0.9505))};
}

/// How different two colours look, by CIE94.
double delta_e(Colour first, Colour second) {
    const auto [l1, a1, b1] = lab(first);
    const auto [l2, a2, b2] = lab(second);
    const double chroma = std::hypot(a1, b1);
    const double in_chroma = std::hypot(a2, b2) - chroma;
    const double in_hue =
        std::sqrt(std::max(0.0, std::pow(std::hypot(a2 - a1, b2 - b1), 2) - in_chroma * in_chroma));
    return std::hypot(l2 - l1, in_chroma / (1 + 0.045 * chroma), in_hue / (1 + 0.015 * chroma));
}

TEST(Bits, ALostLowBitFlattensTheUpperHalfAndDoublesTheLower) {
    const Sheet sheet(Subject("tcg104"), "bits");
    const std::vector<Area>& areas = sheet.canvas.areas();
    const auto contrast = [&](const Area& area, Colour lost) {
        const auto [darker, lighter] = std::ranges::minmax(
            sheet.row_of(area.box, [lost](Colour sent) { return sent & ~lost; }));
        return delta_e(darker, lighter);
    };
    for (int low = 0; low < 9; ++low) {
        const Colour bit = 1U << (low / 3 * 8 + low % 3);
        SCOPED_TRACE(fmt::format("{:06x}", bit));
        const auto upper = std::ranges::find(
            areas, bit, [&](const Area& area) { return differing_bits(sheet.row_of(area.box)); });
        ASSERT_LT(upper + 1, areas.end());
        const Area& lower = upper[1];
        EXPECT_NEAR(contrast(*upper, 0) / contrast(lower, 0), 1, 0.15);
        EXPECT_EQ(contrast(*upper, bit), 0);
        EXPECT_GE(contrast(lower, bit), 1.7 * contrast(lower, 0));
        EXPECT_GE(contrast(lower, bit), 0.8); // About the least that can be seen.
        // No other bit's loss can pass for this one's.
        for (Colour other = 1; other < white; other <<= 1)
            EXPECT_LE(contrast(lower, other & ~bit), 1.3 * contrast(*upper, other & ~bit));
    }
}

TEST(Bits, NamesThePinsOfAParallelPanel) {
    const Sheet sheet(Subject("tcg057"), "bits");
    std::map<std::string, Colour> lit;
    for (const Area& area : sheet.canvas.areas())
        if (std::holds_alternative<Colour>(area.paint))
            lit[sheet.words_above(area.box).front()] = sheet.row_of(area.box).front();
    EXPECT_EQ(lit.size(), 18U);
    EXPECT_THAT((std::array{lit["R5"], lit["R0"], lit["G3"], lit["B0"]}),
                ElementsAre(0x800000, 0x040000, 0x002000, 0x000004));
}

TEST(Faults, AgreeWithTheDatasheetsBitTable) {
    const std::tuple<const char*, const char*, const char*, std::uint32_t> cases[] = {
        {"vesa-to-jeida", "vesa-24", "jeida-24", 0},
        {"jeida-to-vesa", "jeida-24", "vesa-24", 0},
        {"18-to-24", "jeida-18", "vesa-24", 0},
        {"dead-lane-0", "vesa-24", "vesa-24", lane_slots(0)},
        {"dead-lane-1", "jeida-24", "jeida-24", lane_slots(1)},
        {"dead-lane-2", "vesa-24", "vesa-24", ~0U}, // DE is lost with it.
        {"dead-lane-3", "vesa-24", "vesa-24", lane_slots(3)},
        {"dead-lane-3", "jeida-24", "jeida-24", lane_slots(3)},
    };
    for (const auto& [fault, sent, expected, dead] : cases) {
        Image image{24, 1, {}};
        for (int bit = 0; bit < 24; ++bit)
            image.pixels.push_back(1U << bit);
        std::vector<Colour> truth = image.pixels;
        std::ranges::transform(truth, truth.begin(), Wire{Coder(sent), Coder(expected), dead});
        apply_fault(fault, Subject("tcg104", sent).scene, image);
        EXPECT_EQ(image.pixels, truth) << fault;
    }
}

TEST(Faults, OfWiresAreRefusedOnALinkThatSendsPackets) {
    Subject subject("tcg057");
    subject.panel.link.type = Link::Type::edp;
    Image image = subject.picture("card");
    for (const char* fault : {"clock-edge", "18-to-24"})
        EXPECT_THAT(message_of(Exit::bad_input, [&] { apply_fault(fault, subject.scene, image); }),
                    HasSubstr("needs an LVDS or parallel link"));
}

TEST(OddEven, TheStripWithSingleLinesTellsTheTruth) {
    const Subject subject("doh274");
    Sheet sheet(subject, "odd-even");
    const auto labels_where = [&sheet](auto holds) {
        Strings labels;
        for (const Area& area : sheet.canvas.areas())
            if (holds(area.box))
                labels.push_back(sheet.words_above(area.box).front());
        return labels;
    };
    const auto has_wide_lines = [&sheet](Rect box) {
        const std::vector<Colour> row = sheet.row_of(box);
        return std::search_n(row.begin(), row.end(), 2, white) != row.end();
    };
    const auto needs_first_channel = [&sheet](Rect box) {
        for (int x = box.x | 1; x < box.right(); x += 2)
            if (sheet.image.row(box.centre_y())[x] != black)
                return false;
        return true;
    };
    EXPECT_THAT(labels_where(needs_first_channel), ElementsAre(HasSubstr("channel 1")));
    EXPECT_THAT(labels_where(has_wide_lines), ElementsAre(HasSubstr("in order")));
    apply_fault("swap-odd-even", subject.scene, sheet.image);
    EXPECT_THAT(labels_where(has_wide_lines), ElementsAre(HasSubstr("swapped")));
}

TEST(Transitions, LookFlatUntilTheClockEdgeIsWrong) {
    for (const char* panel : {"tcg104", "tcg057"}) {
        const Subject subject(panel);
        Sheet sheet(subject, "transitions");
        const auto contrasts = [&sheet] {
            std::vector<Colour> steps;
            for (const Area& area : sheet.canvas.areas()) {
                const auto [least, most] = std::ranges::minmax(
                    sheet.row_of(area.box, [](Colour c) { return (c | c >> 8 | c >> 16) & 0xff; }));
                steps.push_back(most - least);
            }
            return steps;
        };
        EXPECT_THAT(contrasts(), AllOf(testing::SizeIs(16), testing::Each(testing::Le(4U))));
        apply_fault("clock-edge", subject.scene, sheet.image);
        EXPECT_THAT(contrasts(), testing::Each(testing::Ge(32U)));
    }
}

} // namespace
} // namespace panelctl
