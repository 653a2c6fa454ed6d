"""export --tree. tests/mainline has the real boards, and tests/boards boots the result."""

import re
import subprocess
import tomllib

import pytest

from trees import blob, get, linked, source

PANEL_IN = "/panel/port/endpoint"
LVDS_OUT = "/ldb/lvds-channel@0/port@4/endpoint"
RGB_OUT = "/lcdc@300/port/endpoint"
TAKE = ("--take-lines", "board.toml")


def fit(cli, panel, text, *options, status=0):
    """The new blob, and what was said on standard error."""
    result = cli("export", panel, "-f", "dtb", "--tree", blob(cli, text), "-o", "new.dtb", *options,
                 status=status)
    assert (cli.folder / "new.dtb").exists() or status
    return cli.folder / "new.dtb", result.stderr


def wiring(cli):
    return tomllib.loads((cli.folder / "board.toml").read_text())


def controller(name, more=""):
    return source("rgb.dts", f'&lcdc {{ compatible = "{name}"; }}; {more}')


def test_taking_the_lines(cli):
    new, said = fit(cli, "tcg104", source("lvds.dts"), *TAKE)
    assert wiring(cli) == {
        "format": 1, "display": {"connector": "/panel", "mapping": "vesa-24"}, "straps": {},
        "power": {"vdd": {"line": "/gpio@100:1", "active_low": True},
                  "enable": {"line": "/gpio@100:3", "active_low": True}},
        "backlight": {"blen": {"line": "/pinctrl@180:100", "active_low": False},
                      "pwm": "/pwm@200:2", "inverted": True, "frequency_hz": 1000}}
    assert "frequency of 20000 Hz" in said and "had rotation" in said
    assert get(new, "/regulator-lcd", "gpio") is get(new, "/backlight", "pwms") is None
    assert get(new, "/panel", "pinctrl-0").split() == [
        get(new, f"/pads/{group}", "phandle") for group in ("panel", "lamp", "vdd")]
    assert linked(new, PANEL_IN, LVDS_OUT)
    assert get(new, "/ldb/lvds-channel@0", "fsl,data-width") == "24"
    checks = cli.json("probe", "tcg104", "--tree", new, "--board", "board.toml")["checks"]
    assert {check["result"] for check in checks} == {"ok"}
    cli("up", "tcg104", "--board", "board.toml", "--simulate", "--for", "0")


def test_the_kernel_keeps_the_lines_and_gets_the_delays(cli):
    new, _ = fit(cli, "tcg104", source("lvds.dts", "&vdd { startup-delay-us = <70000>; };"))
    assert get(new, "/panel", "power-supply") == get(new, "/regulator-lcd", "phandle")
    assert get(new, "/panel", "enable-gpios") == get(new, "/gpio@100", "phandle") + " 3 1"
    assert [get(new, "/regulator-lcd", f"{name}-delay-us") for name in ("startup", "off-on")] == [
        "70000", "1010000"]
    assert [get(new, "/backlight", name) for name in (
        "post-pwm-on-delay-ms", "pwm-off-delay-ms", "default-brightness-level")] == [
        "200", "200", "26"]
    assert get(new, "/backlight", "pwms").split()[1:] == ["2", "1000000", "1"]
    assert get(new, "/backlight", "brightness-levels").split()[:2] == ["0", "500"]


@pytest.mark.parametrize("more, reason", [
    ("/ { touch { vcc-supply = <&vdd>; }; };", "it also feeds /touch"),
    ("&vdd { regulator-always-on; };", "it is always on"),
    ('&vdd { compatible = "acme,ldo"; /delete-property/ gpio; };', "it is not switched by"),
])
def test_a_supply_that_stays_with_the_kernel(cli, more, reason):
    new, said = fit(cli, "tcg104", source("lvds.dts", more), *TAKE)
    assert f"/regulator-lcd stays with the kernel: {reason}" in said
    assert get(new, "/panel", "power-supply") == get(new, "/regulator-lcd", "phandle")
    assert "/gpio@100:1" not in (cli.folder / "board.toml").read_text()


def test_no_regulator_is_left_for_the_kernel_to_switch_off(cli):
    new, _ = fit(cli, "tcg104", source("lvds.dts", """
        / { pmic { ldo1: ldo1 { }; ldo2: ldo2 { }; }; };
        &vdd { vin-supply = <&ldo1>; }; &lamp { power-supply = <&ldo2>; };"""), *TAKE)
    assert [get(new, f"/pmic/ldo{n}", "regulator-always-on") for n in (1, 2)] == ["", ""]


