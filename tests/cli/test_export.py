"""export, judged by each format's own tool."""

import os
import pty
import random
import re
import subprocess

import pytest

PANELS = ["tcg104", "tcg121", "tcg057", "doh274"]
BOARD = """format = 1
[display]
mapping = "jeida-24"
[power]
vdd = "LCD_VDD"
transmitter = { line = "gpio1:7", active_low = true }
vdd_rise_ms = 2
[backlight]
blen = "gpiochip0:3"
supply = "gpio1:8"
pwm = "2080000.pwm:1"
inverted = true
brightness = 40
"""
BASE = """/dts-v1/;
/ {
    gpio1: gpio { gpio-controller; #gpio-cells = <2>; phandle = <101>; };
    pwm1: pwm { #pwm-cells = <3>; phandle = <102>; };
    lcdc { ports {
        #address-cells = <1>; #size-cells = <0>;
        port@0 { reg = <0>; out0: endpoint { phandle = <103>; }; };
        port@1 { reg = <1>; out1: endpoint { phandle = <104>; }; };
    }; };
};
"""
LABELS = ["--vdd-gpio", "gpio1:5", "--blen-gpio", "&gpio1:6", "--pwm-node", "pwm1:0"]

# What an entry needs of the kernel's headers.
DECLARATIONS = """
struct entry { unsigned min, typ, max; };
struct display_timing {
    struct entry pixelclock, hactive, hfront_porch, hback_porch, hsync_len, vactive, vfront_porch,
        vback_porch, vsync_len;
    int flags;
};
struct panel_desc {
    const struct display_timing *timings;
    unsigned num_timings, bpc, bus_format, bus_flags, connector_type;
    struct { unsigned width, height; } size;
    struct { unsigned prepare, enable, disable, unprepare; } delay;
};
enum {
    DISPLAY_FLAGS_HSYNC_LOW, DISPLAY_FLAGS_HSYNC_HIGH, DISPLAY_FLAGS_VSYNC_LOW,
    DISPLAY_FLAGS_VSYNC_HIGH, MEDIA_BUS_FMT_RGB888_1X7X4_SPWG, MEDIA_BUS_FMT_RGB666_1X18,
    DRM_BUS_FLAG_DE_HIGH, DRM_BUS_FLAG_PIXDATA_SAMPLE_NEGEDGE, DRM_MODE_CONNECTOR_LVDS,
    DRM_MODE_CONNECTOR_DPI
};
"""


def tool(*words, text=None):
    """Runs another program, which must have nothing to complain of."""
    result = subprocess.run(list(map(str, words)), input=text, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, ""), result.stdout
    return result.stdout


def export(cli, panel, form, *words):
    return cli("export", panel, "--format", form, *words).stdout


def compiled(cli, source, name="out.dtb"):
    # dtc cannot follow a link that has one end in an overlay.
    checks = ["-Wno-graph_port", "-Wno-graph_endpoint"] if "/plugin/" in source else []
    tool("dtc", "-@", *checks, "-O", "dtb", "-o", cli.folder / name, text=source)
    return cli.folder / name


def compile_c(source):
    tool("cc", "-std=c11", "-Wall", "-Werror", "-Wno-unused", "-fsyntax-only", "-xc", "-",
         text=DECLARATIONS + source)


def reader(blob):
    return lambda node, name: tool("fdtget", blob, node, name).strip()


@pytest.mark.parametrize("panel", PANELS)
def test_exports_pass_their_own_tools(cli, panel):
    mode = cli.json("check", panel)["mode"]
    for form in ("dts", "overlay"):
        assert cli.json("import", compiled(cli, export(cli, panel, form)))["mode"] == mode
    compile_c(export(cli, panel, "panel-simple"))
    assert max(map(len, export(cli, panel, "rpi").splitlines())) < 80


