"""The ARM board with no board file, and a kernel that owns the supply and the backlight."""

import json
import os

import pytest

import vendor
from test_compositor import require_following
from waveform import edges, story

STATUS = "panelctl status --json | tr -d '\\n'; echo"
# For each interval that status may print: the edges that it lies between.
ENDS = {"signal_to_backlight": (("signal", 1), ("pwm", 100)),
        "backlight_to_signal_off": (("pwm", 0), ("signal", 0)),
        "signal_to_vdd_off": (("signal", 0), ("vdd", 0)),
        "vdd_off": (("vdd", 0), ("vdd", 1))}


def power(board):
    """Without the PWM's own pin."""
    return edges([event for event in board.trace() if not event.wire.isdigit()])


def breaches(trace):
    """Of those rules of tcg104 that can be kept where the kernel switches VDD."""
    found = []
    last = {}
    for event in trace:
        if event.wire in ("pwm", "blen") and event.value:
            needs = [("signal", 1, 200)]
        elif event.wire == "signal" and not event.value:
            needs = [("pwm", 0, 200), ("blen", 0, 200)]
        elif event.wire == "vdd" and event.value:
            needs = [("vdd", 0, 1000)]
        else:
            needs = []
        for wire, level, least_ms in needs:
            before = last.get(wire)
            if before and (before.value != level or event.ms - before.ms < least_ms):
                found.append(f"{event} after {before}")
        last[event.wire] = event
    return found


def traced(trace, name, until_ms):
    """The newest such interval that the kernel saw."""
    start, end = ENDS[name]
    seen = [event for event in trace if event.ms <= until_ms]
    last = max(i for i, event in enumerate(seen) if (event.wire, event.value) == end)
    first = max(i for i, event in enumerate(seen[:last]) if (event.wire, event.value) == start)
    return seen[last].ms - seen[first].ms


@pytest.mark.parametrize("driver", ["panel-lvds", "panel-dpi"])
def test_the_delays_hold_through_a_whole_life(arm, driver):
    board = arm(vendor.tree(driver))
    board.clear_trace()
    life = board.run(f"""
        report() {{ {STATUS}; echo mark >/sys/kernel/tracing/trace_marker; }}
        panelctl up tcg104 --detach >/dev/null; report
        panelctl tune --clock 39 >/dev/null; report
        panelctl off; report
        panelctl on; report
        sh /agent/kill-daemon
        panelctl up tcg104 --for 0 >/dev/null
        panelctl cycle tcg104 --count 2 --hold 0 >/dev/null""")
    trace = power(board)
    assert breaches(trace) == []
    assert story(trace).count("blen+") == 6 and story(trace).count("blen-") == 6
    # panel-simple keeps VDD across a quick restart, and so needs no off time for it.
    assert story(trace).count("vdd-") == (6 if driver == "panel-lvds" else 5)
    assert life.err.count("starts the signal before it") == 3 and "--take-lines" in life.err

    printed = set()
    for line, mark_ms in zip(life.out.splitlines(), board.marks(), strict=True):
        status = json.loads(line)
        for interval in status["intervals"]:
            printed.add(interval["name"])
            real_ms = traced(trace, interval["name"], mark_ms)
            # It may leave out a modeset at each end, and add the two frames in which one ends.
            assert real_ms - 100 <= interval["ms"] <= real_ms + 35, (interval, real_ms)
            assert real_ms >= interval["limit_ms"]["min"] and interval["ok"]
        names = [rule["name"] for rule in status["intervals"] + status["unchecked"]]
        assert sorted(names) == sorted([*ENDS, "vdd_to_signal", "vdd_rise", "vdd_fall"])
    assert printed == set(ENDS) - ({"signal_to_vdd_off"} if driver == "panel-lvds" else set())


def test_with_no_panel_it_runs_the_kernels(arm):
    board = arm(vendor.tree())
    started = board.run("panelctl up --pattern smpte --detach")
    assert "800x600, 40 MHz, 1056x628" in started.out and "datasheet wants" not in started.err
    assert board.screendump() == board.render("tcg104 smpte")
    board.run("panelctl backlight 40")
    assert board.json("panelctl measure --frames 10", status=None)["vblank"] == "hardware"
    assert [event.value for event in power(board) if event.wire == "pwm"] == [100, 40]

    # Whoever starts the signal next gets the vendor's brightness, and nobody before.
    board.run("panelctl down")
    assert board.run("cat /sys/class/backlight/backlight/brightness").out == "80\n"
    assert story(power(board)).endswith("blen- pwm- vdd- signal-")
    assert breaches(power(board)) == []


