"""The binding that a fit chooses, the kernel that --kernel names, and pinned clocks."""

import gzip
import re

import pytest

from test_fit import PANEL_IN, RGB_OUT, TAKE, controller, fit, wiring
from trees import blob, children, get, linked, source

PARTS = ["REGULATOR_FIXED_VOLTAGE", "BACKLIGHT_PWM", "DRM_IMX_LDB", "DRM_MXSFB"]
MODULES = {"REGULATOR_FIXED_VOLTAGE": "fixed", "BACKLIGHT_PWM": "pwm_bl", "DRM_IMX_LDB": "imx-ldb",
           "DRM_MXSFB": "mxsfb", "DRM_PANEL_SIMPLE": "panel-simple", "DRM_PANEL_LVDS": "panel-lvds"}
CCM = """/ { ccm: ccm { compatible = "fsl,imx6q-ccm"; #clock-cells = <1>; %s }; %s };"""


def config(*options, version="6.1.0"):
    return f"# Linux/arm {version} Kernel Configuration\n# CONFIG_DRM_LVDS_CODEC is not set\n" + (
        "".join(f"CONFIG_{option}=m\n" for option in (*PARTS, *options)))


def kernel(cli, kind, *options):
    if kind == "config":
        return cli.write("config", config(*options))
    if kind == "gzip":
        return cli.write("config.gz", gzip.compress(config(*options).encode()))
    if kind == "boot":
        return cli.write("root/boot/config-6.1.0", config(*options)).parents[1]
    cli.write("root/lib/modules/6.1.0/modules.builtin", "")
    return cli.write("root/lib/modules/6.1.0/modules.dep", "".join(
        f"kernel/drivers/{MODULES[option]}.ko.xz:\n" for option in (*PARTS, *options))).parents[3]


@pytest.mark.parametrize("tree, more, binding, needs", [
    ("lvds.dts", "", "panel-lvds", ["DRM_PANEL_LVDS"]),
    ("lvds.dts", '&panel { compatible = "acme,old"; };', "panel-dpi", ["DRM_PANEL_SIMPLE"]),
    ("rgb.dts", "", "panel-dpi", ["DRM_PANEL_SIMPLE"]),
    ("lvds.dts", '&ldb { compatible = "fsl,imx8mp-ldb"; }; &panel { compatible = "acme,old"; };',
     "panel-lvds", ["DRM_PANEL_LVDS"]),
], ids=["the old binding", "the old driver", "no encoder", "another driver"])
def test_the_binding_follows_the_trees_evidence(cli, tree, more, binding, needs):
    said = cli.json("export", "tcg104", "-f", "dtb", "--tree", blob(cli, source(tree, more)),
                    "-o", "new.dtb", "--force")
    assert get(cli.folder / "new.dtb", "/panel", "compatible").split()[-1] == binding
    assert said["needs"] == [f"CONFIG_{option}" for option in needs]
    assert f"The kernel needs CONFIG_{needs[0]}" in said["text"]


@pytest.mark.parametrize("kind", ["config", "gzip", "boot", "modules"])
def test_a_kernel_without_the_old_driver_gets_another_binding(cli, kind):
    path = kernel(cli, kind, "DRM_PANEL_SIMPLE")
    old = blob(cli, source("lvds.dts"), "old.dtb")
    [check] = cli.json("probe", "--tree", old, "--kernel", path, status=2)["checks"]
    assert check["result"] == "failure" and "needs CONFIG_DRM_PANEL_LVDS" in check["message"]
    new, _ = fit(cli, "tcg104", source("lvds.dts"), "--kernel", path)
    assert get(new, "/panel", "compatible").endswith(" panel-dpi")
    [check] = cli.json("probe", "--tree", new, "--kernel", path)["checks"]
    assert "CONFIG_DRM_PANEL_SIMPLE" in check["message"] and "not checked: " in check["message"]


@pytest.mark.parametrize("panel, text, missing", [
    ("tcg104", config(), "CONFIG_DRM_PANEL_SIMPLE,"),
    ("tcg104", config("DRM_PANEL_LVDS"), "CONFIG_DRM_PANEL_SIMPLE,"),
    ("tcg057", config("DRM_PANEL_SIMPLE", version="5.4.70"), "of Linux 5.7 or later")])
def test_a_kernel_with_no_driver_that_will_do_is_refused(cli, panel, text, missing):
    new, said = fit(cli, panel, source("rgb.dts"), *TAKE, "--kernel", cli.write("config", text),
                    status=2)
    assert missing in said and not new.exists() and not (cli.folder / "board.toml").exists()


def test_an_old_kernel_gets_panel_lvds_behind_an_encoder(cli):
    path = cli.write("config", config("DRM_PANEL_SIMPLE", "DRM_PANEL_LVDS", "DRM_LVDS_ENCODER",
                                      version="4.19.0"))
    new, _ = fit(cli, "tcg104", source("rgb.dts"), "--kernel", path)
    assert linked(new, RGB_OUT, "/lvds-encoder-tcg104/ports/port@0/endpoint")


