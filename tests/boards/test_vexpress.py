"""The static binary on a Cortex-A9, with the real PL111, panel and backlight drivers."""

import os
import re
import statistics
import subprocess
from pathlib import Path

import pytest

from test_probe import findings
from waveform import edges, faults, story

BOARD_FILE = """\
format = 1
display.mapping = "vesa-24"
power.vdd = "LCD_VDD"
backlight = { blen = "LCD_BLEN", pwm = "lcd-pwm:0", frequency_hz = 200 }
straps.sellvds = "LCD_SELLVDS"
"""


def exported(*options):
    """tcg104's node as the host's binary exports it."""
    binary = Path(os.environ["PC_INSTALL"]) / "usr/local/bin/panelctl"
    return subprocess.check_output([binary, "export", "tcg104", "--format", "dts", "--board",
                                    "/dev/stdin", "--endpoint", "clcd_pads_ct", *options],
                                   input="format = 1", text=True)


@pytest.fixture
def vexpress(arm):
    def start(device_tree):
        board = arm(device_tree)
        board.write("/etc/panelctl/board.toml", BOARD_FILE)
        return board

    return start


def pwm_shape(board):
    """The median period in ms and duty in percent, from a second of the PWM pin's own edges."""
    board.clear_trace()
    board.run("sleep 1")
    trace = board.trace()
    pin = statistics.mode(event.wire for event in trace)
    times = [(event.ms, event.value) for event in edges(trace) if event.wire == pin]
    spans = {level: statistics.median(end - start for (start, value), (end, _)
                                      in zip(times, times[1:]) if value == level)
             for level in (0, 1)}
    return spans[0] + spans[1], 100 * spans[1] / (spans[0] + spans[1])


def test_up_against_the_exported_node(vexpress):
    board = vexpress(exported())
    assert findings(board) == {}
    modes = board.json("panelctl probe")["cards"][0]["connectors"][0]["modes"]
    assert modes == [board.json("panelctl show tcg104")["mode"]] and modes[0]["clock_khz"] == 40000

    board.run("panelctl import /proc/device-tree >running.toml")
    assert [board.json("panelctl check running.toml")["mode"]] == modes

    board.run("panelctl up tcg104 --detach")
    assert board.screendump() == board.render("tcg104 card")
    board.run("panelctl off")
    assert story([event for event in board.trace() if not event.wire.isdigit()]) == (
        "vdd+ signal+ pwm+ blen+ blen- pwm- signal- vdd-")
    assert faults(board.trace(), "tcg104") == []

    board.run("panelctl on")
    for duty in (30, 70):
        board.run(f"panelctl backlight {duty}")
        period_ms, measured = pwm_shape(board)
        assert period_ms == pytest.approx(5, abs=0.5) and measured == pytest.approx(duty, abs=8)


def test_measure_sees_that_qemus_clock_is_not_the_one_asked_for(vexpress):
    board = vexpress(exported())
    board.run("panelctl up tcg104 --detach; panelctl tune --refresh 50")
    result = board.json("panelctl measure", status=1)
    assert (result["vblank"], result["verdict"]) == ("hardware", "not-delivered")
    assert result["refresh_hz"]["asked"] == pytest.approx(50, abs=0.01)
    assert 52 < result["refresh_hz"]["measured"] < 63
    assert result["suggested_mode"]["refresh_hz"] == pytest.approx(50, abs=0.1)


def test_the_exported_backlight_is_dimmed_through_the_kernel(vexpress):
    board = vexpress(exported("--vdd-gpio", "lcd_gpio:0", "--blen-gpio", "lcd_gpio:1",
                              "--pwm-node", "lcd_pwm:0", "--pwm-frequency", "200"))
    found = findings(board, status=1)
    assert re.search(r'held by ".*".*--take-lines', found["power.vdd"])
    assert "backlight.device" in found["backlight.pwm"]

    name = board.json("panelctl probe")["backlights"][0]["name"]
    board.write("/etc/panelctl/board.toml",
                f'format = 1\nbacklight = {{ device = "{name}", frequency_hz = 200 }}')
    board.run("panelctl up tcg104 --detach --brightness 100; panelctl backlight 40")
    assert board.run(f"cat /sys/class/backlight/{name}/brightness").out == "40\n"
    assert pwm_shape(board)[1] == pytest.approx(40, abs=8)
    board.run("panelctl down")
    assert board.run(f"cat /sys/class/backlight/{name}/brightness").out == "0\n"


def test_probe_finds_a_device_tree_that_disagrees(vexpress):
    board = vexpress(exported("--mapping", "jeida-24", "--clock", "50", "--force"))
    found = findings(board, status=3)
    assert "clock is 50 MHz" in found["device-tree"] and "export tcg104" in found["device-tree"]
    assert "needs SELLVDS high" in found["mapping"] and 'mapping = "jeida-24"' in found["mapping"]


def test_modes_that_the_controller_refuses(vexpress):
    # By the driver's reckoning that is enough for 60 Hz, and not for 66.
    board = vexpress(exported() + "&{/clcd@10020000} { max-memory-bandwidth = <60000000>; };")
    board.run("panelctl up tcg104 --detach --brightness 100")
    board.clear_trace()
    error = board.run("panelctl tune --clock 40 --htotal 970 --vtotal 628", status=1).err
    assert "refuses 800x600" in error
    assert board.trace() == []

    # Testing another clock would change the lit panel's on some drivers, so it is tried unlit.
    error = board.run("panelctl tune --clock 44", status=1).err
    assert "refuses 800x600" in error and "The panel is back at 800x600, 40 MHz" in error
    told = story(board.trace(), {"blen": 1, "signal": 1}).split()
    assert [edge for edge in told if edge[:-1] in ("vdd", "signal", "blen")] == [
        "blen-", "signal-", "signal+", "blen+"]
