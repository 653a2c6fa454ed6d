"""A command does what a new user expects of it, and says only what it checked."""

import json

import pytest
from PIL import Image

from test_faults import bare_panel, panel_like

EMPTY_TREE = "/dts-v1/; / { chosen { }; };"


def counts(mode, axis):
    """The front porch, the sync and the back porch."""
    edges = [mode[axis + key] for key in ("display", "sync_start", "sync_end", "total")]
    return [end - start for start, end in zip(edges, edges[1:])]


def test_check_says_that_nothing_limits_the_clock(cli):
    for panel in ("st7789v", "ls037v7dw01"):
        said = cli("check", panel)
        assert "nothing limits the clock" in said.stdout and said.stderr == ""
    checked = cli.json("check", "st7789v", "--clock", "70")
    assert not checked["clock_limited"] and len(checked["warnings"]) == 2
    assert "within its datasheet" in cli("check", "tcg104", "--clock", "30").stdout


def test_and_so_does_probe(cli):
    cli.write("t.dts", EMPTY_TREE)
    cli.write("b.toml", 'format = 1\nspi.device = "spi0.0"')
    probe = ("probe", "st7789v", "--tree", "t.dts", "--board", "b.toml")
    typical, fast = (cli.json(*probe, "--clock", clock)["checks"][0] for clock in (7, 70))
    assert "nothing limits the clock" in typical["message"]
    assert (fast["check"], fast["result"]) == ("mode", "warning")


def test_a_limit_on_one_side_says_nothing_of_the_other(cli):
    path = panel_like(cli, "st7789v", ("{ typ = 7 }", "{ typ = 7, max = 8 }"))
    said = cli("check", path, "--clock", "1")
    assert "gives no minimum" in said.stderr and "within its datasheet" not in said.stdout


@pytest.mark.parametrize("command", [
    "check st7789v", "show st7789v", "render st7789v red -o a.png", "export st7789v -f modeline",
    "up st7789v --simulate --for 0", "cycle st7789v --simulate --count 1 --hold 0", "tune",
    "probe st7789v --tree t.dts --board b.toml"])
def test_a_rate_far_from_typical_gets_a_warning(cli, command):
    cli.write("t.dts", EMPTY_TREE)
    cli.write("b.toml", 'format = 1\nspi.device = "spi0.0"')
    if command == "tune":
        cli("up", "st7789v", "--simulate", "--detach")
    for clock, count in (("7.5", 0), ("70", 1)):
        said = cli(*command.split(), "--clock", clock)
        assert (said.stderr + said.stdout).count("MHz, far from the typical 7 MHz") == count


@pytest.mark.parametrize("command", ["check", "probe --tree t.dts", "up --simulate --for 0"])
def test_all_that_is_wrong_with_the_wiring_is_named_at_once(cli, command):
    cli.write("t.dts", EMPTY_TREE)
    cli.write("b.toml", """format = 1
        power = { vdd = "A", enable = "B" }
        backlight = { blen = "A", supply = "b" }
        straps.nothing = "C"
        lines.resx = "D" """)
    said = cli(*command.split(), "tcg104", "--board", "b.toml", status=2)
    for error in ("are both A", "are both B", 'no strap "nothing"', 'no supply or pin "resx"'):
        assert error in said.stdout + said.stderr


@pytest.mark.parametrize("command", ["check", "probe --tree t.dts", "up --simulate --for 0"])
def test_a_backlight_that_allows_no_duty(cli, command):
    cli.write("t.dts", EMPTY_TREE)
    path = bare_panel(cli, "backlight = { min_on_us = 2000, duty_percent.max = 90 }")
    said = cli(*command.split(), path, status=3)
    assert "allows no duty" in said.stdout + said.stderr


def test_check_names_broken_limits_beside_wiring_errors(cli):
    cli.write("b.toml", 'format = 1\nstraps.nothing = "C"\nbacklight.frequency_hz = 50')
    error = cli("check", "tcg104", "--board", "b.toml", status=2).stderr
    assert "no strap" in error and "PWM frequency is 50 Hz" in error


def test_every_error_of_a_board_file_and_none_that_only_follows(cli):
    cli.write("b.toml", """format = 1
        power.vcc = "A"
        power.vdd = ""
        backlight.blen = { line = 5 }
        backlight.pwm = "p"
        spi = { sck = 1, mosi = "B", cs = "C" }""")
    lines = cli("check", "tcg104", "--board", "b.toml", status=2).stderr.splitlines()
    assert [line.split("b.toml:")[1][0] for line in lines] == ["2", "3", "4", "5", "6"]


def test_every_error_of_a_panel_file(cli):
    path = panel_like(cli, "st7789v", ("clock_mhz", "clok_mhz"), ('"parallel"', '"paralel"'),
                      ('de    = "high"', "de = 1"), ('"9-bit"', '"7-bit"'))
    lines = cli("check", path, status=2).stderr.splitlines()
    for line, key in zip(lines, ("link.type", "link.de", "timing.clok_mhz", "spi.words"),
                         strict=True):
        assert key in line


