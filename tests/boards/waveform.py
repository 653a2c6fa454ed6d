"""The kernel's trace as a logic analyser, and a judge of it that shares nothing with panelctl."""

import re
from dataclasses import dataclass

# The lines of each board's gpio-sim chip, which names them LCD_VDD and so on.
LINES = ("vdd", "blen", "tx", "vin", "sellvds", "rl", "ud", "spare")


@dataclass
class Event:
    ms: float
    wire: str  # One of LINES, "signal", or "pwm".
    value: float  # The level. For "pwm" the share of the period that is high, in percent.
    period_ns: int = 0


def parse(text, chip="gpio-sim", lines=None):
    """Takes debugfs's list of GPIOs followed by the trace. `lines` gives each wire's offset on
    `chip`, if they are not those of LINES."""
    first_line = int(re.search(rf"GPIOs (\d+)-\d+, parent: platform/{chip}", text)[1])
    lines = lines or {wire: offset for offset, wire in enumerate(LINES)}
    names = {first_line + offset: wire for wire, offset in lines.items()}
    events = []
    for seconds, kind, details in re.findall(r" (\d+\.\d+): (\w+): (.*)", text):
        ms = float(seconds) * 1000
        if kind in ("signal_on", "signal_off"):
            events.append(Event(ms, "signal", int(kind == "signal_on")))
        elif details == "clcdclk":
            events.append(Event(ms, "signal", int(kind == "clk_enable")))
        elif kind == "line_freed":
            offset = int(details.rpartition("=")[2])
            events.append(Event(ms, names.get(first_line + offset, "?"), 0))
        elif kind == "pwm_apply":
            state = {key: int(value) for key, value in re.findall(r"(\w+)=(-?\d+)", details)}
            if state.get("err") and state["polarity"]:  # Many drivers refuse the inversed polarity.
                continue
            assert state.get("err", 0) == 0, details
            share = 100 * state["duty_cycle"] / state["period"] if state["enabled"] else 0
            events.append(Event(ms, "pwm", share, state["period"]))
        elif found := re.match(r"(\d+) +(?:set (\d)|in )", details):
            # An open-drain line goes high by becoming an input.
            events.append(Event(ms, names.get(int(found[1]), found[1]), int(found[2] or 1)))
    return events


def edges(events, initial=None):
    """Only the events that change a level."""
    levels = dict(initial or {})
    changes = []
    for event in events:
        if levels.get(event.wire, 0) != event.value:
            changes.append(event)
        levels[event.wire] = event.value
    return changes


def story(events, initial=None):
    """Such as "vdd+ signal+ pwm+ blen+"."""
    return " ".join(event.wire + ("+" if event.value else "-") for event in edges(events, initial))


# In milliseconds, typed from the datasheets: VDD's rise and then the wait for the signal; signal
# to light; light off to signal off; VDD's fall and then its off time.
KYOCERA = {"rise": 10, "to_light": 200, "from_light": 200, "off": 1000}
DELAYS = {"tcg104": KYOCERA, "tcg121": KYOCERA, "tcg057": KYOCERA,
          "doh274": {"rise": 10, "to_light": 200, "from_light": 200, "off": 1200}}
LIGHT = ("vin", "pwm", "blen")
STRAPS = ("sellvds", "rl", "ud")


def faults(events, panel, initial=None):
    """Every breach of the order or of a minimum delay. Emulation runs late, so not of a maximum."""
    delays = DELAYS[panel]
    level = dict(initial or {})
    since = {}
    found = []

    def require(event, wire, on, for_ms=0):
        held = event.ms - since.get(wire, float("-inf"))
        if bool(level.get(wire)) != on or held < for_ms:
            found.append(f"{event} with {wire} at {level.get(wire, 0)} for {held:.1f} ms")

    for event in edges(events, initial):
        if event.wire == "vdd" and event.value:
            require(event, "vdd", False, delays["off"])
            require(event, "signal", False)
        elif event.wire == "vdd":
            for wire in ("signal", *LIGHT, *STRAPS):
                require(event, wire, False)
        elif event.wire == "tx":
            require(event, "vdd", False)
        elif event.wire in ("signal", *STRAPS) and event.value:
            require(event, "vdd", True, delays["rise"])
        elif event.wire == "signal":
            for wire in LIGHT:
                require(event, wire, False, delays["from_light"])
        elif event.wire in LIGHT and event.value:
            require(event, "signal", True, delays["to_light"])
        level[event.wire] = event.value
        since[event.wire] = event.ms
    return found + [f"{wire} was left on" for wire, value in level.items() if value]
