"""What an earlier release shipped, read or saved still opens, whole."""

import json
import re
import shutil
import time
from pathlib import Path

import pytest

from test_inspect_terminal import PROMPT, Operator

RELEASED = Path(__file__).resolve().parents[1] / "data/released"
SHOWN = json.loads((RELEASED / "show.json").read_text())


def holds(new, old):
    """Whether `new` says all that `old` does. It may have more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("name", SHOWN)
def test_a_panel_file(cli, name):
    shown = cli.json("show", RELEASED / f"{name}.toml")
    assert [key for key in SHOWN[name] if not holds(shown.get(key), SHOWN[name][key])] == []


@pytest.mark.parametrize("panel, board, level, lines", [
    ("tcg057", "raspberry-pi-dpi", 100, {"vdd", "rl", "ud", "blen"}),
    ("tcg104", "imx-lvds", 70, {"vdd", "sellvds", "blen"}),
    ("tcg104", "every-key", 70, {"vdd", "transmitter", "sellvds", "backlight_supply", "blen"}),
])
def test_a_board_file(cli, panel, board, level, lines):
    cli("up", RELEASED / f"{panel}.toml", "--board", RELEASED / f"{board}.toml", "--simulate",
        "--detach", "--trace", "life.vcd")
    assert cli("backlight").stdout == f"{level}\n"
    cli("down")
    wires = re.findall(r"wire 1 . (\w+)", (cli.folder / "life.vcd").read_text())
    assert set(wires) == lines | {"signal"}


def test_the_saved_level_and_the_marks(cli):
    shutil.copytree(RELEASED / "state", cli.folder / "state")
    operator = Operator(cli)
    assert "of lot 4A-12 (marks: 3)" in operator.expect(PROMPT)
    operator.type("\r" * 5)
    verdict = operator.end(0)
    assert verdict["luminance"]["readings"] == [480, 470, 510, 465, 475]
    assert verdict["defects"] == [{"kind": "bright", "x": 400, "y": 300, "color": "red"},
                                  {"kind": "black", "x": 30, "y": 40, "color": "green"},
                                  {"kind": "spot", "x": 100, "y": 200, "diameter_mm": 0.3}]
    # The inspection ran at full brightness, which is not a level that anyone chose.
    assert "backlight 37%" in cli("up", "tcg104", "--simulate", "--for", "0").stdout


def test_the_off_time_record(cli):
    """Its time counts from boot, so that alone is changed: to five seconds ago."""
    record = RELEASED / "off-LCD-VDD-simulated.toml"
    off_at_ms = time.monotonic() * 1000 - 5000
    (cli.runtime / record.name).write_text(
        re.sub(r"\d+\.\d+", f"{off_at_ms:.6f}", record.read_text()))
    assert cli("up", "tcg104", "--simulate", "--detach").stderr == ""
    off_ms = {each["name"]: each["ms"] for each in cli.json("status")["intervals"]}["vdd_off"]
    assert 5000 <= off_ms <= time.monotonic() * 1000 - off_at_ms
