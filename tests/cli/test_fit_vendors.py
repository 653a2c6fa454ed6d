"""probe, import and export on trees in the dialects of SoC vendors' kernels."""

import re
import tomllib

import pytest

from test_fit import TAKE, fit, wiring
from trees import blob, children, get, linked, source

TIMING = "/panel/display-timings/timing0"
NO_LVDS_PANEL = """
    /delete-node/ &panel; /delete-node/ &out; &lvds { status = "disabled"; };
    &rgb { status = "okay"; };"""
IMX93 = """
    &nxp_ldb { compatible = "fsl,imx93-ldb"; /delete-property/ fsl,dual-channel; };
    &lcdif { compatible = "fsl,imx93-lcdif"; assigned-clocks = <&ccm 10>, <&ccm 80>, <&ccm 77>;
             assigned-clock-rates = <498000000>, <71142857>, <400000000>; };"""


def chain(cli, tree):
    [panel] = cli.json("probe", "--tree", tree)["panels"]
    return panel


def failures(cli, panel, tree, *options):
    checks = cli.json("probe", panel, "--tree", tree, *options)["checks"]
    return [check["check"] for check in checks if check["result"] != "ok"]


@pytest.mark.parametrize("name, sources, link, channels, mapping", [
    ("rockchip", ["/vop", "/grf/lvds"], "lvds", 1, "jeida-18"),
    ("nxp-ldb", ["/lcdif", "/ldb/lvds-channel@0"], "lvds", 2, "jeida-24"),
    ("ti-dss", ["/dss"], "lvds", 2, None),
    ("ti-oldi", ["/dss", "/dss/oldi-transmitters/oldi@0"], "lvds", 2, None),
    ("tilcdc", ["/lcdc"], "parallel", 1, None),
    ("raspberrypi", ["/dpi"], "parallel", 1, None)])
def test_probe_and_import_read_the_link(cli, name, sources, link, channels, mapping):
    tree = blob(cli, source(f"{name}.dts", "&panel { panel-timing { OLD_TIMING; }; };"
                            if name.startswith(("nxp", "ti-")) else ""))
    seen = chain(cli, tree)
    assert [seen[key] for key in ("sources", "live", "link", "channels", "mapping")] == [
        sources, True, link, channels, mapping]
    imported = tomllib.loads(cli("import", tree).stdout)["link"]
    assert (imported["type"], imported.get("channels", 1)) == (link, channels)
    assert mapping in (None, imported.get("mappings", [None])[0])


def test_rockchip_lvds_keeps_simple_panel_and_gets_the_delays(cli):
    old = blob(cli, source("rockchip.dts"))
    said = cli("probe", "--tree", old).stdout
    assert "video port 2" in said and "jeida-18 by bus-format" in said
    new, said = fit(cli, "tcg104", source("rockchip.dts"))
    assert {name: get(new, "/panel", name) for name in (
        "compatible", "bus-format", "bpc", "prepare-delay-ms", "reset-delay-ms", "enable-delay-ms",
        "disable-delay-ms", "unprepare-delay-ms")} == {
        "compatible": "simple-panel", "bus-format": str(0x1011), "bpc": "8",
        "prepare-delay-ms": "10", "reset-delay-ms": "7", "enable-delay-ms": "200",
        "disable-delay-ms": "200", "unprepare-delay-ms": "1010"}
    for name in ("enable-gpios", "reset-gpios", "power-supply", "backlight"):
        assert get(new, "/panel", name) == get(old, "/panel", name)
    assert children(new, "/panel/display-timings") == ["timing0"]
    assert get(new, "/panel/display-timings", "native-mode") == get(new, TIMING, "phandle")
    assert [get(new, TIMING, f"{name}-active")
            for name in ("hsync", "vsync", "de", "pixelclk")] == ["0", "0", "1", "0"]
    assert sorted(children(new, "/")) == sorted(children(old, "/"))
    assert get(new, "/grf/lvds/ports/port@0/endpoint@0", "status") == "disabled"
    assert get(new, "/regulator-lcd", "startup-delay-us") is None
    assert "before it switches VDD on" not in said and failures(cli, "tcg104", new) == []


def test_taking_rockchips_lines_frees_the_reset_line_too(cli):
    new, said = fit(cli, "tcg104", source("rockchip.dts", "&panel { power-invert; };"), *TAKE)
    for name in ("reset-gpios", "enable-gpios", "power-supply", "power-invert", "enable-delay-ms"):
        assert get(new, "/panel", name) is None
    assert "the reset line /gpio@100:4 is free now" in said
    assert wiring(cli)["power"]["vdd"] == {"line": "/gpio@100:1", "active_low": False}

    on_rgb = """&lvds { compatible = "rockchip,rk3568-rgb"; }; &panel { bus-format = <0x1009>; };"""
    _, said = fit(cli, "st7789v", source("rockchip.dts", on_rgb), "--take-lines", "spi.toml")
    assert list(tomllib.loads((cli.folder / "spi.toml").read_text())["lines"].values()) == [
        {"line": "/gpio@100:4", "active_low": False}]


