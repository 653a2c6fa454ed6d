"""import reads the link where a source shows it, and names all that it does not carry."""

import subprocess
import tomllib

import pytest

from test_import import SAMPLES, result_of

TIMING = """clock-frequency = <30000000>;
    hactive = <800>; hfront-porch = <70>; hsync-len = <36>; hback-porch = <46>;
    vactive = <480>; vfront-porch = <20>; vsync-len = <4>; vback-porch = <21>;
"""
MODE = """.clock = 30000, .hdisplay = 800, .hsync_start = 870, .hsync_end = 906, .htotal = 952,
    .vdisplay = 480, .vsync_start = 500, .vsync_end = 504, .vtotal = 525,
"""
ASSUMED = "does not show the link"


def sample(name):
    return (SAMPLES / name).read_text()


def panel_node(more="", timing="", name="panel"):
    return f"{name} {{ {more}\ndisplay-timings {{ t {{ {TIMING} {timing} }}; }}; }};\n"


def driver(descriptor="", mode="", code=""):
    return f"""static const struct drm_display_mode a_mode = {{ {MODE} {mode} }};
        static const struct info a_info = {{ .mode = &a_mode, {descriptor} }};
        static const struct of_device_id ids[] = {{
            {{ .compatible = "example,a", .data = &a_info }}, {{ }} }};
        static int prepare(struct device *dev) {{ {code} }}
    """


class Imported:
    def __init__(self, cli, source, *words):
        (cli.folder / "out.toml").unlink(missing_ok=True)
        result = cli("import", cli.write("source", source), "-o", "out.toml", *words)
        self.said = result.stderr
        self.warnings = [line for line in self.said.splitlines() if "warning:" in line]
        self.text = (cli.folder / "out.toml").read_text()
        self.panel = tomllib.loads(self.text)
        self.link = self.panel["link"]
        self.mode = result_of(cli.json("check", "./out.toml")["mode"])

    def steps(self, name):
        return ", ".join(f"{verb} {what}" for step in self.panel["sequence"][name]
                         for verb, what in step.items())


def refusal(cli, source, *words):
    return cli("import", cli.write("source", source), *words, status=2).stderr


def graph(far_end):
    return f"ports {{ in: endpoint {{ remote-endpoint = <&{far_end}>; }}; }};"


OVERLAY = "/dts-v1/; /plugin/; / {{ fragment@0 {{ target = <&dsi0>; __overlay__ {{ {} }}; }}; }};"


@pytest.mark.parametrize("source, link", [
    (panel_node('compatible = "simple-panel-dsi";'), "dsi"),
    (panel_node('compatible = "edp-panel";'), "edp"),
    (panel_node('compatible = "panel-dpi";'), "parallel"),
    (panel_node("dsi,lanes = <2>;"), "dsi"),
    (panel_node('rockchip,output = "rgb";'), "parallel"),
    (panel_node("bus-format = <0x1011>;"), "lvds"),
    (panel_node("bus-format = <MEDIA_BUS_FMT_RGB666_1X18>;"), "parallel"),
    ("&dsi1 {" + panel_node("bus-format = <0x100a>;") + "};", "dsi"),
    (OVERLAY.format(panel_node()), "dsi"),
    ("&ldb {" + panel_node(name="lvds-channel@0") + "};", "lvds"),
    (panel_node(graph("edp_out_panel")), "edp"),
    (panel_node(graph("out")) + "&edp { ports { port@1 { out: endpoint { }; }; }; };", "edp"),
    (panel_node(graph("out")) + 'chip { compatible = "ti,sn65dsi83"; '
     "ports { port@2 { reg = <2>; out: endpoint { remote-endpoint = <&in>; }; }; }; };", "lvds"),
    (driver(".connector_type = DRM_MODE_CONNECTOR_eDP"), "edp"),
    (driver(".format = MIPI_DSI_FMT_RGB888"), "dsi"),
    (driver(code="drm_panel_init(p, dev, f, DRM_MODE_CONNECTOR_DPI);"), "parallel"),
    *((driver(f".bus_format = MEDIA_BUS_FMT_{name}"), "parallel")
      for name in ("RGB565_1X16", "RGB888_3X8", "RGB888_3X8_DELTA", "Y8_1X8")),
    (panel_node("fsl,pcr = <0xf0c88080>;", name="display"), "parallel"),
    (sample("kmsprint.txt"), "parallel"),
    ("32\t31\tconnected\tDSI-1\t0x0\t1\t31\n" + sample("modetest.txt"), "dsi"),
    ("(II) modeset(0): Printing probed modes for output eDP-1\n"
     + sample("xorg.txt").split("\n")[1], "edp"),
    ("LVDS-1 connected\n\tEDID:\n" + sample("edid.txt"), "lvds"),
    (sample("edid.txt"), "edp"),
    (sample("edid-decode.txt"), "edp"),
    (sample("xrandr.txt"), "parallel"),
    (sample("rockchip-summary.txt").replace("LVDS-1", "DSI-1"), "dsi"),
    (sample("allwinner.fex").replace("lcd_if = 3", "lcd_if = 0"), "parallel"),
    (sample("uboot-defconfig.txt"), "lvds"),
])
def test_the_link_is_read(cli, source, link):
    result = Imported(cli, source)
    assert (result.link["type"], "type" in result.link.get("assumed", [])) == (link, False)
    assert ASSUMED not in result.said


