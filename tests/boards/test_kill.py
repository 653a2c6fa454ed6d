"""Whenever the daemon dies, the kernel still sees the datasheet's power-down."""

import random

from waveform import faults, story

# wait_for LINE LEVEL, by the chip's own view of the line.
PRELUDE = """
wait_for() {
    until read -r level </sys/devices/platform/gpio-sim.0/gpiochip0/sim_gpio$1/value &&
          [ $level = $2 ]; do usleep 1000; done
}
panelctl up tcg057 --brightness 100 &
daemon=$!
wait_for 0 1
"""
# What happens before the kill, and how long it then goes on for, in milliseconds.
PHASES = {
    "power-up": ("", 200),
    "lit": ("wait_for 1 1", 100),
    "mid-fade": ("wait_for 1 1; panelctl backlight 30 --fade 2s", 400),
    "power-down": ("wait_for 1 1; kill $daemon; wait_for 1 0", 190),
}
AFTERMATH = """
wait $daemon || true
while pidof panel-guard >/dev/null; do usleep 10000; done
grep -q off_at /run/panelctl/off-*.toml
"""


def test_sigkill_at_thirty_moments(pc):
    moments = random.Random(30)
    phases = list(PHASES.values())
    rescued = 0
    for count in range(30):
        before, most_ms = phases[count % len(phases)]
        delay = 0 if count < len(phases) else moments.randrange(most_ms * 1000)
        log = pc.run(f"{PRELUDE}\n{before}\nusleep {delay}\nkill -9 $daemon || true{AFTERMATH}").err
        rescued += "its guard has powered the panel down" in log

    trace = pc.trace()
    assert faults(trace, "tcg057") == []
    assert story(trace).count("vdd+") == 30
    assert story(trace).count("blen+") < 30, "no kill fell within a power-up"
    assert rescued >= 23  # A kill may come too late for a power-down, but never for the rest.


def test_a_crash_while_the_display_is_released(pc):
    pc.run(f"{PRELUDE}\npanelctl on; panelctl release; kill -SEGV $daemon{AFTERMATH}")
    assert faults(pc.trace(), "tcg057") == []


def test_the_daemon_powers_down_if_its_guard_dies(pc):
    error = pc.run(f"{PRELUDE}\nwait_for 1 1; killall -9 panel-guard; wait $daemon", status=1).err
    assert "the guard process has died" in error
    assert faults(pc.trace(), "tcg057") == []


def test_killing_both_is_a_breach_that_the_trace_shows(pc):
    pc.run(f"""{PRELUDE}
        wait_for 1 1; killall -STOP panel-guard; kill -9 $daemon; killall -9 panel-guard
        while pidof panelctl panel-guard >/dev/null; do usleep 10000; done""")
    assert faults(pc.trace(), "tcg057") != []
    assert "found on" in pc.run("panelctl up tcg057 --for 0").err