def test_a_line_that_another_node_has_too_is_not_taken(cli):
    touch = "/ { touch { reset-gpios = <&gpio 3 0>; }; };"
    new, said = fit(cli, "tcg104", source("lvds.dts", touch), *TAKE)
    assert "/touch uses the same line" in said and "enable" not in wiring(cli)["power"]
    assert get(new, "/panel", "enable-gpios").split()[1:] == ["3", "1"]


def test_one_switch_for_the_panel_and_its_backlight_is_wired_once(cli):
    new, _ = fit(cli, "tcg104", source("lvds.dts", """
        &lamp { power-supply = <&vdd>; }; &panel { enable-gpios = <&gpio 1 1>; };"""), *TAKE)
    assert list(wiring(cli)["power"]) == ["vdd"] and "supply" not in wiring(cli)["backlight"]
    assert get(new, "/regulator-lcd", "gpio") is get(new, "/panel", "enable-gpios") is None


def test_a_tree_from_before_the_graph_gives_its_only_backlight(cli):
    _, said = fit(cli, "tcg104", source("soc.dtsi", """
        / { backlight { compatible = "pwm-backlight"; pwms = <&pwm 0 5000000 0>;
                        brightness-levels = <255 128 0>; }; };
        &ldb { status = "okay"; }; &lvds0 { display-timings { }; };"""), *TAKE)
    assert "/backlight belongs to no panel" in said
    # A table that falls is how some boards invert their PWM.
    assert wiring(cli)["backlight"] == {"pwm": "/pwm@200:0", "frequency_hz": 200, "inverted": True}


def test_a_node_that_another_names_is_disabled_and_not_deleted(cli):
    new, _ = fit(cli, "tcg104", source("lvds.dts", """
        / { spare { status = "disabled"; backlight = <&lamp>; }; };"""), *TAKE)
    assert get(new, "/backlight", "status") == "disabled"


def test_a_panel_on_a_bus_moves_to_the_root_and_is_still_pointed_at(cli):
    new, said = fit(cli, "tcg057", source("soc.dtsi", """
        / { spi { old: lcd@0 { compatible = "acme,x"; reg = <0>; reset-gpios = <&gpio 2 0>;
                               port { in: endpoint { remote-endpoint = <&out>; }; }; }; };
            aliases { display0 = &old; }; touch { panel = <&old>; }; };
        &lcdc { status = "okay"; port { out: endpoint { remote-endpoint = <&in>; }; }; };"""))
    assert get(new, "/aliases", "display0") == "/panel-tcg057" and "reset-gpios" in said
    assert get(new, "/touch", "panel") == get(new, "/panel-tcg057", "phandle")


def test_a_controller_that_needs_an_encoder_gets_one_once(cli):
    config = cli.write("config", "".join(f"CONFIG_DRM_{name}=y\n"
                                         for name in ("MXSFB", "PANEL_LVDS", "LVDS_CODEC")))
    new, _ = fit(cli, "tcg104", source("rgb.dts"), "--kernel", config)
    ports = "/lvds-encoder-tcg104/ports"
    assert linked(new, RGB_OUT, f"{ports}/port@0/endpoint")
    assert linked(new, f"{ports}/port@1/endpoint", PANEL_IN)
    cli("export", "tcg104", "-f", "dtb", "--tree", new, "-o", "again.dtb", "--mapping", "jeida-24")
    said = cli("export", "tcg121", "-f", "dtb", "--tree", "again.dtb", "-o", "third.dtb").stderr
    assert "the mapping stays jeida-24" in said
    assert linked(cli.folder / "third.dtb", f"{ports}/port@1/endpoint", PANEL_IN)


@pytest.mark.parametrize("name, panel, key, value", [
    ("atmel,hlcdc-display-controller", "tcg104", "bus-width", "24"),
    ("ti,omap3-dss", "tcg057", "data-lines", "18")])
def test_the_controllers_own_width(cli, name, panel, key, value):
    assert get(fit(cli, panel, controller(name))[0], RGB_OUT, key) == value


def test_two_channels(cli):
    new, _ = fit(cli, "doh274", source("lvds.dts"))
    assert get(new, "/ldb", "fsl,dual-channel") == ""
    assert linked(new, LVDS_OUT, PANEL_IN)
    cli("export", "tcg104", "-f", "dtb", "--tree", new, "-o", "one.dtb")
    assert get(cli.folder / "one.dtb", "/ldb", "fsl,dual-channel") is None