def test_a_compiled_overlay_shows_its_link_too(cli):
    source = OVERLAY.format(panel_node()).encode()
    blob = subprocess.check_output(["dtc", "-q", "-O", "dtb"], input=source)
    assert Imported(cli, blob).link["type"] == "dsi"


@pytest.mark.parametrize("source", [
    panel_node(), driver(), sample("uboot-env.txt"), sample("kmstest.txt"),
    sample("xrandr.txt").replace("DPI-1", "HDMI-2"),
])
def test_a_link_that_nothing_shows_is_said_to_be_assumed(cli, source):
    assert ASSUMED in Imported(cli, source).said


@pytest.mark.parametrize("source, names", [
    (panel_node('avdd-supply = <&a>; example,swap = "rb"; power_ctr { };', "doubleclk;"),
     "avdd-supply, doubleclk, example,swap = rb, the node power_ctr"),
    (panel_node('compatible = "panel-lvds"; reset-gpios = <&g 1 0>;'), "reset-gpios"),
    (panel_node("rotation = <45>; port { endpoint { pclk-sample = <1>; }; };"),
     "pclk-sample = 1, rotation = 45"),
    (panel_node().replace("{ t {", "{ example,swap; t {"), "example,swap"),
    (panel_node("", "pixelclk-active = <1>; syncclk-active = <0>;"), "syncclk-active = 0"),
    (driver(".invert = true, .bus_flags = DRM_BUS_FLAG_DE_LOW | DRM_BUS_FLAG_SHARP_SIGNALS, "
            ".delay = { .enable = 5, .hpd_absent = 9 }", ".hskew = 3, .vscan = 0"),
     ".bus_flags = DRM_BUS_FLAG_SHARP_SIGNALS, .delay.hpd_absent = 9, .hskew = 3, .invert = true"),
    (driver(mode=".flags = 0x1005"), "bits 0x1000 of the mode's flags"),
    (sample("fb-videomode.txt"), ".sync = FB_SYNC_EXT"),
    (sample("allwinner.fex"), "lcd_io_cfg0 = 0x10000000"),
    (sample("uboot-defconfig.txt"), "config_video_lcd_dclk_phase = 0"),
    (sample("uboot-env.txt").replace("sync:1", "sync:5,fast:1"), "bits 0x4 of sync, fast = 1"),
    (sample("xrandr.txt").replace("+VSync", "+VSync CSync"), "flags = csync"),
    ("dtoverlay=vc4-kms-dpi-generic,bgr666", "bgr666"),
    (sample("fbset-1280.txt").replace("vsync high", "csync high"), "csync"),
])
def test_what_was_not_read_is_named(cli, source, names):
    result = Imported(cli, source)
    assert any(line.endswith(f"not carried into the panel file: {names}")
               for line in result.warnings), result.said
    assert names in " ".join(result.text.replace("#", " ").split())


