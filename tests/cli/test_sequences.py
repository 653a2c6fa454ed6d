"""Panels with lists of their own, on the simulated board."""

import json
import re
from xml.etree import ElementTree

import pytest


def trace_of(cli, panel, *options):
    cli("up", panel, "--simulate", "--for", "0", "--trace", "t.json", *options)
    return json.loads((cli.folder / "t.json").read_text())


def story(trace):
    return " ".join(event["sent"][:2] if "sent" in event else
                    event["channel"] + ("+" if event["value"] else "-")
                    for event in trace["events"] if "sent" in event or event["channel"] != "spi")


def test_the_manuals_lists_run_as_its_words_say(cli):
    blocks = (cli.root / "man/panelctl-panel.5.scd").read_text().split("```")
    trace = trace_of(cli, cli.write("example.toml", blocks[1] + blocks[3]))
    assert story(trace) == ("vdd+ avdd+ resx+ 11 B2 signal+ 29 pwm+ blen+ "
                            "blen- pwm- 28 signal- 10 resx- avdd- vdd-")
    assert [(i["label"], round(i["ms"])) for i in trace["intervals"]] == [
        ("t1, vdd on to avdd on", 30), ("t3, avdd on to resx high", 15),
        ("resx high to send 11", 120), ("send 11 to send B2 0C 0C 00 33 33", 120),
        ("send 29 to light on", 33), ("send 28 to signal off", 83), ("send 10 to resx low", 120)]


@pytest.mark.parametrize("panel", ["st7789v", "st7701s", "ls037v7dw01"])
def test_a_shipped_list_says_where_it_is_from_and_cycles(cli, panel):
    assert "from a driver, not a datasheet" in cli("show", panel).stdout
    report = cli.json("cycle", panel, "--simulate", "--count", "2", "--hold", "0")
    assert len(report["intervals"]) >= 4
    assert {rule["name"] for rule in report["unchecked"]} == {"vdd_rise", "vdd_fall", "clock"}


def test_the_diagram_and_the_waveform_have_the_pins_and_the_commands(cli):
    for name in ("t.svg", "t.vcd"):
        cli("up", "st7789v", "--simulate", "--for", "0", "--trace", name)
    texts = {node.text for node in ElementTree.parse(cli.folder / "t.svg").iter()}
    assert {"RESX", "SPI", "11", "36", "+15", "29", "28", "10"} <= texts
    vcd = (cli.folder / "t.vcd").read_text()
    assert re.search(r"wire 1 \w resx", vcd) and "b00010001 " in vcd


def test_what_the_board_does_not_wire_is_named(cli):
    board = cli.write("board.toml", 'format = 1\npower.vdd = "V"')
    assert "wires no [spi]" in cli("check", "st7789v", "--board", board, status=2).stderr
    board.write_text(board.read_text() + '\nspi.device = "spi0.0"')
    assert "resx" in cli.json("check", "st7789v", "--board", board)["unwired"]
    started = cli("up", "st7789v", "--simulate", "--board", board, "--detach", "--json")
    assert re.search("not wired.*resx", started.stderr)
    unchecked = json.loads(started.stdout)["unchecked"]
    assert "resx is not wired" in [rule["reason"] for rule in unchecked]
    assert "resx is not wired" in cli("pin", "resx", "low", status=1).stderr


def test_send_and_pin_keep_the_rules(cli):
    cli("up", "st7789v", "--simulate", "--detach", "--trace", "t.json")
    cli("send", "36 60")
    assert cli.json("pin", "resx", "low")["lines"]["resx"]["on"] is False
    for words in (["send", "3"], ["send", "zz"], ["pin", "vdd", "low"], ["pin", "resx", "on"]):
        cli(*words, status=2)
    cli("off")
    for words in (["send", "29"], ["pin", "resx", "high"]):
        assert "the panel is off" in cli(*words, status=1).stderr
    cli("down")
    assert "blen+ 36 resx- blen-" in story(json.loads((cli.folder / "t.json").read_text()))


def test_a_step_by_hand_is_followed_by_its_wait(cli):
    cli("up", "st7789v", "--simulate", "--detach", "--trace", "t.json")
    for words in ("pin resx low", "pin resx high", "send 11", "send 3660", "down"):
        cli(*words.split())
    events = json.loads((cli.folder / "t.json").read_text())["events"]
    last = {event.get("sent", event["channel"] + "+" * int(event["value"])): event["time_ms"]
            for event in events}
    assert last["11"] - last["resx+"] >= 135 and last["36 60"] - last["11"] >= 135


def test_a_step_by_hand_does_not_cut_into_the_wait_of_another(cli):
    panel = cli.write("slow.toml", (cli.root / "panels/st7789v.toml").read_text().replace(
        '{ low = "resx" },', '{ low = "resx" }, { wait_ms = 3000 },'))
    cli("up", panel, "--simulate", "--detach")
    first = cli.start("pin", "resx", "low")
    while first.poll() is None and cli.json("status")["lines"]["resx"]["on"]:
        pass
    assert "is not over" in cli("pin", "resx", "high", status=1).stderr
    assert first.wait() == 0
    cli("pin", "resx", "high")


def test_up_without_a_panel_needs_a_kernel(cli):
    assert "PANEL is required with --simulate" in cli("up", "--simulate", status=2).stderr
