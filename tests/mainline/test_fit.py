"""export --format dtb on every mainline board that has one RGB or LVDS panel."""

import itertools
import re
import subprocess
import tomllib

import libfdt
import pytest

import boards
from blob import Tree

BOARDS = boards.with_one_panel()
REFERENCES = re.compile(r"remote-endpoint|.*-supply|backlight|pwms|(.*-)?gpios?|(.*,)?panel")
SENDS_LVDS = re.compile(r"-ldb|-lvds|lvds-encoder|ptn3460|ps8625|sn65dsi8[34]|tc358764")
SETS_MAPPING = re.compile(r"imx6q-ldb|imx53-ldb|lvds-encoder|ptn3460|ps8625|tc358764")
NEEDS_PANEL_LVDS = re.compile(r"imx8mp-ldb|imx6sx-ldb|,\S*-lvds|sn65dsi8[34]|-tcon|ti,am6\S*-dss")
NUMBERS = re.compile(r"#.*|reg|ranges|interrupts|.*pins|brightness-levels")
UNLISTED = re.compile(r"^\S+: compatible(:\d)?: |\('compatible' was unexpected\)")

# The boards that take no seed panel, with the reason and the tree's own evidence for it.
REFUSED = {
    "gemini-dlink-dir-685": ("only television modes", "faraday,tve200"),
    "omap3-n900": ("serial SDI", "datapairs"),
}


def fit(name, panel, folder, *options):
    return boards.panelctl("export", panel, "--tree", boards.FOLDER / f"{name}.dtb", "--format",
                           "dtb", "-o", folder / "new.dtb", *options)


def the_panel(tree):
    [panel] = boards.linked_panels(tree)
    return panel


def links(tree):
    return {(node.path, getattr(tree.follow(node, "remote-endpoint"), "path", None))
            for node in tree.nodes.values() if "remote-endpoint" in node.values}


def one_way_links(tree):
    return {(a, b) for a, b in links(tree) if (b, a) not in links(tree)}


def dangling(tree):
    found = set()
    for node in tree.nodes.values():
        for key, value in node.values.items():
            if node.path == "/aliases" and value[:-1].decode() not in tree.nodes:
                found.add((node.path, key))
            elif "gpio-hog" in node.values:  # Its gpios has no phandle.
                continue
            elif REFERENCES.fullmatch(key) or re.fullmatch(r"pinctrl-\d+", key):
                cells = node.cells(key)[:None if key.startswith("pinctrl") else 1]
                found |= {(node.path, key) for cell in cells if cell not in tree.phandles}
    return found


def pad_groups(tree):
    return {tree.phandles[cell].path for node in tree.nodes.values() if node.enabled()
            for cell in node.cells("pinctrl-0")}


def powered(tree):
    """The regulators that the kernel has a reason to switch on."""
    return {node.path for node in tree.nodes.values() if "regulator-always-on" in node.values} | {
        regulator.path for node in tree.nodes.values() if node.enabled() for key in node.values
        if key.endswith("-supply") and (regulator := boards.switch(tree, tree.follow(node, key)))}


def supplies_of(tree, *nodes):
    """Their supplies, and the inputs of those."""
    found = [tree.follow(node, key) for node in nodes if node
             for key in node.values if key.endswith("-supply")]
    return found and found + supplies_of(tree, *found)


