#include "unit/formats/imports.hpp"

namespace panelctl {
namespace {

using testing::Contains;

const Mode svga{40'000, {800, 40, 128, 88, true}, {600, 1, 4, 23, false}};

/// The properties of `svga`, then `more`, which override them.
std::string properties(std::string_view more = "") {
    return fmt::format(
        "clock-frequency = <40000000>; hactive = <800>; hfront-porch = <40>;\n"
        "hsync-len = <128>; hback-porch = <88>; vactive = <600>; hsync-active = <1>;\n"
        "vfront-porch = <1>; vsync-len = <4>; vback-porch = <23>;\n{}\n",
        more);
}

std::string node(std::string_view name, std::string_view more = "") {
    return fmt::format("{} {{\n{}}};\n", name, properties(more));
}

std::string drm_mode(std::string_view more = "") {
    return fmt::format(
        ".clock = 40000, .hdisplay = 800, .hsync_start = 800 + 40, .hsync_end = 968,\n"
        ".htotal = 1056, .vdisplay = 600, .vsync_start = 601, .vsync_end = 605,\n"
        ".vtotal = 628, .flags = DRM_MODE_FLAG_PHSYNC,\n{}\n",
        more);
}

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long samples span several literals.
TEST(Import, ReadsOneModeInEverySpelling) {
    const std::string positions = "800 840 968 1056 600 601 605 628";
    for (const std::string& text : Strings{
             "Modeline \"800x600_60.00\"  40.00  " + positions + " +HSync -VSync # a remark",
             "# 800x600 60.32 Hz\n#Modeline \"old\" 1 2 3 4\nmodeline svga 40,00 " + positions +
                 " +hsync",
             "# xrandr --newmode 'my mode' 40 \\\n " + positions + " +hsync -vsync",
             "\"800x600\" 40 " + positions + " +hsync",
             "40.0 " + positions + " +hsync -vsync",
             "[drm] Modeline \"800x600\": 60 40000 " + positions + " 0x48 0x9",
             "[drm] Modeline 25:\"800x600\" 60 40000 " + positions + " 0x48 0x9",
             "mode: \"\": 0 0 0 0 0 0 0 0 0 0 0x0 0x0\nmode: \"a\": 60 40000 " + positions +
                 " 0x48 0x9",
             "  800x600 60 " + positions + " 40000 flags: phsync, nvsync; type: driver",
             "#0 a 60 800 801 802 803 600 601 602 603 29000 flags: ; type: driver\n#1 b 60.32 " +
                 positions + " 40000 flags: phsync; type: preferred",
             "$ kmstest -c DPI-1 -r \"@12:40000000,800/40/128/88/+,600/1/4/23/-\"",
             "0 800x600@60.32 40.000 800/40/128/88/+ 600/1/4/23/? 60 (60.32) 0x9 0x48",
             "sudo fbset -fb /dev/fb0 -g 800 600 800 600 16 -t 25000 88 40 23 1 128 4 -hsync high",
             "# fbset --geometry 800 600 800 600 16\n# fbset --timings 25000 88 40 23 1 128 4 \\\n "
             "-hsync high",
             "/bin/fbset -xres 800 -yres 600 -pixclock 25000 -left 88 -right 40 -upper 23 -lower 1 "
             "-hslen 128 -vslen 4 -hsync high -vsync low -laced false",
             "hdmi_timings:1=800 1 40 128 88 600 0 1 4 23 0 0 0 60 0 40000000 1 # SVGA",
             "dpi_timings "
             "800,0,40,128,88,600,0,1,4,23,0,0,0,60,0,40000000\ndpi_output_format=0x20017",
             "dtoverlay=vc4-kms-dpi-generic:hactive=800,hfp=0x28,hsync=128,hbp=88\n[all]\n"
             "dtparam=vactive=600, vfp=1, vsync=4, vbp=23\ndtparam = clock-frequency=40000000,"
             "vsync-invert\ndtoverlay=other\ndtparam=hsync-invert",
             "dtparam=hactive=800,hfp=40,hsync=128,hbp=88,vactive=600,vfp=1,vsync=4,vbp=23\n"
             "dtparam=clock-frequency=40000000,vsync-invert",
             properties(),
             "Here's mine (it \"works):\n" + node("panel-timing") + "}; }; Any ideas?",
             "/dts-v1/; /plugin/;\n#include <gone.h>\n&gone { PIN(1, 2) reg = GONE(3), <X 4>;\n" +
                 node("t"),
             node("a: b: t", "hactive = <1>;") + "&{/t} { hactive = <(0x1900 / 010)>; };",
             node("t", "hactive = <1>\nhactive = <(1 < 2 && !0 ? 801 - 1 : 0)>\n"),
             node("t") + node("x: u", "hactive = <640>;") + "/delete-node/ &x;",
             node("u", "hactive = <640>;") + node("t") + "/ { /delete-node/u; };",
             "p {\nstatus = \"disabled\";" + node("t", "hactive = <640>;") + "};" + node("q"),
             "display-timings {" + node("z") + node("a", "hactive = <640>;") + "};",
             "#define A A\n#define F(x, y) x##y\n#define ID(x) x\n#define W \\\n ID(ID(F(8, "
             "00)))\n" +
                 node("A", "hactive = <W>;"),
             "#define B 2\n" + node("t",
                                    "#if defined(C) || B < 2 || GONE(1)\nhactive = <1>;\n#elif B\n"
                                    "#if 0\nhactive = <2>;\n#endif\n#else\nhactive = <3>;\n#endif"),
             "--- a/x.dts\n+++ b/x.dts\n@@ -1,9 +1,9 @@ &lcd {\n" +
                 properties("+hactive = <800>;\n-hactive = <640>;"),
             "> > Modeline \"a\" 40 " + positions + " +hsync\n>\n",
             "\033[32mModeline\033[m\033[K \"a\" 40 " + positions + " \033[1;31m+hsync\033[0m",
             drm_mode(),
             "const struct drm_display_mode m[] __initconst = { [0] = {" +
                 drm_mode(".flags = 0x9") + "} };",
             "void f(void) { m.hdisplay = 1; }\n{" +
                 drm_mode(".clock = 1056 * 628UL / 663168 * 40000"),
             "{ DRM_MODE(\"800x600\", DRM_MODE_TYPE_DRIVER, 40000, 800, 840, 968, 1056, 0, 600, "
             "601,\n"
             "605, 628, 0, DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NVSYNC) },",
             "t = { .pixelclock.typ = 40000000, .hactive = { .typ = 800 }, .hfront_porch = 40,\n"
             ".hsync_len = { 0, 128, 0 }, .hback_porch = 88, .vactive = 600, .vfront_porch = 1,\n"
             ".vsync_len = 4, .vback_porch = 23, .flags = DISPLAY_FLAGS_HSYNC_HIGH };",
         }) {
        for (const std::string& variant : {text, upper(text)}) {
            SCOPED_TRACE(variant);
            const SourceTiming timing = imported(variant);
            EXPECT_EQ(typical_mode(panel_of(timing)), svga);
            EXPECT_THAT(timing.warnings, IsEmpty());
        }
    }
}

// NOLINTEND(bugprone-suspicious-missing-comma)

TEST(Import, NamesTheLineAndTheCause) {
    const std::string legacy = "dpi_timings=800 1 40 128 88 600 0 1 4 23 0 0 0 60 ";
    for (const auto& [text, message] : std::vector<std::pair<std::string, const char*>>{
             {"", "in: no timing found"},
             {"[timing]\nh_active = 800", "a panel file already"},
             {"/dts-v1/; / { p { compatible = \"a,b\"; }; };", "in the kernel's driver"},
             {"#include \"a.dtsi\"", "includes not found: a.dtsi"},
             {"\nt { hback-porch = <1>; };", "in:2: hactive is missing"},
             {"#include <a.h>\n" + properties("hactive = <W>;"),
              "in:5: hactive uses W, which is not defined (includes not found: a.h)"},
             {properties("hactive = <1 2>;"), "in:4: hactive must be <value> or <min typ max>"},
             {properties("hactive = <(1 / 0)>;"), "in:4: hactive divides by zero"},
             {properties("hactive = <(1 << 99)>;"), "shifts by 99"},
             {properties("hactive = <(0xffffffffff * 0xffffffffff)>;"), "is too large"},
             {properties("hactive = <4294968096>;"), "is not between 16 and 8192"},
             {properties("hactive = <0800>;"), "a leading zero means octal"},
             {properties("hactive = <800;"), "lacks its closing bracket"},
             {properties("hsync-len = <65000>;"), "more than the 65535 that KMS can hold"},
             {properties("clock-frequency = <40000>;"),
              "in:4: the clock: 40000 is not between 100000 and 2000000000 Hz. It looks like kHz"},
             {properties("clock-frequency = <400000>;"), "Is it in the right unit?"},
             {properties("clock-frequency = <0>;"), "the clock is zero"},
             {properties("interlaced;"), "interlaced"},
             {properties("/* hactive"), "in:4: this comment never ends"},
             {properties("vfront-porch = <0>; vsync-len = <0>; vback-porch = <0>;"),
              "no vertical blanking"},
             {"l { fsl,dual-channel; c {" + node("t", "hactive = <16>;"), "too small to share"},
             {"display-timings {" + node("a", "interlaced;") + node("b"), "--select another"},
             {drm_mode(".clock = 40000000"), "It looks like Hz, but the unit is kHz"},
             {drm_mode(".clock = 33.3 * 1000"),
              "in:4: .clock has \"33.3\", which is not a whole number"},
             {drm_mode(".htotal = 900"), "horizontal back porch comes to -68"},
             {".hactive = { 800, 800 },", ".hactive must be { min, typ, max }"},
             {"\nModeline \"a\" 40 800 840 968 1056\n600 601 605 628",
              "in:2: a modeline has a clock and 8 positions"},
             {"Modeline \"a\" 40 800 840.5 968 1056 600 601 605 628", "40.5 is not a whole number"},
             {"Modeline \"a\" 40 800 840 968 1056 600 601 605 628 Interlace", "interlaced"},
             {"40000000,800/40/128/88/+,600/1/4/23/-,i", "interlaced"},
             {"800x600i@60.32 40.000 800/40/128/88/+ 600/1/4/23/- 60", "interlaced"},
             {"timings 25000 88 40 23 1 128 4", "in:1: xres is missing"},
             {"geometry 800 600\ntimings 40000000 88 40 23 1 128 4",
              "in:2: pixclock, which is the clock's period"},
             {legacy, "dpi_timings has 17 fields, and this has 14"},
             {legacy + "0 40MHz 1", "field 16, \"40mhz\", is not a number"},
             {legacy + "1 40000000 1", "interlaced"},
             {"dtoverlay=vc4-kms-dpi-generic\ndtparam=hfp=1O",
              "in:2: hfp has \"1o\" in place of a number"},
             {"00 ff ff ff ff ff ff 00 31 d8", "cut off after 10 of its 128 bytes"},
             {"\xd0\x0d\xfe\xed", "a damaged device-tree blob"},
         }) {
        const std::string& input = text;
        EXPECT_THAT(message_of(Exit::bad_input, [&] { imported(input); }), HasSubstr(message));
    }
}

TEST(Import, WarnsOfWhatIsOddAndCarriesOn) {
    for (const auto& [text, warning] : std::vector<std::pair<std::string, const char*>>{
             {properties("vsync-len = <0>;"), "the vertical sync is zero"},
             {properties("hfront-porch = <50 40 60>;"), "out of order; read as 40 to 60"},
             {properties("clock-frequency = <45000000 40000000 30000000>;"), "out of order"},
             {properties("clock-frequency = <4000000>;"), "6.032 Hz is an unlikely refresh rate"},
             {properties("data-mapping = \"vesa24\";"), "Did you mean \"vesa-24\"?"},
             {properties("width-mm = <W>;"), "left out width-mm"},
             {properties("enable-delay-ms = <200000>;"),
              "left out the source's signal_to_backlight_ms"},
             {"ldb { fsl,dual-channel; c {" + node("t", "hsync-len = <127>;"),
              "read as one channel"},
             {drm_mode(".vrefresh = 50"), "claims 50 Hz, but its clock and totals give 60.317"},
             {"Modeline \"800x600_75.00\" 40 800 840 968 1056 600 601 605 628", "claims 75 Hz"},
             {"mode \"800x600-72\"\ngeometry 800 600\ntimings 25000 88 40 23 1 128 4",
              "claims 72 Hz"},
             {"modetest -s 32@41:800,840,968,1056,600,601,605,628-60", "has no clock"},
             {"dtoverlay=vc4-kms-dpi-generic", "hfp is not given; the overlay's default is 24"},
         }) {
        const SourceTiming timing = imported(text);
        EXPECT_THAT(timing.warnings, Contains(HasSubstr(warning))) << text;
        EXPECT_THAT(panel_of(timing).source, HasSubstr("# Warning: "));
    }
}

TEST(Import, KeepsRangesAndInventsNone) {
    const Timing table =
        panel_of(imported(properties("hfront-porch = <16 40 80>; vsync-len = <4 4 4>;"))).timing;
    EXPECT_EQ(table.h.front_porch, (Range{16, 40, 80}));
    EXPECT_EQ(table.v.sync, Range{.typ = 4});
    EXPECT_EQ(table.clock_mhz, Range{.typ = 40});
    // KMS drops the 999 Hz, and the range must still hold what is left.
    EXPECT_EQ(panel_of(imported(properties("clock-frequency = <40000999 40000999 0xffffffff>;")))
                  .timing.clock_mhz,
              (Range{.min = 40, .typ = 40}));
}

TEST(Import, GivesTheTableForOneOfTwoChannels) {
    const Panel panel = panel_of(
        imported("p { ports { port@1 { dual-lvds-odd-pixels; }; };" +
                 node("panel-timing",
                      "hfront-porch = <15 40 81>; clock-frequency = <100000 40000000 50000000>;") +
                 "};"));
    EXPECT_EQ(panel.link.channels, 2);
    EXPECT_EQ(panel.timing.clock_mhz, (Range{.typ = 20, .max = 25}));
    EXPECT_EQ(panel.timing.h.active, 400);
    EXPECT_EQ(panel.timing.h.front_porch, (Range{8, 20, 40}));
}

TEST(Import, ReadsTheMappingOfAnImxBridge) {
    const auto mappings = [](const std::string& channel) {
        return panel_of(imported("c {" + channel + "display-timings {" + node("t"))).link.mappings;
    };
    EXPECT_THAT(mappings("fsl,data-mapping = \"spwg\"; fsl,data-width = <24>;"),
                ElementsAre("vesa-24"));
    EXPECT_THAT(mappings("fsl,data-mapping = \"spwg\"; fsl,data-width = <18>;"),
                ElementsAre("jeida-18"));
    EXPECT_THAT(mappings("fsl,data-mapping = \"jeida\"; fsl,data-width = <24>;"),
                ElementsAre("jeida-24"));
}

TEST(Import, KeepsASourcesTextAsText) {
    const Panel panel = panel_of(imported(properties(R"(compatible = "é,a\"\\ #[b]";)")));
    EXPECT_EQ(panel.vendor, "é");
    EXPECT_EQ(panel.model, R"(a"\ #[b])");
}

TEST(Import, SelectsByNumberNameLabelOrSize) {
    const std::string text =
        node("wide: first") + node("second", "hactive = <640>;") + node("third", "interlaced;");
    for (const char* wanted : {"1", "/first", "FIRST", "wide", "800x600", "irs"})
        EXPECT_EQ(imported(text, wanted).mode(), svga) << wanted;
    const auto refusal = [&](const std::optional<std::string>& wanted) {
        return message_of(Exit::bad_input, [&] { imported(text, wanted); });
    };
    EXPECT_THAT(refusal(std::nullopt),
                AllOf(HasSubstr("--select"), HasSubstr("2  /second: 640x600"),
                      HasSubstr("3  /third: unusable")));
    EXPECT_THAT(refusal("4"), HasSubstr("no timing is called \"4\""));
    EXPECT_THAT(refusal("3"), HasSubstr("interlaced"));
}

} // namespace
} // namespace panelctl
