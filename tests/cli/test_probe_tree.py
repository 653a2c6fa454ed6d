"""probe --tree, on a workstation."""

import subprocess
import tomllib

import pytest

from trees import TREES, blob, source, unpack


def panel_of(cli, name, more=""):
    [panel] = cli.json("probe", "--tree", cli.write("in.dts", source(name, more)))["panels"]
    return panel


def findings(cli, panel, text, *options, status=0):
    checks = cli.json("probe", panel, "--tree", blob(cli, text), *options, status=status)["checks"]
    assert all(check["fix"] for check in checks if check["result"] != "ok")
    return {check["check"]: "{result}: {message}. {fix}".format(**check) for check in checks}


def test_source_a_blob_and_a_folder_give_the_same_chain(cli):
    file = blob(cli, source("lvds.dts"))
    [panel], *others = (cli.json("probe", "--tree", tree)["panels"] for tree in (
        TREES / "lvds.dts", file, unpack(file, cli.folder / "base")))
    assert others == [[panel], [panel]]
    assert {part["owner"] for part in panel.pop("parts")} == {"kernel"}
    assert panel == {
        "node": "/panel", "compatible": ["acme,old", "panel-lvds"], "live": True,
        "sources": ["/ipu", "/ldb/lvds-channel@0"], "link": "lvds", "channels": 1,
        "mapping": "jeida-18", "rotation": 180,
        "supply": "/regulator-lcd", "supply_switch": "/regulator-lcd", "supply_shared_with": None,
        "supply_line": {"chip": "/gpio@100", "offset": 1, "active_low": True, "open_drain": False},
        "enable_line": {"chip": "/gpio@100", "offset": 3, "active_low": True, "open_drain": False},
        "backlight": "/backlight", "backlight_supply": None, "levels": [0, 4, 64, 255],
        "backlight_line": {"chip": "/pinctrl@180", "offset": 100, "active_low": False,
                           "open_drain": False},
        "pwm": {"chip": "/pwm@200", "channel": 2, "period_ns": 50000, "inverted": True}}


def test_each_part_is_shown_with_its_owner(cli):
    tree = cli.write("in.dts", source("rgb.dts", """
        &panel { /delete-property/ backlight; }; &vdd { regulator-always-on; };"""))
    rows = cli("probe", "--tree", tree, "--blen", "LCD_BLEN").stdout.splitlines()
    assert [" ".join(row.split()) for row in rows] == [
        "Panel /panel (acme,old)",
        "controller kernel /lcdc@300 (fsl,imx28-lcdif)",
        "link kernel parallel",
        "supply nobody /regulator-lcd, always on",
        "enable kernel /gpio@100:3, active low",
        "backlight enable panelctl LCD_BLEN"]


def test_a_plain_rail_is_switched_by_its_input(cli):
    panel = panel_of(cli, "rgb.dts", """
        / { rail: rail { compatible = "regulator-fixed"; vin-supply = <&vdd>; };
            touch { vcc-supply = <&vdd>; }; };
        &panel { power-supply = <&rail>; };""")
    assert (panel["supply"], panel["supply_switch"], panel["supply_shared_with"]) == (
        "/rail", "/regulator-lcd", "/touch")


@pytest.mark.parametrize("more, link", [
    ('/ { dsi@4 { lcd@0 { compatible = "acme,panel"; }; }; };', "dsi"),
    ('/ { dsi@4 { panel@0 { compatible = "simple-panel-dsi";'
     '    display-timings { compatible = "display-timings"; }; }; }; };', "dsi"),
    ('/ { dp { aux-bus { panel { compatible = "edp-panel"; }; }; }; };', "edp"),
    ('/ { p: lcd { compatible = "acme,x"; };'
     '    dc { compatible = "nvidia,tegra20-dc"; rgb { nvidia,panel = <&p>; }; }; };', "parallel"),
])
def test_panels_without_a_graph(cli, more, link):
    panel = panel_of(cli, "soc.dtsi", more)
    assert (panel["link"], panel["live"], panel["supply"], panel["backlight"]) == (
        link, True, None, None)


@pytest.mark.parametrize("name", ["lvds.dts", "raspberrypi.dts", "ti-dss.dts"])
def test_a_decompiled_tree_reads_as_its_blob_does(cli, name):
    """dtc 1.6 joins the strings of a list with a zero byte when it decompiles."""
    tree = blob(cli, source(name, '&panel { compatible = "acme,wide", "panel-lvds"; };'))
    text = subprocess.check_output(["dtc", "-q", "-I", "dtb", tree], text=True)
    text = text.replace('", "', r"\0")  # Later versions of dtc keep them apart.
    assert r'"acme,wide\0panel-lvds"' in text
    assert cli.json("probe", "--tree", cli.write("in.dts", text))["panels"] == \
        cli.json("probe", "--tree", tree)["panels"]


def test_init_has_what_the_tree_states_and_wires_nothing_that_the_kernel_holds(cli):
    text = cli("probe", "--init", "--tree", TREES / "lvds.dts").stdout
    assert tomllib.loads(text) == {
        "format": 1, "display": {"mapping": "jeida-18", "rotation": 180}, "power": {},
        "backlight": {"device": "backlight", "frequency_hz": 20000}, "straps": {}}
    assert '#vdd = { line = "/gpio@100:1", active_low = true }' in text


def test_a_panel_is_held_to_the_tree(cli):
    found = findings(cli, "tcg104", source("lvds.dts"))
    assert "lvds-channel@0 sends jeida-18" in found["mapping"]
    assert "needs SELLVDS high" in found["mapping"]
    assert found["device-tree"].startswith("warning: /panel has no timing")
    assert "--format dtb" in found["order"] and "--take-lines" in found["order"]
    assert "either off or at 100%" in found["backlight.frequency_hz"]
    assert "no lvds-encoder" in findings(
        cli, "tcg104", source("rgb.dts", '&panel { compatible = "panel-lvds"; };'))["link"]
    assert "is lvds" in findings(cli, "tcg057", source("lvds.dts"), status=3)["link"]
    link = findings(cli, "doh274", source("lvds.dts"), status=3)["link"]
    assert "has 1 channel, and the panel has 2" in link
    assert "not linked to an enabled output" in findings(
        cli, "tcg057", source("rgb.dts", '&lcdc { status = "disabled"; };'), status=1)["link"]
    assert "has no panel" in findings(cli, "tcg104", source("soc.dtsi"))["device-tree"]


def test_a_full_stop_in_a_cause_does_not_end_it(cli):
    board = cli.write("rev. B.toml", 'format = 1\nstraps.nope = "X"')
    checks = cli.json("probe", "tcg104", "--tree", TREES / "lvds.dts", "--board", board,
                      status=2)["checks"]
    assert any("rev. B.toml" in check["message"] for check in checks)


def test_bad_trees(cli):
    whole = blob(cli, source("lvds.dts")).read_bytes()
    for name, content, message in (
            ("cut.dtb", whole[:200], "a damaged device-tree blob"),
            ("start.dtb", whole[1:], "not a device-tree blob"),
            ("big.dtb", whole + bytes(9 << 20), "larger than the limit"),
            ("notes.txt", "Some words.", "not a device tree"),
            ("empty.dts", "", "not a device tree")):
        error = cli("probe", "--tree", cli.write(name, content), status=2).stderr
        assert name in error and message in error
    assert "not a device tree" in cli("probe", "--tree", cli.runtime, status=2).stderr
    assert "includes not found: soc.dtsi" in cli(
        "probe", "--tree", cli.write("alone.dts", (TREES / "rgb.dts").read_text())).stderr
