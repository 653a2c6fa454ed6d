"""A tree that `export --format dtb` has fitted boots, and its board file keeps the datasheet."""

import os
import re
import subprocess
import tomllib
from pathlib import Path

import pytest

import qemu
from test_probe import findings
from waveform import faults, story

VENDOR = (Path(__file__).parent / "vendor.dtsi").read_text()
NO_PANEL = """
&clcd_pads_ct { /delete-property/ remote-endpoint; };
&dvi_bridge_in_ct { /delete-property/ remote-endpoint; };
"""
ENCODER = VENDOR + """
/ { transmitter {
    compatible = "ti,sn75lvds83", "lvds-encoder";
    ports {
        #address-cells = <1>; #size-cells = <0>;
        port@0 { reg = <0>; tx_in: endpoint { remote-endpoint = <&clcd_pads_ct>; }; };
        port@1 { reg = <1>; tx_out: endpoint { remote-endpoint = <&vendor_in>; }; };
    };
}; };
&clcd_pads_ct { remote-endpoint = <&tx_in>; };
&vendor_in { remote-endpoint = <&tx_out>; };
"""
LINES = ("--vdd-gpio", "LCD_VDD", "--blen-gpio", "/gpio-sim/bank:1", "--pwm-node", "/lcd-pwm:0",
         "--pwm-frequency", "200")


def compile_tree(more, blob):
    subprocess.run(["dtc", "-q", "-o", blob], text=True, check=True,
                   input=qemu.vexpress_source() + more)
    return blob


def workstation():
    """The environment in which the host runs panelctl."""
    return {**os.environ, "PATH": f"{os.environ['PC_INSTALL']}/usr/local/bin:{os.environ['PATH']}",
            "PANELCTL_RUNTIME_DIR": "run", "PANELCTL_CONFIG_DIR": "etc"}


def fit_blob(tree, panel, *options):
    subprocess.run(["panelctl", "export", panel, "--format", "dtb", "--tree", tree, "-o", "new.dtb",
                    *options], cwd=tree.parent, check=True, env=workstation())
    return tree.parent / "new.dtb"


def fit(folder, more, panel, *options):
    return fit_blob(compile_tree(more, folder / "old.dtb"), panel, *options)


def muxed_pads(board):
    """Those whose register selects the GPIO."""
    pins = board.run("cat /sys/kernel/debug/pinctrl/*/pins 2>/dev/null || true").out
    return [int(pin) for pin in re.findall(r"pin (\d+) .* 00000007 ", pins)]


@pytest.mark.parametrize("tree, panel, options, sources", [
    (VENDOR, "tcg104", (), ["/clcd@10020000"]),
    (NO_PANEL, "tcg104", LINES, ["/clcd@10020000"]),
    (NO_PANEL, "tcg104", (*LINES, "--kernel", "config"),
     ["/clcd@10020000", "/lvds-encoder-tcg104"]),
    (ENCODER, "tcg104", (), ["/clcd@10020000", "/transmitter"]),
    (VENDOR, "tcg057", (), ["/clcd@10020000"]),
], ids=["vendor", "no panel", "new encoder", "encoder", "parallel"])
def test_with_the_lines_taken_the_whole_datasheet_is_kept(boot, tmp_path, tree, panel, options,
                                                          sources):
    (tmp_path / "config").write_text(
        "".join(f"CONFIG_DRM_{name}=y\n" for name in ("PL111", "PANEL_LVDS", "LVDS_CODEC")))
    board = boot(qemu.vexpress, fit(tmp_path, tree, panel, "--take-lines", "board.toml", *options))
    board.write("/etc/panelctl/board.toml", (tmp_path / "board.toml").read_text())
    assert list(findings(board, f"panelctl probe {panel}")) == ["wiring"]  # The straps.
    [chain] = board.json("panelctl probe")["panels"]
    assert chain["sources"] == sources
    assert [part["part"] for part in chain["parts"] if part["owner"] == "panelctl"] == [
        "supply", "backlight enable", "PWM"]
    assert muxed_pads(board) == ([] if tree is NO_PANEL else [0, 1])

    board.run(f"panelctl up {panel} --detach")
    assert board.screendump() == board.render(f"{panel} card")
    board.run("panelctl off; panelctl on; panelctl down")
    assert story([event for event in board.trace() if not event.wire.isdigit()]) == " ".join(
        2 * ["vdd+ signal+ pwm+ blen+ blen- pwm- signal- vdd-"])
    assert faults([event for event in board.trace() if not event.wire.isdigit()], panel) == []


def test_with_the_lines_left_the_kernel_keeps_the_delays_that_it_can(boot, tmp_path):
    board = boot(qemu.vexpress, fit(tmp_path, VENDOR, "tcg104"))
    # With this file panelctl waits for nothing, so each delay in the trace is the kernel's.
    hasty = (Path(__file__).parents[2] / "panels/tcg104.toml").read_text()
    board.write("hasty.toml", re.sub(r"(_ms = \{ min =) (200|1000) ", r"\1 0 ", hasty))
    board.run("panelctl up hasty.toml --detach --brightness 100; panelctl off; panelctl on")
    board.run("panelctl down")
    events = [event for event in board.trace() if event.wire in ("vdd", "signal", "blen")]
    assert story(events) == " ".join(2 * ["signal+ vdd+ blen+ blen- vdd- signal-"])
    # The signal comes before VDD, which no tree can change.
    assert [fault for fault in faults(events, "tcg104")
            if not re.search("'signal'.* with vdd|'vdd'.* with signal", fault)] == []


def test_probe_on_the_vendors_tree(boot, tmp_path):
    board = boot(qemu.vexpress, compile_tree(VENDOR + """
        &pads { uart_pads: uart-pins { pinctrl-single,pins = <0x14 1>; }; };
        &lcd_pwm { pinctrl-names = "default"; pinctrl-0 = <&uart_pads>; };""", tmp_path / "a.dtb"))
    running, = board.json("panelctl probe")["panels"]
    assert [running] == board.json("panelctl probe --tree /sys/firmware/fdt")["panels"]
    assert (running["supply"], running["backlight"]) == ("/regulator-lcd", "/backlight")

    board.run("mkdir -p /etc/panelctl; panelctl probe --init >/etc/panelctl/board.toml")
    wiring = tomllib.loads(board.run("cat /etc/panelctl/board.toml").out)
    assert wiring["display"] == {"device": "10020000.clcd", "connector": "Unknown-1",
                                 "mapping": "vesa-24"}
    assert wiring["backlight"] == {"device": "backlight", "frequency_hz": 200}

    for line, message in (("SPARE", "pin 7 (PIN7), is muxed by no node"),
                          ("LCD_RL", "is muxed as uart-pins for lcd-pwm")):
        assert message in findings(board, f"panelctl probe tcg104 --blen {line}", status=3)["pad"]
