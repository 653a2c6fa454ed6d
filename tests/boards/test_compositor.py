"""The light follows a signal that is an application's. QEMU counts instructions here."""

import re
import textwrap
from pathlib import Path

import pytest

import spi
from test_maximums import gaps
from test_service import SET_UP, UNIT, unit_property
from test_spi import PC_SPI
from waveform import edges, faults, story

MANUAL = (Path(__file__).parents[2] / "man/panelctl-service.8.scd").read_text()
SWITCHES = "for pid in $(pidof panelctl panel-guard); do grep ctxt /proc/$pid/status; done"
# It stops the signal as it ends, which it does with its input.
MODETEST = "modetest -a -M vkms -s Virtual-1:{}@XR24 -P $plane@$crtc:{} >/dev/null"
IDS = """crtc=$(sed -n 's/^crtc.\\([0-9]*\\).*/\\1/p' /sys/kernel/debug/dri/0/state)
         plane=$(sed -n 's/^plane.\\([0-9]*\\).*/\\1/p' /sys/kernel/debug/dri/0/state | head -n1)
"""


def modetest(width=800, height=600, mode="800x600-60.32"):
    return MODETEST.format(mode, f"{width}x{height}")


def from_manual(name):
    return textwrap.dedent(re.search(rf"{re.escape(name)}:\n\n```\n(.*?)```", MANUAL, re.DOTALL)[1])


def await_state(board, state):
    board.wait_until(f"panelctl status | grep -q '^state *{state}$'")


def require_following(trace, losses, least_ms=200):
    """The light is out within 20 ms of each loss, and never on before its delay."""
    level = {}
    out_after = []
    for event in edges(trace):
        if event.wire == "blen" and event.value:
            assert level["signal"].value and event.ms - level["signal"].ms >= least_ms, event
        if event.wire == "signal" and not event.value and "blen" in level and level["blen"].value:
            later = [each for each in trace if each.ms >= event.ms]
            out_after.append(next(e.ms for e in later if e.wire == "blen") - event.ms)
        level[event.wire] = event
    print("light out after, ms:", [round(ms, 2) for ms in out_after])
    assert len(out_after) >= losses and max(out_after, default=0) < 20


def test_weston_through_idle_wake_a_kill_and_its_restart(own_pc):
    files = f"""
cat >/etc/systemd/system/weston.service <<'END'\n{from_manual("weston.service")}END
mkdir -p /etc/xdg/weston
cat >/etc/xdg/weston/weston.ini <<'END'\n{from_manual("weston.ini")}END
sed -i 's/LVDS-1/Virtual-1/; s/idle-time=.*/idle-time=6/' /etc/xdg/weston/weston.ini
"""
    board = own_pc(before_boot=SET_UP + files, systemd=True, icount="paced")
    board.wait_until(f"systemctl -q is-active {UNIT}")
    board.run("udevadm settle; systemctl start weston")
    await_state(board, "blanked")
    assert "is blanked" in unit_property(board, "StatusText")
    board.press_key()
    await_state(board, "on")
    assert board.json("panelctl status")["violations"] == []

    board.run("systemctl kill -s KILL weston")
    board.wait_until("[ $(systemctl show --value -p NRestarts weston) = 1 ] && "
                     "grep -q 'weston.* y ' /sys/kernel/debug/dri/0/clients")
    await_state(board, "blanked")
    board.press_key()
    await_state(board, "on")
    assert unit_property(board, "NRestarts") == "0"
    assert board.json("panelctl status")["sudden_blanks"] >= 2
    require_following(board.trace(), losses=2)
    assert story(board.trace()).count("vdd") == 1


@pytest.fixture
def counted(own_pc):
    return own_pc(icount=True)


def test_modetest_comes_and_goes(counted):
    out = counted.run(f"""{IDS}
        panelctl up tcg104 --detach --handover >/dev/null
        panelctl status --watch >watched &
        for round in 1 2 3; do sleep 3 | {modetest()}; sleep 1; done
        sleep 9 | {modetest()} &
        sleep 2; {SWITCHES} >before; sleep 5; {SWITCHES} >after; wait $!
        grep -c nonvoluntary before; cmp before after
        sleep 1; sh /agent/kill-daemon
        cat watched /run/panelctl/default.log""").out
    trace = counted.trace()
    require_following(trace, losses=4)
    assert story(trace).endswith("signal- blen- pwm- vdd-") and story(trace).count("vdd") == 2
    assert int(out.split()[0]) >= 2 and out.count("tcg104 is blanked") >= 4
    assert "its guard has powered the panel down" in out and "error" not in out


def test_off_and_on_around_the_application_keep_the_whole_datasheet(counted):
    counted.run(f"""{IDS}
        panelctl up tcg104 --detach --handover
        sleep 1 | {modetest()}; sleep 1; panelctl off; sleep 2
        echo >/sys/kernel/tracing/trace
        mkfifo keys
        for round in 1 2; do
            panelctl on
            {modetest()} <>keys &
            until panelctl status | grep -q '^state *on$'; do usleep 100000; done
            panelctl off --follow
            echo >keys; wait $!
            until panelctl status | grep -q '^state *off$'; do usleep 100000; done
        done""")
    lit = "vdd+ signal+ pwm+ blen+ blen- pwm- signal- vdd-"
    assert story(counted.trace()) == f"{lit} {lit}"
    assert faults(counted.trace(), "tcg104") == []


def test_a_datasheet_that_limits_the_time_without_a_signal_gets_vdd_cut(counted):
    counted.run(f"""{IDS}
        sed -i '/^vdd/a transmitter = "LCD_TX"' /etc/panelctl/board.toml
        panelctl up doh274 --detach --handover --pattern black
        for round in 1 2; do
            sleep 4 | {modetest(1280, 1024, "1280x1024-60.02")}; usleep 300000
        done; panelctl down""", seconds=600)
    trace = counted.trace()
    require_following(trace, losses=2)
    assert story(trace).endswith("vdd- tx- signal+ tx+ vdd+ pwm+ blen+ signal- blen- pwm- vdd- tx-")
    assert gaps(trace, ("signal", 0), ("vdd", 0))[-1] < 50
    off, on = [event.ms for event in edges(trace) if event.wire == "vdd"][1:3]
    assert on - off >= 1200


def test_a_panel_with_its_own_lists(counted):
    counted.write("/etc/panelctl/board.toml", PC_SPI)
    counted.run(f"""{IDS}
        panelctl up st7789v --detach --handover
        for round in 1 2; do sleep 2 | {modetest(640, 480, "640x480")}; sleep 1; done
        panelctl down""")
    trace = counted.trace()
    require_following(trace, losses=2, least_ms=28)
    commands = "".join(f"{word.value:02x} " for word in spi.words(trace) if word.value < 0x100)
    assert re.search("b1 29 (28 29 )+28 10 $", commands)


def test_a_boot_splash_is_waited_for(pc):
    log = pc.run("""sleep 3 | modetest -M vkms -s Virtual-1:800x600-60.32 >/dev/null &
        until grep -q 'allocated by = modetest' /sys/kernel/debug/dri/0/state; do sleep 0.1; done
        panelctl up tcg104 --wait 60s --for 0""").err
    assert re.search(r"waiting up to 60 s for the display: .* held by modetest", log)
    assert "blen+" in story(pc.trace())