def unexpected_changes(old, new):
    """Every difference but in the panel, its parts and the few properties of its output."""
    panel = the_panel(old)
    backlight = old.follow(panel, "backlight")
    endpoints = old.remotes(panel)
    outputs = [endpoint.device() for endpoint in endpoints]
    may_go = [panel, backlight, *supplies_of(old, panel, backlight)]
    if "lvds-decoder" in boards.compatibles(outputs[0]):
        may_go.append(outputs[0])
        endpoints += old.remotes(outputs[0])
        outputs = [endpoint.device() for endpoint in endpoints]
    may_change = {}
    for nodes, keys in (
            (endpoints, "remote-endpoint bus-width data-lines"),
            (outputs, "status fsl,data-mapping fsl,data-width interface-pix-fmt"),
            ([output.parent for output in outputs], "status fsl,dual-channel"),
            (may_go, "status regulator-always-on startup-delay-us off-on-delay-us"),
            (old.nodes.values(), "assigned-clocks assigned-clock-parents assigned-clock-rates"),
            ([backlight], "pwms post-pwm-on-delay-ms pwm-off-delay-ms brightness-levels "
                          "default-brightness-level num-interpolated-steps")):
        for node in nodes:
            may_change.setdefault(node, set()).update(keys.split())

    new_panel = the_panel(new)
    changes = [path for path, node in new.nodes.items() if path not in old.nodes
               and new_panel not in node.above()
               and not re.match(r"/(lvds-encoder-tcg\d+|regulator-tcg\d+-rail)", path)]
    for path, node in old.nodes.items():
        if panel in node.above() or path not in new.nodes:
            changes += [] if set(may_go) & set(node.above()) else [path]
            continue
        values = new.nodes[path].values
        for key in node.values.keys() | values.keys():
            before, after = node.values.get(key), values.get(key)
            if not (before == after or key in may_change.get(node, ())
                    or (key == "phandle" and before is None)
                    or (path == "/aliases" and before[:-1].decode() not in new.nodes)
                    or (key.endswith("panel") and new.follow(new.nodes[path], key) is new_panel)):
                changes.append(f"{path}:{key}")
    kept = [path for path, node in old.nodes.items()
            if path in new.nodes and panel not in node.above()]
    assert kept == [path for path in new.nodes if path in set(kept)], "the order has changed"
    assert (old.reserved, old.boot_cpu) == (new.reserved, new.boot_cpu)
    return changes


def judge(old, new, said):
    assert len(new.phandles) == sum("phandle" in node.values for node in new.nodes.values())
    assert one_way_links(new) <= one_way_links(old)
    assert dangling(new) <= dangling(old)
    assert pad_groups(new) >= pad_groups(old)
    assert unexpected_changes(old, new) == []

    panel = the_panel(new)
    output = new.remotes(panel)[0].device()
    assert panel.parent.path == "/" and output.enabled()
    assert "fsl,dual-channel" not in output.parent.values
    binding, old_binding = (each.strings("compatible")[-1] for each in (panel, the_panel(old)))
    if binding == "panel-lvds":
        assert boards.mapping_sent(new, panel) == panel.strings("data-mapping")[0]
        # A driver that the tree did not use is the last resort.
        assert old_binding == binding or NEEDS_PANEL_LVDS.search(" ".join(
            boards.compatibles(device) for device in display_path(new, output)))
    else:
        assert binding == "panel-dpi"
        assert not SENDS_LVDS.search(boards.compatibles(output)) or SETS_MAPPING.search(
            boards.compatibles(output))
    judge_clocks(old, new, output, said)
    return panel


def display_path(tree, output):
    """The output, and the devices that its port 0 leads back to."""
    inputs = [remote.device() for node in output.below() if node.parent.name == "port@0"
              and (remote := tree.follow(node, "remote-endpoint")) and remote.device().enabled()]
    is_bridge = re.search("ldb|lvds|dsi|ptn|ps86|tc358|parallel", boards.compatibles(output))
    return [output] + (display_path(tree, inputs[0]) if inputs and is_bridge
                       and not boards.driver(inputs[0]) else [])


def clocks(tree, node, name):
    cells, found = list(node.cells(name)), []
    while cells:
        provider = tree.phandles.get(cells.pop(0))
        count = provider.cells("#clock-cells")[0] if provider else 0
        found.append(provider and (boards.compatibles(provider).partition(" ")[0], *cells[:count]))
        del cells[:count]
    return found


def assignments(tree):
    """By clock: the node that assigns it, and the parent and the rate that it gives."""
    return {clock: (node.path, parent, rate) for node in tree.nodes.values() if node.enabled()
            for clock, parent, rate in itertools.zip_longest(
                clocks(tree, node, "assigned-clocks"), clocks(tree, node, "assigned-clock-parents"),
                node.cells("assigned-clock-rates")) if clock}