@pytest.mark.parametrize("source", [
    panel_node('compatible = "panel-lvds"; reg = <0>; status = "okay"; pinctrl-0 = <&p>; '
               "#size-cells = <0>; backlight = <&b>; power-supply = <&s>;" + graph("out")),
    driver(".num_modes = 1, .bpc = 8", ".type = DRM_MODE_TYPE_DRIVER",
           'gpiod_get(dev, "enable"); regulator_get(dev, "power"); msleep(to_ms(p->delay));'),
    sample("allwinner.dtsi"),
    sample("vendor-spi.dtsi"),
])
def test_what_says_nothing_of_the_panel_gets_no_warning(cli, source):
    assert Imported(cli, source).warnings == []


def test_rockchip_gives_the_mapping_in_three_properties(cli):
    link = Imported(cli, panel_node("""bus-format = <MEDIA_BUS_FMT_RGB888_1X24>;
        rockchip,output = "duallvds"; rockchip,data-width = <24>;
        rockchip,data-mapping = "vesa";""")).link
    assert (link["type"], link["channels"], link["mappings"]) == ("lvds", 2, ["vesa-24"])


@pytest.mark.parametrize("info, active, edge", [("", 0, "falling"),
                                                ("invert-pxl-clk;", 1, "rising")])
def test_tilcdc_has_its_own_property_for_the_edge(cli, info, active, edge):
    result = Imported(cli, panel_node(
        f'compatible = "ti,tilcdc,panel"; panel-info {{ bpp = <32>; sync-edge = <0>; {info} }};',
        f"pixelclk-active = <{active}>;"))
    assert (result.link["type"], result.link["samples_on"]) == ("parallel", edge)
    assert "pixelclk-active has no effect" in result.said and result.warnings == []


def test_what_each_new_source_gives_beside_its_timing(cli):
    fex = Imported(cli, sample("allwinner.fex"))
    assert "lcd_vt was halved" in fex.said and "board file: lcd_power" in fex.said
    assert fex.link["mappings"] == ["jeida-18"]
    node = Imported(cli, sample("allwinner.dtsi"))
    assert "halved" not in node.said and node.panel["glass"]["width_mm"] == 292
    assert (node.link["channels"], node.link["mappings"]) == (2, ["jeida-24"])
    assert "hsync" in Imported(cli, sample("uboot-defconfig.txt")).link["assumed"]
    assert "hsync" not in Imported(cli, sample("uboot-env.txt")).link["assumed"]
    assert Imported(cli, sample("fb-videomode.txt")).link["mappings"] == ["jeida-18"]
    summary = Imported(cli, sample("rockchip-summary.txt"))
    assert "the real clock was 50 MHz" in summary.said and summary.link["mappings"] == ["jeida-24"]
    decoded = Imported(cli, sample("edid-decode.txt")).panel
    assert (decoded["vendor"], decoded["glass"]["height_mm"], decoded["link"]["bits"]) == (
        "EXM", 174, 6)


def test_edid_decodes_own_output(cli):
    def decoded(*words):
        return subprocess.check_output(["edid-decode", *words], text=True)

    whole = decoded(SAMPLES / "edid.txt")
    assert len(cli.json("import", "-", "--list", input=whole)) == 1
    assert Imported(cli, whole.split("-----")[-1]).mode == Imported(cli, whole).mode
    assert Imported(cli, decoded("--dmt", "4")).mode[1:3] == ((640, 16, 96, 48), (480, 10, 2, 33))
    assert "interlaced" in refusal(cli, decoded("--vic", "5"))


def test_xrandr_with_an_edid_leaves_nothing_to_choose(cli):
    text = sample("xrandr.txt").replace("\tCRTCs", "\tEDID:\n" + sample("edid.txt") + "\tCRTCs")
    assert Imported(cli, text).mode[0] == 72000
    assert Imported(cli, text, "--select", "800x480").mode[0] == 30000