def test_one_line_formats(cli):
    flags = "--hfp 40 --hsync 128 --hbp 88 --vfp 1 --vsync 4 --vbp 23 --hsync-polarity +".split()
    assert export(cli, "tcg104", "kmstest", *flags) == "40000000,800/40/128/88/+,600/1/4/23/-\n"
    assert export(cli, "tcg104", "Modeline", *flags) == (
        'Modeline "800x600_60.32" 40.000 800 840 968 1056 600 601 605 628 +hsync -vsync\n')
    assert "timings 25000 88 40 23 1 128 4\n" in export(cli, "tcg104", "fbset", *flags)


def test_edid_decode_passes_random_panels_and_reads_the_same_mode(cli):
    chance = random.Random(5)
    for _ in range(12):
        h = [chance.randint(640, 2000)] + [chance.randint(1, 700) for _ in range(3)]
        v = [chance.randint(480, 1200)] + [chance.randint(1, 63) for _ in range(3)]
        khz, sign = 10 * chance.randint(3000, 20000), chance.choice("+-")
        line = f"{khz}000,{'/'.join(map(str, h))}/{sign},{'/'.join(map(str, v))}/+"
        cli.write("p.toml", cli("import", "-", input=line).stdout)
        export(cli, "./p.toml", "edid", "-o", "edid.bin")
        decoded = " ".join(tool("edid-decode", "--check", cli.folder / "edid.bin").split())
        assert re.search(f"DTD 1: {h[0]}x{v[0]} .* {khz / 1000:.6f} MHz", decoded)
        assert "Hfront {1} Hsync {2} Hback {3} Hpol {4}".format(*h, "NP"[sign == "+"]) in decoded
        assert "Vfront {1} Vsync {2} Vback {3} Vpol P".format(*v) in decoded


def test_edid_of_the_shipped_panels(cli):
    for panel in ("tcg104", "tcg121", "doh274"):
        export(cli, panel, "edid", "-o", "edid.bin")
        assert "conformity: PASS" in tool("edid-decode", "--check", cli.folder / "edid.bin")
    assert "less than 10000" in cli("export", "tcg057", "-f", "edid", status=2).stderr
    assert cli.json("export", "tcg057", "-f", "edid", "--force")["mode"]["clock_khz"] == 6300


def test_edid_is_binary_in_a_pipe_and_hex_on_a_terminal(cli):
    words = ("export", "tcg104", "-f", "edid")
    ours, theirs = pty.openpty()
    cli(*words, capture_output=False, stdout=theirs)
    os.close(theirs)
    shown = b""
    while shown.count(b"\n") < 8:
        shown += os.read(ours, 4096)
    os.close(ours)
    assert bytes.fromhex(shown.decode()) == cli(*words, text=False).stdout


@pytest.mark.parametrize("form", ["dts", "overlay"])
def test_a_board_file_and_labels_give_nodes_that_join_the_boards_tree(cli, form):
    text = export(cli, "tcg104", form, "--board", cli.write("board.toml", BOARD),
                  "--endpoint", "out0", *LABELS)
    if form == "dts":
        blob = compiled(cli, BASE + text)
    else:
        blob = cli.folder / "merged.dtb"
        tool("fdtoverlay", "-i", compiled(cli, BASE), "-o", blob, compiled(cli, text, "o.dtbo"))
    get = reader(blob)
    panel, vdd, lamp = "/panel-tcg104", "/regulator-tcg104-vdd", "/backlight-tcg104"
    transmitter = "/regulator-tcg104-transmitter"
    assert get(panel, "data-mapping") == "jeida-24"
    assert get(panel, "power-supply") == get(vdd, "phandle")
    assert get(panel, "backlight") == get(lamp, "phandle")
    assert get(f"{panel}/port/endpoint", "remote-endpoint") == "103"
    assert get("/lcdc/ports/port@0/endpoint", "remote-endpoint") == get(
        f"{panel}/port/endpoint", "phandle")
    assert (get(vdd, "gpio"), get(transmitter, "gpio")) == ("101 5 0", "101 7 1")
    assert get(vdd, "vin-supply") == get(transmitter, "phandle")
    assert (get(vdd, "startup-delay-us"), get(vdd, "off-on-delay-us")) == ("2000", "1010000")
    assert (get(lamp, "pwms"), get(lamp, "enable-gpios")) == ("102 0 1000000 1", "101 6 0")
    assert get(lamp, "power-supply") == get("/regulator-tcg104-lamp", "phandle")
    assert get(lamp, "post-pwm-on-delay-ms") == get(lamp, "pwm-off-delay-ms") == "200"
    assert get(lamp, "default-brightness-level") == "40"
    assert "strap sellvds: high" in text