def judge_clocks(old, new, output, said):
    """Each pinned clock that the pixel clock comes from is freed, retuned or named."""
    expected, path = assignments(old), display_path(new, output)
    pll1 = ("fsl,imx8mp-ccm", 20)
    if "fsl,imx6q-ldb" in boards.compatibles(output):
        mux = ("fsl,imx6q-ccm", 33 + output.cells("reg")[0])
        expected[mux] = (assignments(new)[mux][0], ("fsl,imx6q-ccm", 195), None)
    elif "fsl,imx8mp-ldb" in boards.compatibles(output):
        assert assignments(new)[pll1][2] % 280_000_000 == 0
        expected[pll1] = assignments(new)[pll1]
    assert assignments(new) == expected

    pixel_clocks = [clock for device in path for clock, name in zip(
        clocks(new, device, "clocks"), device.strings("clock-names"))
        if re.fullmatch(r"pix|lcd|dclk.*|tcon-ch0|vp\d|sclk_fimd", name)]
    if any("imx8mp-mipi-dsim" in boards.compatibles(device) for device in path):
        pixel_clocks.append(pll1)
    for clock in set(pixel_clocks) & set(expected):
        holder, parent, rate = expected[clock]
        if rate or (parent and "imx8mp-ldb" not in boards.compatibles(output)):
            assert f"{holder} pins a clock" in said


def wired(entry):
    return entry and (entry["line"], entry["active_low"])


def named(line):
    return line and (f"{line['chip']}:{line['offset']}", line["active_low"])


def judge_taken_lines(old, new, wiring, said):
    panel = the_panel(old)
    backlight = old.follow(panel, "backlight")
    lines = [wired(entry) for table in ("power", "backlight") for entry in wiring[table].values()
             if isinstance(entry, dict)]
    held = {named(boards.line(new, node, key))[0] for node in new.nodes.values() if node.enabled()
            for key in ("gpio", "gpios", "enable-gpios")
            if key in node.values and "gpio-hog" not in node.values and new.follow(node, key)}
    assert len({name for name, _ in lines} - held) == len(lines)

    if enable := boards.line(old, panel, "enable-gpios"):
        assert named(enable) in lines
    supply = old.follow(panel, "power-supply")
    switch = boards.switch(old, supply)
    if supply and not new.follow(the_panel(new), "power-supply") is new.nodes.get(supply.path, 0):
        assert wired(wiring["power"]["vdd"]) == named(boards.line(old, switch, "gpio", "gpios"))
    elif supply:
        reason = re.search(rf"supply {re.escape(supply.path)} stays with the kernel: (.*)", said)[1]
        if user := re.fullmatch("it also feeds (.*)", reason):
            assert old.nodes[user[1]].enabled() and user[1] != panel.path
            assert switch in supplies_of(old, old.nodes[user[1]])
        elif "numbers its lines" in reason:
            assert boards.line(old, switch, "gpio", "gpios")["offset"] is None
        else:
            assert not boards.line(old, switch, "gpio", "gpios")
            assert reason == ("it is not switched by a GPIO line" if switch
                              else "it is always on")

    if backlight and backlight.strings("compatible")[0] in ("pwm-backlight", "gpio-backlight"):
        assert backlight.path not in new.nodes or not new.nodes[backlight.path].enabled()
        assert named(boards.backlight_line(old, backlight)) in [*lines, None]
        if pwm := boards.pwm(old, backlight):
            levels = backlight.cells("brightness-levels") or [0]
            assert wiring["backlight"]["pwm"] == f"{pwm['chip']}:{pwm['channel']}"
            assert wiring["backlight"].get("inverted", False) == (
                pwm["inverted"] != (levels[0] > levels[-1]))
    if supply or not any(key.endswith("-supply") for key in panel.values):
        left = {path for path in powered(old) if path in new.nodes and new.nodes[path].enabled()}
        assert left <= powered(new), "the kernel would switch these off"


@pytest.mark.parametrize("name", BOARDS)
def test_a_seed_panel_fits(name, tmp_path):
    old = Tree(boards.FOLDER / f"{name}.dtb")
    output = old.remotes(the_panel(old))[0]
    if name in REFUSED:
        reason, evidence = REFUSED[name]
        result = fit(name, "tcg104", tmp_path)
        assert result.returncode == 2 and reason in result.stderr
        assert evidence in [*output.values, *output.device().strings("compatible")]
        return

    result = fit(name, "tcg104", tmp_path, "--take-lines", tmp_path / "board.toml")
    assert result.returncode == 0, result.stderr
    new = Tree(tmp_path / "new.dtb")
    judge(old, new, result.stderr)
    judge_taken_lines(old, new, tomllib.loads((tmp_path / "board.toml").read_text()), result.stderr)
    checked = boards.panelctl("probe", "tcg104", "--tree", tmp_path / "new.dtb", "--board",
                              tmp_path / "board.toml")
    assert checked.returncode == 0, checked.stdout + checked.stderr

    # The parallel seed panel where it can be, and this time the kernel keeps the lines.
    sends_lvds = re.search(SENDS_LVDS.pattern + "|a83t-tcon", boards.compatibles(output.device()))
    if sends_lvds:
        assert "it sends LVDS" in fit(name, "tcg057", tmp_path).stderr
    result = fit(name, "tcg104" if sends_lvds else "tcg057", tmp_path)
    assert result.returncode == 0, result.stderr
    new = Tree(tmp_path / "new.dtb")
    panel = judge(old, new, result.stderr)
    for key in ("power-supply", "backlight", "enable-gpios"):
        assert the_panel(old).values.get(key) in (None, panel.values.get(key))


