#include "base/file.hpp"
#include "inspection/defect_list.hpp"
#include "panel/catalog.hpp"
#include "unit/support.hpp"

namespace panelctl {
namespace {

using Cases = std::initializer_list<std::pair<std::string, const char*>>;

const Panel& panel() {
    static const Panel loaded = load_panel("doh274");
    return loaded;
}

DefectList parsed(std::string_view bytes) {
    return parse_defect_list(decode_text(bytes, "d.csv"), "d.csv", panel());
}

Strings described(std::string_view bytes) {
    Strings result;
    for (const Defect& defect : parsed(bytes).defects)
        result.push_back(defect.describe());
    return result;
}

std::string refusal(const std::string& bytes) {
    return message_of(Exit::bad_input, [&] { parsed(bytes); });
}

TEST(DefectList, IsReadAsPeopleSaveIt) {
    for (const char* text : {
             "kind,x,y,color,diameter_mm\nblack,10,20,red,\nspot,,,,0.25\n",
             "\xef\xbb\xbfkind,x,y,color,diameter_mm\r\nblack,10,20,red\r\nspot,,,,.25",
             "KIND;X;Y;Colour;Diameter (mm)\nBlack;10;20;RED;\nSpot;;;;0,25\n",
             "sep=;\nkind;x;y;color;diameter\nblack;10,0;20,00;r\nspot;-;-;n/a;0,250 mm\n",
             "kind\tx (px)\ty [px]\tcolor\tdiameter_mm\ndark dot\t10\t20\tR\nspot\t\t\t\t0.25",
             "17\" panel, of a kind\n\n,,,\nkind,x,y,color,diameter_mm,,\n,,,,\n"
             "black,10,20,red,,,\n\n# later\nspot,,,,\"0,25\"\n \n",
             "\"kind\", \"x\", \"y\", \"color\", \"diameter_mm\"\n\"black\", \"10\", 20\u00a0, "
             "red\n"
             "\u201cspot\u201d,,,,2.5e-1",
             "no,diameter_mm,y,x,remark,color,kind\n#1,,20,10,\"a, \"\"b\"\"\nc\",red,black\n"
             "#2,0.25,,,5\" off,,spot",
             "kind,x,y,color,diameter_mm\nblack,10,20,red\nkind,x,y,color,diameter_mm\n"
             "black,10,20,red\nspot,,,,0.25",
         })
        EXPECT_THAT(described(text), ElementsAre("black red at 10,20", "spot 0.25 mm")) << text;
}

TEST(DefectList, AHeaderAloneIsAFlawlessPanel) {
    EXPECT_THAT(described("kind,x,y,color"), IsEmpty());
}

TEST(DefectList, TheShorterSideIsTheWidth) {
    EXPECT_THAT(described("kind,x,y,width,length,serious\nscratch,1279,1023,6,0.2,Yes"),
                ElementsAre("serious scratch 0.2 x 6 mm at 1279,1023"));
}

TEST(DefectList, ABadRowIsNamedWithItsLine) {
    const std::string above = "title\nkind,x,y,color,diameter_mm,width_mm,length_mm,serious,note\n"
                              "black,1,1,red,,,,,\"two\nlines\"\n";
    for (const auto& [row, message] : Cases{
             {"brigt,1,2,red", "Did you mean \"bright\"?"},
             {",1,2,red", "kind is missing"},
             {"bright,1,,red", "y is missing"},
             {"spot,,2,,0.3", "x is missing"},
             {"bright,1280,2,red", "from 0 to 1279"},
             {"bright,1,1024,red", "from 0 to 1023"},
             {"bright,\u22121,2,red", "off the panel"},
             {"bright,4294967297,2,red", "not between"},
             {"bright,nan,2,red", "not a number"},
             {"bright,1.5,2,red", "not a whole number"},
             {"bright,1.000,2,red", "decimals or thousands"},
             {"bright,1,2", "must be red, green or blue"},
             {"bright,1,2,white", "not \"white\""},
             {"black,1,2,red,0.3", "has no size"},
             {"bright,1,1,red", "bright here and black on line 3"},
             {"spot,1,2", "needs either diameter_mm"},
             {"spot,1,2,,0,3", "needs either diameter_mm"},
             {"spot,1,2,,0", "not between"},
             {"spot,1,2,,300um", "not a number in mm"},
             {"scratch,1,2,,,0.1", "length_mm is missing"},
             {"mura,,,,,,,perhaps", "yes or no"},
             {"mura,,,,,,,,a,b", "10 cells under a header of 9"},
             {"mura,,,,,,,,\"open\nline", "never closed"},
             {"mura,,,,,,,,\"open\nline,,,,,,,,\"b\"", "ends inside a later row"},
             {"mura" + std::string(256, ',') + "a", "limit of 256 columns"},
             {std::string(5000, 'k'), "longer than 40"},
         })
        EXPECT_THAT(refusal(above + row), AllOf(HasSubstr("d.csv:5: "), HasSubstr(message)));
}

TEST(DefectList, NeedsOneClearHeader) {
    for (const char* text : {"", "bright,1,2,red\n", "kind,x,color\n"})
        EXPECT_THAT(refusal(text), HasSubstr("no header row"));
    EXPECT_THAT(refusal("\nkind,x,y,color,Colour"), HasSubstr("d.csv:2: there are two columns"));
}

DefectList sample() {
    DefectList list = parsed("kind,x,y,color,diameter,width,length,serious\nhalf bright,0,0,b\n"
                             "spot,,,,0.123456\nscratch,5,6,,,0.02,30,y\nline,7,0");
    list.lot = "=A1, \"7\"; kind,x,y: é";
    list.screen = "green";
    list.luminance = {1, 12.125, 1200, 0.5, 99.75};
    return list;
}

DefectList resumed(const std::string& text) {
    return parse_marks(decode_text(text, "m.csv"), "m.csv", panel());
}

TEST(Marks, ReadBackAsTheyWere) {
    const std::string text = format_marks(sample(), panel());
    EXPECT_TRUE(resumed(text) == sample());
    EXPECT_TRUE(parsed(text) == sample());
    EXPECT_TRUE(parsed("sep=,\n" + text) == sample());
    EXPECT_TRUE(resumed(format_marks({}, panel())) == DefectList{});
}

TEST(Marks, CutAnywhereAreRefused) {
    const std::string text = format_marks(sample(), panel());
    for (std::size_t size = 0; size < text.size(); ++size)
        EXPECT_THAT(message_of(Exit::bad_input, [&] { resumed(text.substr(0, size)); }),
                    HasSubstr("m.csv"));
}

TEST(Marks, OfAnotherFormatOrPanelAreRefused) {
    const auto edited = [](const std::string& from, const std::string& to) {
        std::string text = format_marks(sample(), panel());
        text.replace(text.find(from), from.size(), to);
        return message_of(Exit::bad_input, [&] { resumed(text); });
    };
    EXPECT_THAT(edited("format: 1", "format: 2"), HasSubstr("m.csv:1: the format is 2"));
    EXPECT_THAT(edited("doh274_170", "other"), HasSubstr("m.csv:2: these marks are for other"));
    EXPECT_THAT(edited("lot", "l?t"), HasSubstr("m.csv:3: this line is damaged"));
    EXPECT_THAT(edited("panelctl", "panel"), HasSubstr("missing or damaged"));
}

TEST(Marks, ALotThatWouldNotReadBackIsRefused) {
    for (const std::string& lot : Strings{"a\nb", "\x1b[2J", "\\\"\u201c", std::string(81, 'a')})
        EXPECT_THAT(message_of(Exit::bad_input, [&] { parse_lot(lot); }), HasSubstr("lot number"));
}

TEST(Readings, TakeAnySeparator) {
    for (const char* text : {"1,2,3.5,4,500", "1, 2, 3.5, 4, 500", "1 2  3,5 4 500",
                             "1;2;3,5;4;500", "1; 2; 3,5; 4; 500"})
        EXPECT_THAT(parse_readings(text, "it"), ElementsAre(1, 2, 3.5, 4, 500)) << text;
    for (const auto& [text, message] : Cases{{"1,2,3,4", "needs five"},
                                             {"1,2,3,4,5,6", "needs five"},
                                             {"1,2,0,4,5", "not between"},
                                             {"900 900 1,200 900 900", "decimals or thousands"}}) {
        const std::string& typed = text;
        EXPECT_THAT(message_of(Exit::bad_input, [&] { parse_readings(typed, "it"); }),
                    HasSubstr(message));
    }
}

} // namespace
} // namespace panelctl