def test_a_panel_whose_driver_is_unknown_gets_no_all_clear(cli):
    tree = blob(cli, source("lvds.dts", '&panel { compatible = "acme,old"; };'))
    [check] = cli.json("probe", "--tree", tree, "--kernel", kernel(cli, "config"))["checks"]
    assert check["result"] == "warning" and "no panel's driver was checked" in check["message"]


def test_a_path_that_is_no_kernel(cli):
    cli.write("two/boot/config-5.10.0", config())
    cli.write("two/boot/config-6.1.0", config())
    for path, message in ((cli.write("notes", "hello\n"), "does not say which drivers"),
                          (cli.write("empty/file", "").parent, "does not say which drivers"),
                          (cli.write("cut.gz", gzip.compress(config().encode())[:-9]), "damaged"),
                          ("two", "holds several kernels: 5.10.0, 6.1.0"),
                          ("nowhere", "nowhere")):
        assert message in fit(cli, "tcg104", source("lvds.dts"), "--kernel", path, status=2)[1]


def test_an_output_with_its_own_timings_keeps_them(cli):
    text = source("soc.dtsi", """
        &ldb { status = "okay"; }; &lvds0 { display-timings { xga { hactive = <1024>; }; }; };""")
    said = cli.json("export", "tcg104", "-f", "dtb", "--tree", blob(cli, text), "-o", "new.dtb")
    timings = "/ldb/lvds-channel@0/display-timings"
    assert said["needs"] == [] and children(cli.folder / "new.dtb", timings) == ["timing0"]
    assert get(cli.folder / "new.dtb", f"{timings}/timing0", "hactive") == "800"


def test_an_unknown_controller_only_gets_its_panels_values_replaced(cli):
    text = controller("acme,unknown", '&panel { compatible = "panel-dpi"; acme,mode = <3>; };')
    new, said = fit(cli, "tcg104", text)
    assert "not a display output that panelctl knows" in said and linked(new, RGB_OUT, PANEL_IN)
    assert get(new, RGB_OUT, "remote-endpoint") == get(cli.folder / "board.dtb", RGB_OUT,
                                                       "remote-endpoint")
    assert get(new, "/panel", "acme,mode") == "3"
    free = controller("acme,unknown", "/delete-node/ &panel; &out { /delete-property/ "
                                      "remote-endpoint; };")
    assert "/lcdc@300" not in fit(cli, "tcg104", free, status=2)[1]
    assert "can only replace" in fit(cli, "tcg104", free, "--endpoint", RGB_OUT, status=2)[1]


@pytest.mark.parametrize("form, listed", [
    ("dts", "/delete-property/ {};"), ("overlay", "Not taken over from the old panel: .*{}")])
def test_what_the_old_panel_said_is_listed(cli, form, listed):
    tree = blob(cli, source("rgb.dts", "&panel { acme,gamma = <2>; avdd-supply = <&vdd>; };"))
    result = cli("export", "tcg057", "-f", form, "--tree", tree)
    for name in ("acme,gamma", "avdd-supply"):
        assert re.search(listed.format(name), result.stdout)
    assert "had avdd-supply" in result.stderr and "acme,gamma" not in result.stderr


@pytest.mark.parametrize("assigned, clocks, parents", [
    ("assigned-clocks = <&ccm 33>, <&ccm 34>; assigned-clock-parents = <&ccm 172>, <&ccm 172>;",
     [33, 34], [195, 172]),
    ("", [33], [195])])
def test_the_imx6_ldb_is_moved_to_the_video_pll(cli, assigned, clocks, parents):
    sound = CCM % (assigned, 'sound { compatible = "fsl,imx6q-audio-hdmi"; };')
    new, said = fit(cli, "tcg104", source("lvds.dts", sound), *TAKE)
    for name, expected in (("assigned-clocks", clocks), ("assigned-clock-parents", parents)):
        assert list(map(int, get(new, "/ccm", name).split()[1::2])) == expected
    assert "shares" not in said and wiring(cli)["display"]["connector"] == "/panel"
    hdmi = CCM % (assigned, 'hdmi { compatible = "fsl,imx6q-hdmi"; };')
    assert "/hdmi shares PLL5" in fit(cli, "tcg104", source("lvds.dts", hdmi))[1]


@pytest.mark.parametrize("clock, warned", [(1, True), (2, False)])
def test_another_pinned_clock_is_named_unless_it_is_a_bus_clock(cli, clock, warned):
    pinned = CCM % (f"assigned-clocks = <&ccm {clock}>; assigned-clock-rates = <9000000>;", "")
    said = fit(cli, "tcg057", source("rgb.dts", pinned + """
        &lcdc { clocks = <&ccm 1>, <&ccm 2>; clock-names = "pix", "axi"; };"""))[1]
    assert ("/ccm pins a clock of the display path with assigned-clock-rates" in said) == warned
