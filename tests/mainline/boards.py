"""The mainline boards, and their panels as the kernel's own drivers know them."""

import json
import os
import subprocess
from pathlib import Path

from blob import Tree

FOLDER = Path(os.environ["MAINLINE"])
DRIVERS = json.loads((FOLDER / "panels.json").read_text())
ALL = sorted(blob.stem for blob in FOLDER.glob("*.dtb"))


def panelctl(*words):
    return subprocess.run([os.environ["PANELCTL"], *map(str, words)], capture_output=True,
                          text=True, env={**os.environ, "PANELCTL_CONFIG_DIR": os.devnull})


def driver(node):
    return next((DRIVERS[name] for name in node.strings("compatible") if name in DRIVERS), None)


def compatibles(node):
    """An LVDS channel has its parent's."""
    return " ".join(node.strings("compatible") or node.parent.strings("compatible"))


def linked_panels(tree):
    return [node for node in tree.nodes.values()
            if driver(node) and node.enabled() and tree.remotes(node)]


def serial_link(panel):
    """Whether the panel is on DSI or eDP, by its driver and its bus."""
    if driver(panel)["driver"] in ("panel-edp", "panel-samsung-atna33xc20"):
        return "edp"
    bus = panel.parent.name + " ".join(panel.parent.strings("compatible"))
    return "dsi" if "dsi" in bus or driver(panel)["dsi_only"] else None


def with_one_panel():
    """Those whose only panel is RGB or LVDS."""
    panels = {name: linked_panels(Tree(FOLDER / f"{name}.dtb")) for name in ALL}
    return [name for name, found in panels.items() if len(found) == 1 and not serial_link(found[0])]


def line(tree, node, *names):
    """The first of those GPIO properties that the node has, as probe's JSON would give it."""
    name = next((name for name in names if node and name in node.values), None)
    if not name:
        return None
    chip = tree.follow(node, name)
    *place, flags = node.cells(name)[1:1 + chip.cells("#gpio-cells")[0]]
    offset = place[0]
    if len(place) > 1:
        offset = place[0] * 32 + place[1] if "allwinner" in compatibles(chip) else None
    low = flags & 1
    if "regulator-fixed" in node.strings("compatible"):  # As in gpiolib-of.c.
        low = "enable-active-high" not in node.values
    return {"chip": chip.path, "offset": offset,
            "active_low": bool(low), "open_drain": flags & 6 == 6}


def switch(tree, regulator):
    """The regulator that switches this one, itself included. None if it is always on."""
    while regulator and "regulator-always-on" not in regulator.values:
        if ("regulator-fixed" not in regulator.strings("compatible")
                or line(tree, regulator, "gpio", "gpios")):
            return regulator
        regulator = tree.follow(regulator, "vin-supply")
    return None


def backlight_line(tree, backlight):
    return line(tree, backlight, "enable-gpios", "gpios")


def pwm(tree, backlight):
    if not backlight or "pwms" not in backlight.values:
        return None
    chip = tree.follow(backlight, "pwms")
    channel, period, flags = (*backlight.cells("pwms")[1:1 + chip.cells("#pwm-cells")[0]], 0, 0)[:3]
    return {"chip": chip.path, "channel": channel, "period_ns": period, "inverted": bool(flags & 1)}


def mapping_sent(tree, panel):
    output = tree.remotes(panel)[0].device()
    if "fsl,data-mapping" in output.values:  # As in imx-ldb.c.
        return {("spwg", 18): "jeida-18", ("spwg", 24): "vesa-24", ("jeida", 24): "jeida-24"}[
            output.strings("fsl,data-mapping")[0], output.cells("fsl,data-width")[0]]
    return (panel.strings("data-mapping") or [None])[0]