@pytest.mark.parametrize("version", [" 12 03", " 01 9c"])
def test_numbers_that_only_begin_like_an_edid_are_not_one(cli, version):
    assert "no timing found" in refusal(cli, "00 ff ff ff ff ff ff 00" + version * 64 + "\n")


def test_a_vendors_node_becomes_lists(cli):
    result = Imported(cli, sample("vendor-spi.dtsi"))
    assert result.steps("up") == (
        "on vdd, high enable, wait_ms 15, high reset, wait_ms 30, send 11, wait_ms 50, "
        "send B2 0C 1E 33, send 21, send 29, wait_ms 5, on signal, wait_ms 40, on light")
    assert result.steps("down") == ("off light, wait_ms 20, off signal, send 28, send 10, "
                                    "wait_ms 20, low reset, low enable, off vdd")
    assert result.panel["spi"] == {"words": "9-bit", "mode": 3, "max_khz": 2000, "select": "word"}
    assert result.panel["power"]["vdd_off_ms"] == {"min": 150}
    assert (result.link["type"], result.panel["glass"]["rotation"]) == ("parallel", 270)


def test_a_blob_gives_the_lists_of_its_source(cli):
    node = panel_node('rockchip,cmd-type = "spi"; reset-gpios = <&g 3 1>;'
                      "panel-init-sequence = [00 00 02 00 3a  01 00 03 66 77 88];")
    source = f"/dts-v1/; / {{ g: g {{ }}; {node} }};"
    blob = Imported(cli, subprocess.check_output(["dtc", "-q", "-O", "dtb"], input=source.encode()))
    assert blob.panel == Imported(cli, source).panel
    assert "high reset, send 3A 66, on signal" in blob.steps("up")  # One word for each record.
    assert (blob.panel["spi"]["mode"], blob.panel["spi"]["max_khz"]) == (3, 50)
    assert blob.panel["sequence"]["assumed"] == ["up", "down"]


def test_a_dsi_panels_commands_stay_the_kernels(cli):
    result = Imported(cli, "&dsi0 {" + panel_node("""reset-gpios = <&gpio0 4 GPIO_ACTIVE_HIGH>;
        prepare-delay-ms = <20>; reset-delay-ms = <30>; init-delay-ms = <40>;
        enable-delay-ms = <50>; panel-init-sequence = [ 15 00 02 36 08  05 64 01 11 ];""") + "};")
    assert result.link["type"] == "dsi" and "spi" not in result.panel
    assert result.steps("up") == ("on vdd, wait_ms 20, high reset, wait_ms 30, low reset, "
                                  "wait_ms 40, wait_ms 100, on signal, wait_ms 50, on light")
    assert "# DSI type 15: 36 08\n" in result.text and "# DSI type 05: 11\n" in result.text
    assert "panel-init-sequence has 2 commands" in result.warnings[0]


@pytest.mark.parametrize("more, warning", [
    ("panel-init-sequence = [ 00 00 01 11  00 00 ];", "is damaged: record 2"),
    ("panel-init-sequence = [ 00 00 05 11 ];", "is damaged: record 1"),
    ("panel-init-sequence = [ 00 00 01 1x ];", "left out panel-init-sequence"),
    ("panel-init-sequence = [ 00 05 01 3a  01 00 01 66 ];", "data in record 2 that no send"),
    ("panel-init-sequence = [" + "00 01 01 11 " * 600 + "];",
     "more steps than a sequence may have"),
    ("reset-gpios = <&g PIN 0>;", "uses PIN, which is not defined, so it is assumed"),
    ("enable-gpios = <&g 1 1>; enable-delay-ms = <1>;", "wire it with active_low"),
])
def test_what_no_list_can_hold_is_named(cli, more, warning):
    result = Imported(cli, panel_node('compatible = "simple-panel-spi";' + more))
    assert warning in result.warnings[0] and "send" not in result.steps("up")


def test_an_spi_clock_that_the_node_lacks_is_assumed(cli):
    node = sample("vendor-spi.dtsi").replace("spi-max-frequency = <2000000>;", "")
    assert Imported(cli, node).panel["spi"]["assumed"] == ["max_khz"]