@pytest.mark.parametrize("options", [(), ("--endpoint", "/grf/rgb")])
def test_rockchip_rgb_gets_a_new_port_and_the_camera_is_no_output(cli, options):
    new, _ = fit(cli, "tcg057", source("rockchip.dts", NO_LVDS_PANEL), *options)
    assert linked(new, "/grf/rgb/ports/port@1/endpoint", "/panel-tcg057/port/endpoint")
    assert get(new, "/panel-tcg057", "compatible") == "simple-panel"
    assert get(new, "/panel-tcg057", "bus-format") == str(0x1009)
    assert len(get(new, "/panel-tcg057/display-timings/timing0", "vsync-len").split()) == 1
    assert get(new, "/capture-lvds/port/endpoint", "remote-endpoint") is None


def test_rockchip_goes_from_two_channels_to_one(cli):
    new, _ = fit(cli, "tcg104", source("rockchip.dts", "&lvds { rockchip,dual-channel; };"))
    assert chain(cli, new)["channels"] == 1


def test_rockchips_linux_4_4_has_the_format_on_the_panel(cli):
    text = source("rockchip.dts", """
        &lvds { rockchip,grf = <&gpio>; };
        &panel { compatible = "acme,old", "simple-panel"; rockchip,output = "lvds";
                 rockchip,data-mapping = "jeida"; rockchip,data-width = <24>; };""")
    assert chain(cli, blob(cli, text))["mapping"] == "jeida-24"
    new, _ = fit(cli, "tcg104", text)
    assert [get(new, "/panel", name) for name in (
        "compatible", "rockchip,output", "rockchip,data-mapping")] == [
        "simple-panel", "lvds", "vesa"]


@pytest.mark.parametrize("name", ["rockchip", "nxp-ldb", "ti-dss", "ti-oldi"])
def test_a_parallel_panel_is_refused_on_lvds(cli, name):
    assert "it sends LVDS" in fit(cli, "tcg057", source(f"{name}.dts"), status=2)[1]


def test_a_driver_that_replaces_the_clock_is_refused_unless_forced(cli):
    new, said = fit(cli, "tcg104", source("nxp-ldb.dts"), status=3)
    assert "74.25 MHz" in said and not new.exists()
    new, said = fit(cli, "tcg104", source("nxp-ldb.dts"), "--force")
    assert "74.25 MHz" in said and get(new, "/panel", "compatible").endswith(" panel-lvds")
    channel = "/ldb/lvds-channel@0"
    assert [get(new, channel, name) for name in ("fsl,data-mapping", "fsl,data-width")] == [
        "spwg", "24"]
    assert get(new, "/ldb", "fsl,dual-channel") is None and get(new, channel, "phys")
    assert failures(cli, "tcg104", new) == ["order", "driver"]


def test_the_imx93s_pll_gets_a_listed_rate_or_a_warning(cli):
    new, said = fit(cli, "tcg104", source("nxp-ldb.dts", IMX93))
    assert get(new, "/lcdif", "assigned-clock-rates") == "560000000 40000000 400000000"
    assert "pins a clock" not in said
    _, said = fit(cli, "tcg104", source("nxp-ldb.dts", IMX93), "--clock", "41")
    assert "/lcdif pins a clock of the display path with assigned-clock-rates" in said


@pytest.mark.parametrize("other", ["fsl,imx93-mipi-dsi", "fsl,imx93-parallel-display-format"])
@pytest.mark.parametrize("status", ["okay", "disabled"])
def test_another_output_of_the_imx93_shares_its_pll(cli, other, status):
    node = f'/ {{ other {{ compatible = "{other}"; status = "{status}"; }}; }};'
    said = fit(cli, "tcg104", source("nxp-ldb.dts", IMX93 + node))[1]
    assert ("/other shares the video PLL" in said) == (status == "okay")


def test_a_tree_for_a_framebuffer_driver(cli):
    text = source("nxp-framebuffer.dts")
    assert "framebuffer driver" in cli("probe", "--tree", blob(cli, text)).stdout
    new, said = fit(cli, "tcg057", text)
    assert "framebuffer driver" in said
    assert linked(new, "/lcdif/port/endpoint", "/panel-tcg057/port/endpoint")
    assert get(new, "/panel-tcg057", "power-supply") == get(new, "/lcdif", "lcd-supply")
    config = cli.write("config", "CONFIG_FB_MXS=y\nCONFIG_DRM_PANEL_SIMPLE=y\n")
    assert "CONFIG_DRM_MXSFB" in fit(cli, "tcg057", text, "--kernel", config, status=2)[1]


def test_ti_loses_port_2_for_one_channel_and_gets_it_back_for_two(cli):
    new, _ = fit(cli, "tcg104", source("ti-dss.dts"))
    assert get(new, "/panel", "compatible").endswith(" panel-lvds")
    assert linked(new, "/dss/ports/port@0/endpoint", "/panel/port/endpoint")
    assert children(new, "/dss/ports") == ["port@0"]
    cli("export", "doh274", "-f", "dtb", "--tree", new, "-o", "two.dtb")
    assert linked(cli.folder / "two.dtb", "/dss/ports/port@2/endpoint",
                  "/panel/ports/port@1/endpoint")