def test_a_backlight_without_a_table_of_levels(arm):
    board = arm(vendor.tree(levels=""))
    board.run("""panelctl up tcg104 --detach
                 for level in 5 40 77; do panelctl backlight $level; done; panelctl down""")
    duties = [event.value for event in power(board) if event.wire == "pwm"]
    assert duties == pytest.approx([100, 5, 40, 77, 0], abs=0.5)


def test_what_the_kernel_adds_to_a_board_file_is_no_difference(arm):
    board = arm(vendor.tree())
    board.write("b.toml", "format = 1")
    board.run("panelctl up tcg104 --board b.toml --detach")
    assert board.json("panelctl cycle tcg104 --board b.toml --count 1 --hold 0")["cycles"] == 1


def test_a_forbidden_pwm_frequency_is_not_dimmed_at(arm):
    board = arm(vendor.tree(period_ns=20_000))
    life = "panelctl up tcg104 --detach; panelctl backlight 40; panelctl down"
    log = board.run(life).err
    assert "PWM frequency is 50000 Hz" in log and "Using 100%" in log

    # A file that only repeats the tree changes nothing.
    again = board.run(f"""mkdir -p /etc/panelctl; panelctl probe --init >/etc/panelctl/board.toml
                          {life}""").err
    assert "Using 100%" in again and "BLEN" not in again
    assert [event.value for event in power(board) if event.wire == "pwm"] == [100, 0, 100, 0]


def panel_file(clock, refresh):
    """A small one with no waits on the way down, so that fifty starts are quick."""
    return f"""format = 1
        model = "test"
        power = {{ vdd_off_ms.min = 0, backlight_to_signal_off_ms.min = 0 }}
        [timing]
        clock_mhz.typ = {clock}
        h_active = 160
        h_total.typ = 400
        v_active = 120
        v_total.typ = 250
        refresh_hz = {refresh}"""


def test_the_clock_is_checked_before_the_light(arm):
    """QEMU's controller gives 60 Hz or somewhat less, whatever it is asked."""
    board = arm(vendor.tree(), icount=False)  # So that its frames scatter, as real ones do.
    board.write("fast.toml", panel_file(8, "{ min = 75, max = 85 }"))
    for _ in range(3):
        error = board.run("panelctl up fast.toml --for 0", status=3).err
        assert "allowed: 75 to 85 Hz" in error and "panelctl up fast.toml --clock" in error
    assert set(story(power(board)).split()) == {"signal+", "vdd+", "vdd-", "signal-"}
    assert "FORCED" in board.run("panelctl up fast.toml --for 0 --force").err
    assert "blen+" in story(power(board))

    board.write("sound.toml", panel_file(6, "{ min = 50, max = 70 }"))
    board.clear_trace()
    board.run("""for loop in 1 2; do while :; do :; done & loops="$loops $!"; done
                 for start in $(seq 50); do panelctl up sound.toml --for 0 --pattern black; done
                 kill $loops""", seconds=900)
    assert story(power(board)).count("blen+") == 50


def test_a_kernel_backlight_follows_an_applications_signal(arm):
    """The kernel puts it out by itself, but would light it again with the signal."""
    board = arm(vendor.tree())
    folder = os.environ["VEXPRESS_MODETEST"]
    libraries = f"{folder}/lib/arm-linux-gnueabihf"
    modetest = (f"{libraries}/ld-linux-armhf.so.3 --library-path "
                f"{libraries}:{folder}/usr/lib/arm-linux-gnueabihf {folder}/usr/bin/modetest")
    board.run(f"""
        panelctl up tcg104 --detach --handover --clock 39
        mkfifo keys; connector=$(cat /sys/class/drm/card0-*/connector_id)
        # The first is a modeset under a lit panel.
        for round in 1 2; do
            {modetest} -M pl111 -s $connector:800x600 <>keys >/dev/null &
            until grep -q 'allocated by = ld-linux' /sys/kernel/debug/dri/0/state; do sleep 1; done
            sleep 1; panelctl status | grep -q '^state *on$'
            echo >keys; wait $!
            sleep 2; panelctl status | grep -q '^state *blanked$'
        done
        panelctl down""")
    trace = power(board)
    assert story(trace).count("blen+") == 3
    require_following(trace, losses=0)