def test_the_manuals_examples_import_as_shown(cli):
    blocks = (cli.root / "man/panelctl-formats.7.scd").read_text().split("```")[1::2]
    code, node, lists, fex, uboot = blocks[1:]
    assert "high reset, wait_ms 120, send 3A 66, send 11" in Imported(cli, code).steps("up")
    assert Imported(cli, node).panel["sequence"]["up"] == tomllib.loads(lists)["up"]
    assert Imported(cli, fex).mode[:3] == Imported(cli, uboot).mode[:3]


def test_four_plain_delays_stay_in_the_short_form(cli):
    panel = Imported(cli, panel_node("""prepare-delay-ms = <1>; enable-delay-ms = <2>;
        disable-delay-ms = <3>; unprepare-delay-ms = <4>;""")).panel
    assert "sequence" not in panel
    assert [panel["power"][f"{key}_ms"]["min"] for key in (
        "vdd_to_signal", "signal_to_backlight", "backlight_to_signal_off", "vdd_off"
    )] == [1, 2, 3, 4]


def added(path, text, start="0,0"):
    return (f"diff --git a/{path} b/{path}\n--- a/{path}\n+++ b/{path}\n@@ -{start} +1,9 @@\n"
            + "".join(f"+{line}\n" for line in text.splitlines()))


@pytest.mark.parametrize("quote", ["", "> ", ">> "])
def test_the_files_of_a_commit_stay_apart(cli, quote):
    patch = (added("a.dtso", panel_node("", "hsync-active = <1>;"))
             + added("b.dtso", panel_node().replace("<800>", "<640>")))
    patch = "Two panels, as in drivers/*\n" + "".join(quote + line for line in patch.splitlines(1))
    listed = cli.json("import", "-", "--list", input=patch)
    assert [(t["name"][:6], t["source"][-3:], t["mode"]["hdisplay"], t["mode"]["hsync"])
            for t in listed] == [("a.dtso", "t:7", 800, "+"), ("b.dtso", ":16", 640, "-")]
    assert Imported(cli, patch, "--select", "b.dtso").mode[1][0] == 640


def test_the_hunks_of_a_tree_stay_apart(cli):
    patch = added("a.dts", TIMING, "5,3") + "@@ -80,1 +80,1 @@\n+hback-porch = <9>;\n"
    assert Imported(cli, patch).mode[1] == (800, 70, 36, 46)


def test_a_commit_may_include_its_own_files(cli):
    patch = (added("dts/a.dts", '#include "size.h"\n' + panel_node().replace("<800>", "<W>"))
             + added("dts/size.h", "#define W 640"))
    assert Imported(cli, patch).mode[1][0] == 640


def test_a_reply_is_read_through_its_remarks(cli):
    assert Imported(cli, sample("reply.txt")).link["bits"] == 6


def test_a_back_porch_that_may_include_the_sync_gets_a_hint(cli):
    result = Imported(cli, panel_node("", "hback-porch = <82>; vback-porch = <25>;"))
    assert result.mode[4] == 57.4
    assert "it is 952x525 at 60 Hz, and they are 46 and 21" in result.said
    assert "include the syncs" not in Imported(cli, panel_node()).said


def test_a_comment_that_lost_its_star_is_named(cli):
    def eaten(text):
        return f"t {{\n{text}\n}};"

    lost = eaten(TIMING.replace("hactive = <800>;", "hactive = <800>; /* wide /\n") + "/* all */")
    assert "hfront-porch is missing (the comment that starts on line 3" in refusal(cli, lost)
    optional = eaten(TIMING + "/* polarities /\nde-active = <0>; / low */")
    assert "line 5 has lost the star of its end, and swallows de-active" in Imported(
        cli, optional).warnings[0]
    assert "line 1 swallows clock" in refusal(cli, "// .clock = 1,\n" + MODE.split(",", 1)[1])