@pytest.mark.parametrize("panel, hertz, least, most", [
    ("tcg104", 1000, 500, 9900), ("tcg104", 3333, 1667, 9900), ("tcg121", 3333, 5000, 8333)])
def test_brightness_levels_keep_to_the_duty_rules(cli, panel, hertz, least, most):
    text = export(cli, panel, "dts", "--pwm-node", "pwm1:0", "--pwm-frequency", hertz)
    levels = reader(compiled(cli, BASE + text))(f"/backlight-{panel}", "brightness-levels").split()
    assert [int(levels[i]) for i in (0, 1, 60, 100)] == [0, least, 6000, 10000]
    assert max(int(level) for level in levels if level != "10000") == most


def test_two_channels_are_linked_both_ways(cli):
    text = export(cli, "doh274", "dts", "--endpoint", "out1,out0", "--blen-gpio", "gpio1:2")
    get = reader(compiled(cli, BASE + text))
    ports = "/panel-doh274/ports"
    assert get(f"{ports}/port@0", "dual-lvds-odd-pixels") == ""
    assert get(f"{ports}/port@0/endpoint", "remote-endpoint") == "104"
    assert get("/lcdc/ports/port@0/endpoint", "remote-endpoint") == get(
        f"{ports}/port@1/endpoint", "phandle")
    assert get("/backlight-doh274", "gpios") == "101 2 6"  # The datasheet wants an open drain.


def test_without_labels_placeholders_are_named_and_it_compiles_alone(cli):
    result = cli("export", "tcg104", "-f", "dts", "--board", cli.write("board.toml", BOARD))
    compiled(cli, result.stdout)
    for part, flag in (("VDD", "--vdd-gpio"), ("BLEN", "--blen-gpio"), ("PWM", "--pwm-node")):
        assert f"<&PLACEHOLDER_{part} " in result.stdout
        assert re.search(f"PLACEHOLDER_{part} .* {flag}", result.stderr)


def test_a_backlight_that_the_kernel_has_gets_no_second_node(cli):
    board = cli.write("board.toml", 'format = 1\nbacklight.device = "lcd-bl"\n')
    result = cli("export", "tcg104", "-f", "dts", "--board", board)
    assert '"lcd-bl" has a node already' in result.stderr and "-backlight" not in result.stdout


def test_a_users_text_stays_text(cli):
    source = cli("import", "-", input=export(cli, "tcg104", "kmstest")).stdout
    model = r'"9 */ é \"x\" ??/ /* \\\nhactive = <1>;\ndtoverlay=x \\"'
    panel = cli.write("1 odd*name.toml", source.replace('"800x600 panel"', model))
    compiled(cli, export(cli, panel, "dts"))
    compile_c(export(cli, panel, "panel-simple"))
    export(cli, panel, "edid", "-o", "edid.bin")
    tool("edid-decode", "--check", cli.folder / "edid.bin")
    assert "\ndtoverlay=x" not in export(cli, panel, "rpi")


def changed_panel(cli, name, old, new):
    text = (cli.root / f"panels/{name}.toml").read_text()
    assert old in text
    return cli.write("changed.toml", text.replace(old, new, 1))


def test_comments_keep_their_letters(cli):
    panel = changed_panel(cli, "tcg057", 'model = "', 'model = "Größe ' + "液" * 40)
    for form in ("dts", "panel-simple", "rpi", "fbset"):
        text = export(cli, panel, form)
        assert "Größe" in text and text.count("液") == 40


def test_the_kernels_name_for_the_vendor(cli):
    assert 'compatible = "kyo,tcg104svlepvnn-an40"' in export(cli, "tcg104", "dts")