def test_tis_second_transmitter_is_disabled_for_one_channel(cli):
    new, _ = fit(cli, "tcg104", source("ti-oldi.dts"))
    oldi = "/dss/oldi-transmitters/oldi@"
    assert linked(new, f"{oldi}0/ports/port@1/endpoint", "/panel/port/endpoint")
    assert get(new, f"{oldi}0", "ti,companion-oldi") is None
    assert get(new, f"{oldi}1", "status") == "disabled"
    new, _ = fit(cli, "doh274", source("ti-oldi.dts"))
    assert chain(cli, new)["channels"] == 2 and get(new, f"{oldi}0", "ti,companion-oldi")


def test_tilcdcs_own_panel_is_edited_in_place(cli):
    old = blob(cli, source("tilcdc.dts"))
    new, said = fit(cli, "tcg057", source("tilcdc.dts"))
    assert children(new, "/") == children(old, "/") and "has no delays" in said
    assert children(new, "/panel/display-timings") == ["timing0"]
    assert get(new, TIMING, "hactive") == "320"
    for name in ("compatible", "pinctrl-0", "pinctrl-1", "backlight", "enable-gpios"):
        assert get(new, "/panel", name) == get(old, "/panel", name)
    assert get(new, "/panel/panel-info", "fdd") == "128"
    assert get(new, "/panel/panel-info", "invert-pxl-clk") is None

    new, _ = fit(cli, "tcg057", source("tilcdc.dts"), *TAKE)
    assert get(new, "/panel", "enable-gpios") is get(new, "/panel", "backlight") is None
    assert wiring(cli)["power"]["vdd"]["line"] == "/gpio@100:3"
    assert wiring(cli)["backlight"]["pwm"] == "/pwm@200:2"


@pytest.mark.parametrize("controller", ["brcm,bcm2835-dpi", "raspberrypi,rp1dpi"])
@pytest.mark.parametrize("panel, warned", [("tcg057", True), ("tcg104", False)])
def test_a_raspberry_pi_keeps_its_bus_format(cli, controller, panel, warned):
    text = source("raspberrypi.dts", f'&dpi {{ compatible = "{controller}"; }};')
    new, said = fit(cli, panel, text)
    assert get(new, "/panel", "compatible").endswith(" panel-dpi")
    assert get(new, "/panel", "bus-format") == str(0x100a)
    assert linked(new, "/dpi/port/endpoint", "/panel/port/endpoint")
    assert ("24 data lines feed a panel of 18 bits" in said) == warned


def test_a_raspberry_pis_base_tree_points_to_config_txt(cli):
    text = source("raspberrypi.dts",
                  '/delete-node/ &panel; /delete-node/ &out; &dpi { status = "disabled"; };')
    assert "--format rpi" in fit(cli, "tcg057", text, status=2)[1]


def test_the_imx8mp_gets_its_controller_enabled_and_its_pll_retuned(cli):
    ports = "/media/bridge/ports/port@"
    said = fit(cli, "tcg104", source("imx8mp.dts"), status=2)[1]
    assert re.findall(r"--endpoint (\S+)", said) == [f"{ports}1/endpoint", f"{ports}2/endpoint"]
    new, said = fit(cli, "tcg104", source("imx8mp.dts"), "--endpoint", f"{ports}1")
    assert chain(cli, new)["sources"] == ["/lcdif", "/media/bridge"]
    assert get(new, "/media", "assigned-clock-rates") == "400000000 280000000 200000000"
    assert "shares" not in said and "pins a clock" not in said
    said = fit(cli, "tcg104", source("imx8mp.dts", '&dsi { status = "okay"; };'), "--endpoint",
               f"{ports}1")[1]
    assert "/dsi shares the video PLL" in said


def test_a_board_named_after_its_link_is_no_output(cli):
    text = source("rockchip.dts", '/ { compatible = "rockchip,rk3568-evb-lvds"; };')
    assert "--endpoint / " not in fit(cli, "tcg104", text, "--endpoint", "none", status=2)[1]


@pytest.mark.parametrize("compatible, count", [("acme,wide", 1), ("adi,adv7535", 0)])
def test_two_inputs_make_a_panel_but_not_of_an_hdmi_chip(cli, compatible, count):
    text = source("ti-dss.dts", f"""
        /delete-node/ &panel;
        / {{ display {{
            compatible = "{compatible}";
            port@0 {{ dual-lvds-odd-pixels; odd: endpoint {{ remote-endpoint = <&out>; }}; }};
            port@1 {{ even: endpoint {{ remote-endpoint = <&even_out>; }}; }};
        }}; }};""")
    assert len(cli.json("probe", "--tree", blob(cli, text))["panels"]) == count