@pytest.mark.parametrize("source, message", [
    ("@@ -9,3 +9,3 @@\n hactive = <800>;\n-hsync-len = <1>;\n+hsync-len = <2>;",
     "hfront-porch is missing (the hunk holds only part of the node"),
    ("setenv bootargs video=mxcfb0:dev=lcd,1024x600M@60,if=RGB24", "gives a size and no porches"),
    ("video-mode=sunxi:1280x720-24@60,monitor=lcd", "gives a size and no porches"),
    ("&mdp { a { qcom,mdss-dsi-panel-width = <720>; }; };", "is a Qualcomm DSI panel"),
    ('lcd { compatible = "a,b"; lvds_0 { basic_setting = <1 2>; }; };', "is an Amlogic panel"),
    (sample("uboot-env.txt").replace("ri:9,", ""), "ri is missing. U-Boot takes it from"),
    (sample("allwinner.fex").replace("lcd_if = 3", "lcd_if = 1"), "8080 bus"),
    (sample("allwinner.fex").replace("1344", "13a4"), 'source:10: lcd_ht has "13a4" in place of'),
    (sample("rockchip-summary.txt").split("V:")[0], '"V:" with 4 positions is missing'),
    (sample("compatible-only.dts"), 'only the compatible string "example,a"'),
    ('panel { compatible = "edp-panel"; };', "its own EDID"),
    ('struct of_device_id ids[] = { { .compatible = "a,b" } };', "driver has no table with"),
])
def test_a_refusal_says_why(cli, source, message):
    assert message in refusal(cli, source)


def test_a_driver_that_does_more_than_its_tables_says_so(cli):
    result = Imported(cli, driver(code="""devm_gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
        spi_sync_transfer(spi, &word, 1); msleep(120); /* regulator_bulk_get() */"""))
    assert 'the GPIO line "reset", sends commands, has delays of its own.' in result.said


def test_a_compatible_string_is_found_in_the_kernels_drivers(cli):
    drivers = "linux/drivers/gpu/drm/panel"
    cli.write(f"{drivers}/panel-0.c", driver().replace(",a", ",ab").replace("800", "640"))
    cli.write(f"{drivers}/panel-a.c", driver(".connector_type = DRM_MODE_CONNECTOR_LVDS"))
    board = cli.write("linux/arch/arm/boot/dts/a.dts", sample("compatible-only.dts"))
    result = cli.json("import", board)
    assert (result["name"], result["mode"]["hdisplay"]) == ("/panel", 800)
    assert "panel-a.c:1" in result["source"]
    blob = subprocess.check_output(["dtc", "-q", "-O", "dtb", board])
    for folder in ("linux", "linux/include", drivers):
        panel = Imported(cli, blob, "-I", folder).panel
        assert (panel["model"], panel["link"]["type"], panel["glass"]) == (
            "a", "lvds", {"rotation": 90})
    other = sample("compatible-only.dts").replace("example,a", "example,z")
    assert "no table of the kernel's panel drivers" in refusal(cli, other, "-I", "linux")


DEFINES = """#define EX_LCD_WIDTH 800
#define EX_LCD_HEIGHT 480
#define EX_LCD_DATA_WIDTH 16
#define EX_PIN_PCLK 21
#define EX_LCD_CLK_HZ (30 * 1000 * 1000)
#define HPW (36)
#define HBPD (46) // HBPD 88
#define HFPD 70
//#define HFPD 210
#if 0
#define LCD_VFP 99
#endif
#define VSPW 4
#define VBPD 21
#define VFPD (VBPD - 1)
"""
LABELS = "Resolution: 800 x 480\nDCLK 30 MHz\nHBP: 46, HFP: 70, HSPW: 36\nVBP = 21 lines\n" \
    "VFP 20\nVSPW 4\n"
FIELDS = "800 1 70 36 46 480 1 20 4 21 0 0 0 60 0 30000000 6"