def test_rotation_goes_out_and_the_boards_wins(cli):
    panel = changed_panel(cli, "tcg104", "[glass]", "[glass]\nrotation = 90\n")
    board = cli.write("board.toml", "format = 1\ndisplay.rotation = 270")
    assert "rotation = <90>;" in export(cli, panel, "dts")
    assert "rotation = <270>;" in export(cli, panel, "dts", "--board", board)
    assert "rotation: 90 degrees" in cli.json("export", panel, "-f", "edid")["not_carried"]


def test_the_mapping_that_is_sent_sets_the_depth(cli):
    six = changed_panel(cli, "tcg104", "bits     = 8", "bits = 6")
    for panel, flags, bits in ((six, (), 8), ("tcg104", ("--mapping", "jeida-18"), 6)):
        assert f".bpc = {bits}," in export(cli, panel, "panel-simple", *flags)
        assert ("rgb888" in export(cli, panel, "rpi", *flags)) == (bits == 8)
        export(cli, panel, "edid", "-o", "edid.bin", *flags)
        assert f"color channel: {bits}" in tool("edid-decode", cli.folder / "edid.bin")


@pytest.mark.parametrize("link", ["dsi", "edp"])
def test_a_serial_panel_is_never_called_lvds_or_dpi(cli, link):
    panel = changed_panel(cli, "tcg057", '"parallel"', f'"{link}"')
    for form in ("dts", "overlay", "panel-simple", "rpi"):
        assert f"link is {link}" in cli("export", panel, "-f", form, status=2).stderr
    assert export(cli, panel, "modeline") == export(cli, "tcg057", "modeline")


def test_every_format_names_the_steps_that_it_cannot_carry(cli):
    panel = cli.write("steps.toml", cli("import", "-", input=export(cli, "tcg104", "kmstest"))
                      .stdout.split("[power]")[0] + """
        [spi]
        words = "9-bit"
        [sequence]
        up = [{ on = "vdd" }, { high = "resx" }, { send = "11" }, { on = "signal" },
              { on = "light" }]
        down = [{ off = "light" }, { off = "signal" }, { low = "resx" }, { off = "vdd" }]""")
    for form in ("dts", "overlay", "panel-simple", "rpi", "modeline", "kmstest", "fbset", "edid"):
        lost = " ".join(cli.json("export", panel, "-f", form)["not_carried"])
        assert "pin resx" in lost and "1 command over SPI" in lost


def test_a_mode_outside_the_datasheet_needs_force(cli):
    words = ("export", "tcg104", "-f", "kmstest", "--clock", 60)
    assert cli(*words, status=3).stdout == ""
    forced = cli(*words, "--force")
    assert forced.stdout.startswith("60000000,") and "FORCED" in forced.stderr
    cli("export", "tcg104", "-f", "dts", "--pwm-node", "pwm1:0", "--pwm-frequency", 50, status=3)


def test_json_has_the_text_and_what_was_lost(cli):
    result = cli.json("export", "tcg104", "-f", "modeline")
    assert result["text"] == export(cli, "tcg104", "modeline")
    assert "signal to backlight: at least 200 ms" in result["not_carried"]


@pytest.mark.parametrize("words, message", [
    ("tcg104", "Choose from: dts, overlay"),
    ("tcg104 -f modline", 'Did you mean "modeline"?'),
    ("tcg104 -f dts --endpoint a;b", "not a device-tree label"),
    ("tcg104 -f dts --vdd-gpio gpio1", "not a device-tree label and a number"),
    ("doh274 -f dts --endpoint a", "ODD,EVEN"),
    ("tcg057 -f dts --mapping vesa-24", "not an LVDS panel"),
    ("tcg104 -f dtb -o a.dtb", "Give it with --tree"),
    ("tcg104 -f dtb --tree a.dtb", "needs --output"),
    ("tcg104 -f edid --tree a.dtb", "--tree is for dts"),
    ("tcg104 -f dts --take-lines b.toml", "needs a device tree"),
    ("tcg104 -f dts -o gone/a.dts", "cannot write"),
])
def test_bad_command_lines(cli, words, message):
    assert message in cli("export", *words.split(), status=2).stderr
