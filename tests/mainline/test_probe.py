"""probe --tree on every mainline board that has a panel."""

import json
import re

import pytest

import boards
from blob import Tree


def path(node):
    return node and node.path


@pytest.mark.parametrize("name", boards.ALL)
def test_probe(name):
    blob = boards.FOLDER / f"{name}.dtb"
    tree = Tree(blob)
    result = boards.panelctl("probe", "--tree", blob, "--json")
    assert (result.returncode, result.stderr) == (0, "")
    found = {panel["node"]: panel for panel in json.loads(result.stdout)["panels"]}

    # A few boards have a panel that the kernel has no driver for.
    assert all(boards.driver(node) or "panel" in node.name for node in map(tree.nodes.get, found))
    for panel in boards.linked_panels(tree):
        said = found[panel.path]
        output = tree.remotes(panel)[0].device()
        supply = tree.follow(panel, "power-supply")
        backlight = tree.follow(panel, "backlight")
        expected = {
            "live": output.enabled(),
            "mapping": boards.mapping_sent(tree, panel),
            "rotation": (panel.cells("rotation") or [None])[0],
            "enable_line": boards.line(tree, panel, "enable-gpios", "enable-gpio"),
            "backlight": path(backlight),
            "backlight_line": boards.backlight_line(tree, backlight),
            "backlight_supply": path(tree.follow(backlight, "power-supply")),
            "pwm": boards.pwm(tree, backlight),
            "levels": backlight and list(backlight.cells("brightness-levels")) or None,
        }
        others = [path(tree.follow(panel, key)) for key in panel.values if key.endswith("-supply")]
        if supply or not others:
            switch = boards.switch(tree, supply)
            expected |= {"supply": path(supply), "supply_switch": path(switch),
                         "supply_line": boards.line(tree, switch, "gpio", "gpios")}
        else:
            assert said["supply"] in others
        assert {key: said[key] for key in expected} == expected

        sources = [tree.nodes[node] for node in said["sources"]]
        assert sources[-1] is output
        assert not any(re.search("camera|csi|sensor", node.name) for node in sources)
        for source, sink in zip(sources, sources[1:]):
            assert source in [remote.device() for remote in tree.remotes(sink)]

        # No tree shows a transmitter that has no node, so an LVDS panel's link may start as RGB.
        connector = boards.driver(panel)["connector"]
        if boards.serial_link(panel) or "panel-lvds" in panel.strings("compatible"):
            assert said["link"] == (boards.serial_link(panel) or "lvds")
        elif connector == "LVDS" and len(sources) > 1:
            assert said["link"] == "lvds" or "parallel-display" in boards.compatibles(output)
        else:
            assert said["link"] in (["parallel"] if connector == "DPI" else ["parallel", "lvds"])