@pytest.mark.parametrize("source", [
    DEFINES, LABELS, LABELS.replace(" x ", "(RGB)×").replace("30 MHz", "30000kHz"),
    f'#!/bin/sh\necho "dpi_timings={FIELDS}" | tee -a "$config"\n',
    f'#!/bin/sh\n#if [ -f "a.dts" ]; then\necho "dpi_timings={FIELDS}"\n',
    f'dpi_timings = "{FIELDS}";',
    f"LINES=(\n'dpi_group=2' 'dpi_timings={FIELDS}'\n)\ngrep \"dpi_timings=\" config.txt",
])
def test_macros_labels_and_quoted_settings(cli, source):
    assert Imported(cli, source).mode[:3] == (30000, (800, 70, 36, 46), (480, 20, 4, 21))


@pytest.mark.parametrize("source, message", [
    (LABELS + "HBP 88", "source:7: hbp is given twice"),
    (LABELS.replace("VFP 20", "VFP 2 20 60"), "source:5: vfp is followed by several numbers"),
    (LABELS.replace("VSPW 4", ""), "vspw is missing"),
    (DEFINES.replace("(36)", "SYNC"), "source:6: hspw uses SYNC, which is not defined"),
    ('init = b"\\x11\\x80\\x78"\ntimings = {"width": 320}', "CircuitPython"),
])
def test_an_unclear_label_is_refused(cli, source, message):
    assert message in refusal(cli, source)


@pytest.mark.parametrize("field, bits, level, assumed", [
    (0, 0x7f216, "low", False), (1, 0x17, "low", False),
    (0, 0x17, "high", True), (1, 0x7f216, "high", True),
])
def test_a_dpi_sync_is_low_if_either_its_field_or_its_bit_is_set(cli, field, bits, level, assumed):
    fields = FIELDS.replace(" 1 ", f" {field} ")
    link = Imported(cli, f"dpi_timings={fields}\ndpi_output_format={bits:#x}").link
    assert (link["hsync"], link["vsync"], link["de"]) == (level, level, "high")
    assert ("hsync" in link["assumed"]) == assumed


@pytest.mark.parametrize("sync, porch, expected", [(36, 46, (18, 23)), (1, 81, (1, 40))])
def test_another_fragment_may_ask_for_two_channels(cli, sync, porch, expected):
    node = panel_node('compatible = "panel-lvds"; data-mapping = "vesa-24";',
                      f"hsync-len = <{sync}>; hback-porch = <{porch}>;")
    result = Imported(cli, f"""/dts-v1/; /plugin/; / {{
        fragment@0 {{ target-path = "/"; __overlay__ {{ {node} }}; }};
        fragment@1 {{ target = <&ldb>; __overlay__ {{ fsl,dual-channel; }}; }}; }};""")
    timing = result.panel["timing"]
    assert (result.link["channels"], timing["clock_mhz"]["typ"]) == (2, 15)
    assert (timing["h_sync"]["typ"], timing["h_back_porch"]["typ"]) == expected
    assert len(result.warnings) == sync % 2


def test_commands_in_another_node_are_named(cli):
    result = Imported(cli, panel_node() + "setup { init-sequence = <1 0x11>; };"
                      "phy { qcom,phy-init-sequence = <1>; };")
    assert len(result.warnings) == 1 and "/setup has commands in init-sequence" in result.said


def fex(keys):
    return ("lcd_dclk_freq = 60\nlcd_x = 800\nlcd_ht = 952\nlcd_hbp = 82\nlcd_y = 480\n"
            "lcd_vt = 1050\nlcd_vbp = 25\nlcd_vspw = 4\n" + keys.replace(", ", "\n"))


def test_allwinners_keys_tell_the_soc_and_the_link(cli):
    later = Imported(cli, fex("lcd_if = 0, lcd_lvds_colordepth = 1"))
    assert later.mode[2] == (480, 545, 4, 21) and "halved" not in later.said
    dual = Imported(cli, fex("lcd_if = 3, lcd_lvds_ch = 1, lcd_hspw = 0"))
    assert (dual.link["channels"], dual.mode[1], dual.warnings) == (2, (800, 70, 2, 80), [])
    bridged = Imported(cli, fex("lcd_if = 6"))
    assert bridged.link["type"] == "parallel" and "external DSI bridge" in bridged.said