@pytest.mark.parametrize("panel, text, message", [
    ("tcg057", lambda: source("lvds.dts"), "it sends LVDS"),
    ("doh274", lambda: source("rgb.dts"), "has only one channel"),
    ("doh274", lambda: controller("arm,pl111"), "at most 1024x768"),
    ("tcg057", lambda: controller("ti,am625-dss"), "needs a bus format"),
    ("tcg104", lambda: source("soc.dtsi", '/ { dsi { panel { compatible = "a,b"; }; }; };'),
     "no RGB or LVDS panel"),
    ("tcg104", lambda: source("soc.dtsi", '/ { dsi { panel { compatible = "a,b"; }; }; };'
                                          '&lcdc { status = "okay"; };'), "DSI or eDP panel"),
])
def test_what_cannot_work_is_refused(cli, panel, text, message):
    new, said = fit(cli, panel, text(), *TAKE, status=2)
    assert message in said and not new.exists() and not (cli.folder / "board.toml").exists()


def test_a_clock_edge_that_the_driver_ignores_is_named(cli):
    assert "ignores the clock edge" in fit(cli, "tcg057", controller("ti,am33xx-tilcdc"))[1]
    assert "clock edge" not in fit(cli, "tcg057", source("rgb.dts"))[1]


def test_a_free_output_and_a_choice(cli):
    one = source("soc.dtsi", '&lcdc { status = "okay"; };')
    new, _ = fit(cli, "tcg057", one, "--vdd-gpio", "/pinctrl@180:33", "--blen-gpio", "SPARE",
                 "--pwm-node", "200.pwm:1")
    assert linked(new, RGB_OUT, "/panel-tcg057/port/endpoint")
    assert get(new, "/regulator-tcg057-vdd", "gpio").split()[1:] == ["1", "1", "0"]
    assert get(new, "/backlight-tcg057", "enable-gpios").split()[1:] == ["6", "0"]

    two = one + '&ldb { status = "okay"; };'
    assert linked(fit(cli, "tcg104", two)[0], LVDS_OUT, "/panel-tcg104/port/endpoint")
    said = fit(cli, "tcg104", two + '&lvds1 { status = "okay"; };', status=2)[1]
    assert re.findall(r"--endpoint (\S+)", said) == [
        "/ldb/lvds-channel@0", "/ldb/lvds-channel@1", "/lcdc@300"]
    new, _ = fit(cli, "tcg104", two, "--endpoint", "/ldb/lvds-channel@1")
    assert linked(new, LVDS_OUT.replace("@0", "@1"), "/panel-tcg104/port/endpoint")
    assert get(new, "/ldb/lvds-channel@1", "status") == "okay"
    assert "has no output" in fit(cli, "tcg104", two, "--endpoint", "nope", status=2)[1]


@pytest.mark.parametrize("tree", ["lvds.dts", "rgb.dts"])
@pytest.mark.parametrize("symbols", [(), ("-@",)])
@pytest.mark.parametrize("options", [(), TAKE])
def test_the_blob_its_changes_and_the_overlay_agree(cli, tree, symbols, options):
    def export(*words):
        return cli("export", "tcg104", "--tree", old, *words, *options).stdout

    def seen(file):
        [panel] = cli.json("probe", "--tree", file)["panels"]
        return {**panel, "node": None}

    old = blob(cli, source(tree), "board.dtb", *symbols)
    changes = export("-f", "dtb", "-o", "new.dtb")
    assert changes == export("-f", "dts")
    subprocess.run(["fdtoverlay", "-i", old, "-o", cli.folder / "merged.dtb",
                    blob(cli, export("-f", "overlay"), "o.dtbo")], check=True)
    assert seen("new.dtb") == seen(blob(cli, source(tree, changes), "by-dtc.dtb")) == (
        seen("merged.dtb"))
    if symbols:
        assert get(cli.folder / "new.dtb", "/__symbols__", "vdd") == (
            None if options else "/regulator-lcd")


def test_no_input_is_written_over(cli):
    old = blob(cli, source("lvds.dts"))
    before = old.read_bytes()
    (cli.folder / "link.dtb").symlink_to(old)
    for words in (("-o", old), ("-o", "link.dtb"), ("-o", "new.dtb", "--take-lines", "link.dtb"),
                  ("-o", "same", "--take-lines", "same")):
        result = cli("export", "tcg104", "-f", "dtb", "--tree", old, *words, status=2)
        assert re.search("named twice|is left as it is", result.stderr)
    assert old.read_bytes() == before and len(list(cli.folder.iterdir())) == 2


def test_a_tree_that_was_not_read_whole_is_not_written(cli):
    whole = blob(cli, source("lvds.dts")).read_bytes()
    for name, content, message in (
            ("two.dtb", whole + whole, "more follows"),
            ("cut.dtb", whole[:-9], "damaged"),
            ("macro.dts", source("lvds.dts", "&gpio { a = <NOPE>; };"), "NOPE")):
        assert message in cli("export", "tcg104", "-f", "dtb", "--tree", cli.write(name, content),
                              "-o", "new.dtb", status=2).stderr