def test_nearly_all_boards_are_fitted():
    assert len(BOARDS) >= 207 and len(REFUSED) <= 0.05 * len(BOARDS)


def families():
    """A board for each kind of device that feeds a panel."""
    found = {}
    for name in sorted(set(BOARDS) - set(REFUSED)):
        tree = Tree(boards.FOLDER / f"{name}.dtb")
        output = tree.remotes(the_panel(tree))[0].device()
        kind = boards.compatibles(output).split()[-1]
        found.setdefault(re.sub(r",.*-(?=\w+$)|-r8a.*", ",", kind) if "ldb" not in kind else kind,
                         name)
    return sorted(found.values())


def pruned(blobs, folder):
    """dt-validate takes many seconds for a whole tree. These have only the devices that differ
    between the blobs, and what those may refer to."""
    trees = [Tree(blob) for blob in blobs]
    changed = [node.device() if node.name.startswith("endpoint") else node
               for tree in trees for path, node in tree.nodes.items()
               if any(path not in other.nodes or other.nodes[path].values != node.values
                      for other in trees)]
    kept = set()
    wanted = {each.path for node in changed for each in node.below()}
    while path := next(iter(wanted - kept), None):
        kept.add(path)
        for tree in (tree for tree in trees if path in tree.nodes):
            node = tree.nodes[path]
            wanted |= {each.path for each in node.above()}
            wanted |= {tree.phandles[cell].path for key, value in node.values.items()
                       if len(value) % 4 == 0 and not NUMBERS.fullmatch(key)
                       for cell in node.cells(key) if cell in tree.phandles}
    for number, (blob, tree) in enumerate(zip(blobs, trees)):
        fdt = libfdt.Fdt(blob.read_bytes())
        for node in tree.nodes.values():
            if node.path not in kept and node.parent.path in kept:
                fdt.del_node(fdt.path_offset(node.path))
        (folder / f"{number}.dtb").write_bytes(fdt.as_bytearray())
        yield folder / f"{number}.dtb"


def complaints(*blobs):
    """For each blob: the node and the complaint, as dt-validate has them."""
    result = subprocess.run(["dt-validate", "-s", boards.FOLDER / "schema.json", *blobs],
                            capture_output=True, text=True, check=True)
    said = re.sub(r"\{.*\}", "{}", result.stderr)  # Some quote a whole bus.
    return [set(re.findall(rf"^{re.escape(str(blob))}: (.*)", said, re.MULTILINE))
            for blob in blobs]


@pytest.mark.parametrize("name", families())
def test_dt_validate_finds_nothing_new(name, tmp_path):
    fit(name, "tcg104", tmp_path, "--take-lines", tmp_path / "board.toml")
    taken = (tmp_path / "new.dtb").rename(tmp_path / "taken.dtb")
    assert any(fit(name, panel, tmp_path).returncode == 0 for panel in ("tcg057", "tcg104"))
    # This mistake shows that the panel's binding is applied.
    subprocess.run(["fdtput", taken, the_panel(Tree(taken)).path, "mistake"], check=True)
    before, *after = complaints(*pruned(
        [boards.FOLDER / f"{name}.dtb", taken, tmp_path / "new.dtb"], tmp_path))
    has_regulators = b"regulator-fixed" in (boards.FOLDER / f"{name}.dtb").read_bytes()
    unexpected = [[text for text in found - before if not UNLISTED.search(text)
                   and (has_regulators or "'power-supply' is a required" not in text)]
                  for found in after]
    assert ["'mistake'" in text for text in unexpected[0]] == [True] and unexpected[1] == []
