"""Display drivers that the test boards do not have, played by display_quirks.cpp."""

import re

import pytest

from test_sequence import PLAIN
from waveform import story


@pytest.fixture
def quirk(pc, lesser_kernel):
    library = lesser_kernel(pc, "display_quirks")
    return lambda name: f"LD_PRELOAD={library} QUIRK={name}"


def test_measure_finds_half_the_clock_on_a_driver_without_a_frame_counter(pc, quirk):
    pc.run(f"{quirk('half-clock')} panelctl up tcg104 --detach")
    refresh = pc.json("panelctl measure --frames 60", status=None)["refresh_hz"]
    assert refresh["measured"] == pytest.approx(60.317 / 2, rel=0.02)


@pytest.mark.parametrize("name", ["no-vblank", "no-sequence"])
def test_the_panel_stays_lit_after_a_handover(pc, quirk, name):
    """Linux 4.19 says EINVAL of a driver without vblank, and 4.14 of the sequence ioctls."""
    pc.run(f"{quirk(name)} panelctl up tcg104 --detach --handover; sleep 1")
    assert pc.json("panelctl status")["state"] == "on"
    pc.run("panelctl down")
    assert story(pc.trace()) == PLAIN


def test_no_test_commit_changes_the_clock_of_a_lit_panel(pc, quirk):
    log = pc.run(f"""{quirk('test-sets-clock')} panelctl up tcg104 --detach
                     panelctl tune --clock 42; cat /run/panelctl/default.log""")
    assert set(re.findall(r"a test sets (\d+) kHz", log.out + log.err)) == {"40000"}
    assert " 42000 " in pc.run("cat /sys/kernel/debug/dri/0/state").out


def test_a_crtc_gets_its_own_primary_plane(pc, quirk):
    pc.run(f"{quirk('shared-planes')} panelctl up tcg104 --for 0")
    assert story(pc.trace()) == PLAIN
