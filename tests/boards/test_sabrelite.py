"""Debian's own kernel on an i.MX6, with the real display, GPIO and PWM drivers."""

import re

import pytest

import imx6
from waveform import faults, story

PLAIN = "vdd+ signal+ pwm+ blen+ blen- pwm- signal- vdd-"


def test_the_sequence_and_the_clock_on_lvds(sabrelite):
    board = sabrelite()
    board.run("panelctl up tcg104 --detach")
    kernels_hz = int(board.run("cat /sys/kernel/debug/clk/ldb_di0/clk_rate").out)
    assert kernels_hz == pytest.approx(40e6, rel=1e-4)
    assert board.json("panelctl measure")["refresh_hz"]["measured"] == pytest.approx(
        kernels_hz / 1056 / 628, rel=1e-3)
    board.run("panelctl down; panelctl up tcg104 --detach; sh /agent/kill-daemon")
    assert story(board.trace()) == f"{PLAIN} {PLAIN}"
    assert faults(board.trace(), "tcg104") == []


def test_the_kernel_switches_the_vendors_lines_on_the_parallel_output(sabrelite, tmp_path):
    board = sabrelite(imx6.vendor_tree(tmp_path / "vendor.dtb"), output="parallel")
    board.run("panelctl up --connector DPI-1 --detach")
    # The kernel's mode for this panel has neither sync flag, and goes back without one.
    state = board.run("cat /sys/kernel/debug/dri/0/state").out
    assert re.findall(r'mode: "800x480".* (0x\w+)', state) == ["0x0"]
    board.run("panelctl down; sleep 2")
    told = story(board.trace()).split()
    assert told[:2] == ["signal+", "vdd+"] and set(told) == set(PLAIN.split())