def test_a_signed_value_is_a_step(cli):
    cli("up", "tcg104", "--simulate", "--detach")
    for porch in (68, 72):
        assert counts(cli.json("tune", "--hfp", "+4")["mode"], "h") == [porch, 64, 128]
    mode = cli.json("tune", "--clock", "-500kHz", "--vbp", "-2")["mode"]
    assert (mode["clock_khz"], counts(mode, "v")) == (39500, [7, 7, 12])
    assert cli.json("show", "tcg104", "--htotal", "+8")["mode"]["htotal"] == 1064
    assert "after a step of -99, -27 is" in cli("tune", "--hfp", "-99", status=2).stderr
    assert "is a step" in cli("show", "tcg104", "--pwm-frequency", "+500", status=2).stderr


@pytest.mark.parametrize("flags, axis, expected", [
    ("--htotal 960", "h", [32, 64, 64]),
    ("--vtotal 619", "v", [4, 7, 8]),
    ("--htotal 860 --clock 33", "h", [10, 30, 20]),
    ("--htotal 1000 --hbp 128", "h", [8, 64, 128]),
    ("--htotal 1100", "h", [108, 64, 128]),
])
def test_porches_without_limits_shrink_in_proportion(cli, flags, axis, expected):
    assert counts(cli.json("show", "tcg104", "--force", *flags.split())["mode"], axis) == expected


@pytest.mark.parametrize("name", ["missing.png", "damaged.png"])
def test_a_bad_splash_does_not_keep_a_product_dark(cli, name):
    cli.write("damaged.png", b"\x89PNG")
    up = ("up", "tcg104", "--simulate", "--for", "0", "--pattern", name, "--fit")
    cli(*up, status=2)
    said = cli(*up, "--handover", "--snapshot", "seen.png")
    assert "is on" in said.stdout and said.stderr.count("warning") == 1 and name in said.stderr
    with Image.open(cli.folder / "seen.png") as image:
        assert image.convert("RGB").getcolors() == [(800 * 600, (0, 0, 0))]


def test_a_daemon_is_found_by_its_panel(cli):
    cli("up", "tcg104", "--simulate", "--detach")
    cli("up", panel_like(cli, "tcg057"), "--simulate", "--detach", "--name", "b", "--vdd", "B")
    for word in ("mine", "./mine.toml", "tcg057qvlga-g00"):
        assert cli.json("status", word)["name"] == "b"
    for command in ("tune", "measure --frames 3", "off", "on", "release", "reclaim"):
        cli(*command.split(), "tcg104")
    assert 'tcg104 as "default"' in cli("down", "tcg121", status=1).stderr
    cli("down", "tcg104")
    assert cli.json("status")["name"] == "b"


def test_send_takes_its_bytes_as_several_words(cli):
    cli("up", "st7789v", "--simulate", "--detach", "--trace", "t.json")
    cli("send", "36", "60")
    cli("send", "0x51", "--json", "0a0b")
    cli("down")
    events = json.loads((cli.folder / "t.json").read_text())["events"]
    assert [event["sent"] for event in events if "sent" in event][-4:-2] == ["36 60", "51 0A 0B"]


def test_backlight_in_a_sequence_means_light(cli):
    path = panel_like(cli, "st7789v", ('"light"', '"backlight"'))
    assert cli.json("show", path)["sequence"] == cli.json("show", "st7789v")["sequence"]


def test_but_beside_light_it_is_still_a_supply(cli):
    path = panel_like(cli, "st7789v", ('{ on = "light" }', '{on = "backlight"}, {on = "light"}'),
                      ('{ off = "light" }', '{off = "light"}, {off = "backlight"}'))
    assert cli.json("up", path, "--simulate", "--for", "0")["lines"]["backlight"]["on"]


def test_a_lit_panel_has_not_powered_down_yet(cli):
    unchecked = cli.json("up", "tcg104", "--simulate", "--for", "0")["unchecked"]
    reasons = {rule["name"]: rule["reason"] for rule in unchecked}
    assert reasons["backlight_to_signal_off"] == "not powered down yet"
    assert reasons["signal_to_vdd_off"] == "not powered down yet"


def test_the_off_time_needs_a_power_up_after_the_power_down(cli):
    cli("up", "tcg104", "--simulate", "--detach")
    reasons = {rule["name"]: rule["reason"] for rule in cli.json("off")["unchecked"]}
    assert reasons["vdd_off"] == "not power-cycled yet"


@pytest.mark.parametrize("name", ["spi", "panel_enable"])
@pytest.mark.parametrize("level", ["high", "low"])
def test_a_strap_may_have_the_name_of_a_signal(cli, name, level):
    strap = f'[straps]\n{name} = {{ {level}_for = ["mirror-x"] }}\n[timing]'
    cli.write("b.toml", f"""format = 1
        power = {{ vdd = "V", enable = "E" }}
        spi.device = "spi0.0"
        straps.{name} = "S" """)
    status = cli.json("up", panel_like(cli, "st7789v", ("[timing]", strap)), "--board", "b.toml",
                      "--simulate", "--for", "0")
    assert {line["line"][0]: line["on"] for line in status["lines"].values()} == {
        "V": True, "E": True, "S": level == "low"}
    assert status["spi"] == "SPI (simulated)"
