"""list, show and check, and what every command shares."""

import os
import subprocess

import pytest


@pytest.fixture
def tcg104(cli):
    return (cli.root / "panels/tcg104.toml").read_text()


def test_list_has_the_shipped_panels_and_the_users(cli, tcg104):
    cli.write("etc/panels/Mine.toml", tcg104.replace("AN40", "X"))
    cli.write("etc/panels/tcg121.toml", tcg104.replace("AN40", "OVERRIDE"))
    cli.write("etc/panels/broken.toml", "format = 1\nmodel = 5")
    models = {panel["name"]: panel["model"] for panel in cli.json("list")}
    assert list(models) == ["doh274", "ls037v7dw01", "Mine", "st7701s", "st7789v", "tcg057",
                            "tcg104", "tcg121"]
    assert models["tcg121"].endswith("OVERRIDE")
    assert "broken.toml:2" in cli("list").stderr


def test_show_gives_the_mode(cli):
    assert cli.json("show", "tcg104svlepvnn-an40")["mode"] == {
        "clock_khz": 40000, "hdisplay": 800, "hsync_start": 864, "hsync_end": 928, "htotal": 1056,
        "vdisplay": 600, "vsync_start": 607, "vsync_end": 614, "vtotal": 628,
        "refresh_hz": 60.317, "hsync": "-", "vsync": "-"}


def test_show_sets_each_value_beside_its_range(cli):
    board = cli.write("board.toml", 'format = 1\ndisplay.mapping = "jeida-24"')
    lines = [" ".join(line.split()) for line in
             cli("show", "tcg104", "--pwm-frequency", "2kHz", "--board", board).stdout.splitlines()]
    for expected in ("800x600, 40 MHz, 1056x628, 60.317 Hz", "clock 40 MHz 30 to 48",
                     "t5 signal to backlight at least 200 ms", "VDD fall at most 10 ms assumed",
                     "duty 10 to 99.8%, or 100%", "SELLVDS high high for jeida-24, jeida-18"):
        assert expected in lines


@pytest.mark.parametrize("command", [["check"], ["show"], ["up", "--simulate"]])
def test_a_48_mhz_typical_clock_breaks_two_limits(cli, tcg104, command):
    path = cli.write("fast.toml", tcg104.replace("typ = 40,", "typ = 48,"))
    error = cli(*command, path, status=3).stderr
    assert "line time is 22 us" in error and "refresh rate is 72.38 Hz" in error
    assert list(cli.runtime.iterdir()) == []


def test_force_passes_a_limit_loudly(cli):
    words = ("up", "tcg104", "--simulate", "--for", "0", "--pwm-frequency", "100")
    assert "PWM frequency is 100 Hz" in cli(*words, status=3).stderr
    assert "FORCED" in cli(*words, "--force").stderr


def test_a_clock_alone_gets_legal_blanking(cli):
    shown = cli.json("show", "tcg104", "--clock", "48")
    assert (shown["mode"]["clock_khz"], shown["violations"]) == (48000, [])


@pytest.mark.parametrize("save", [
    lambda text: text.encode("utf-16"),
    lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: ("# 25 °C\n" + text).encode("cp1252"),
    lambda text: text.replace(" = ", "\u00a0=\u00a0").replace('"lvds"', "“lvds”").encode(),
    lambda text: text.upper().encode(),
])
def test_a_panel_file_as_people_save_it(cli, tcg104, save):
    shown, clean = cli.json("show", cli.write("x.toml", save(tcg104))), cli.json("show", "tcg104")
    for key in ("mode", "checks", "power", "backlight", "straps", "link"):
        assert shown[key] == clean[key]


@pytest.mark.parametrize("words, expected", [
    ([], "no command"),
    (["shwo"], 'Did you mean "show"?'),
    (["show"], "PANEL is required"),
    (["show", "tcg104", "--clok", "4"], 'Did you mean "--clock"?'),
    (["show", "tcg104", "--clock", "40000000"], "It looks like Hz"),
    (["show", "missing.toml"], "cannot read missing.toml"),
    (["check", "/dev/zero"], "larger than the limit"),
    (["up", "tcg104", "--simulate", "--for", "5"], "with a unit"),
    (["up", "tcg104", "--simulate", "--trace", "t.txt"], ".vcd, .svg or .json"),
    (["up", "tcg104", "--simulate", "--snapshot", "no/such.png"], "cannot write no/such.png"),
    (["up", "tcg104", "--simulate", "--name", "../x"], "--name"),
    (["backlight", "bright"], "is not a level"),
])
def test_a_bad_command_line_exits_2_before_anything_starts(cli, words, expected):
    assert expected in cli(*words, status=2).stderr
    assert list(cli.runtime.iterdir()) == []


def test_a_file_built_to_swell_is_refused_within_256_mb(cli):
    swollen = cli.write("x.toml", "format = 1\n" + "k" * 400_000 + " = [" + "1," * 300_000 + "]")
    assert "x.toml:2: unknown key" in cli("check", swollen, status=2, **cli.memory_cap()).stderr


def test_an_error_is_json_too(cli):
    assert cli.json("show", "nothing", status=2)["exit"] == 2


def test_output_that_cannot_be_written_is_an_error(cli):
    options = {"capture_output": False, "stderr": subprocess.PIPE, "status": 1}
    with open("/dev/full", "w") as full:
        assert "standard output" in cli("show", "tcg104", stdout=full, **options).stderr
    assert "standard output" in cli("list", preexec_fn=lambda: os.close(1), **options).stderr
