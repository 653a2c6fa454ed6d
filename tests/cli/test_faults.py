"""Faults that users have met, each tried on every command that could have it."""

import json
import os
import pty
import re
import signal
import time
from xml.etree import ElementTree

import pytest

MODELINE = 'Modeline "m" 40 800 840 968 1056 600 601 605 628\n'


def panel_like(cli, name, *changes):
    text = (cli.root / f"panels/{name}.toml").read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return cli.write("mine.toml", text)


def bare_panel(cli, extra):
    return cli.write("mine.toml", f"""format = 1
        model = "bare"
        {extra}
        [timing]
        clock_mhz = 9
        h_active = 480
        h_total = 525
        v_active = 272
        v_total = 286""")


@pytest.mark.parametrize("link", [None, os.link, os.symlink], ids=["same", "hard", "symbolic"])
@pytest.mark.parametrize("source, command", [
    ("mode.txt", "import mode.txt -o OUT"),
    ("mine.toml", "export mine.toml --format modeline -o OUT"),
    ("board.toml", "export tcg104 --board board.toml --format dts -o OUT"),
    ("mine.toml", "render mine.toml card -o OUT"),
    ("a.png", "render tcg104 a.png -o OUT"),
    ("a.png", "up tcg104 --simulate --for 0 --pattern a.png --snapshot OUT"),
    ("b.json", "up tcg104 --simulate --for 0 --board b.json --trace OUT"),
    ("dots.csv", "inspect tcg104 --defects dots.csv --report OUT"),
])
def test_no_output_replaces_an_input(cli, source, command, link):
    panel_like(cli, "tcg104")
    cli.write("mode.txt", MODELINE)
    for name in ("board.toml", "b.json"):
        cli.write(name, "format = 1\n")
    cli.write("dots.csv", (cli.root / "tests/data/defects/accepted.csv").read_text())
    cli("render", "tcg057", "red", "-o", "a.png")
    output = f"./{source}"
    if link:
        output = f"other-{source}"
        link(cli.folder / source, cli.folder / output)
    before = (cli.folder / source).read_bytes()
    assert "would overwrite" in cli(*command.replace("OUT", output).split(), status=2).stderr
    assert (cli.folder / source).read_bytes() == before


def test_nor_one_that_comes_as_standard_input(cli):
    with cli.write("mode.txt", MODELINE).open() as source:
        cli("import", "-", "-o", "mode.txt", stdin=source, status=2)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can make a file of another user's")
def test_a_file_that_root_replaces_stays_its_owners(cli):
    path = panel_like(cli, "tcg104")
    os.chown(path, 1234, 5678)
    path.chmod(0o640)
    cli("up", path, "--simulate", "--detach")
    cli("tune", "--clock", "41", "--save", path)
    kept = path.stat()
    assert (kept.st_uid, kept.st_gid, kept.st_mode & 0o777) == (1234, 5678, 0o640)
    assert cli.json("show", path)["mode"]["clock_khz"] == 41000


def test_tune_patches_the_panel_file_as_it_is_on_disk(cli):
    path = panel_like(cli, "tcg104")
    cli("up", "mine.toml", "--simulate", "--detach")
    path.write_text(path.read_text() + "# edited while it ran\n")
    cli("tune", "--clock", "41", "--save", "./mine.toml")
    assert "# edited while it ran" in path.read_text()
    assert cli.json("show", path)["mode"]["clock_khz"] == 41000

    path.write_text("half an edit [")
    cli("tune", "--save", path, status=2)
    assert path.read_text() == "half an edit ["


@pytest.mark.parametrize("waits, board_key", [
    ("power.vdd_to_signal_ms = { min = 45, max = 50 }", "vdd_rise_ms"),
    ("power.vdd_off_ms = { min = 500, max = 505 }", "vdd_fall_ms"),
    ("""sequence.up = [{ on = "vdd" }, { wait_ms.max = 5 }, { on = "signal" }, { on = "light" }]
        sequence.down = [{ off = "light" }, { off = "signal" }, { off = "vdd" }]""", "vdd_rise_ms"),
])
def test_a_wait_that_a_ramp_leaves_no_room_for(cli, waits, board_key):
    path = bare_panel(cli, waits)
    for command in (["check"], ["show"], ["up", "--simulate", "--for", "0"]):
        assert f"power.{board_key} in the board file" in cli(*command, path, status=3).stderr
    board = cli.write("board.toml", f"format = 1\npower.{board_key} = 2")
    cli("check", path, "--board", board)


def test_bits_that_the_mapping_contradicts(cli):
    path = bare_panel(cli, 'link = { bits = 6, mappings = ["vesa-24"] }')
    shown = cli("show", path)
    assert "mine.toml:3: link.bits is 6, but vesa-24 carries 8" in shown.stderr
    assert "24-bit LVDS" in shown.stdout
    assert ".bpc = 8" in cli("export", path, "--format", "panel-simple").stdout


@pytest.mark.parametrize("ramp", ["vdd_rise_ms", "vdd_fall_ms"])
def test_a_measured_ramp_beats_an_assumed_limit_but_not_a_stated_one(cli, ramp):
    board = cli.write("board.toml", f"format = 1\npower.{ramp} = 15")
    cli("check", bare_panel(cli, ""), "--board", board)
    cli("check", bare_panel(cli, f"power.{ramp}.max = 10"), "--board", board, status=3)


def test_a_borrowed_daemon_refuses_what_it_does_not_run(cli):
    cli("up", "tcg121", "--simulate", "--detach")
    edited = panel_like(cli, "tcg121", ("min = 1000", "min = 2000"))
    board = cli.write("board.toml", "format = 1\nbacklight.inverted = true")
    for words in (["tcg121", "--clock", "41"], ["tcg121", "--vdd", "OTHER"], [edited],
                  ["tcg121", "--pwm-frequency", "500"], ["tcg121", "--board", board]):
        assert "the running daemon" in cli("cycle", *words, status=1).stderr
    cli("cycle", "tcg121", "--clock", "40", "--vdd", "LCD_VDD", "--count", "1", "--hold", "0")


@pytest.mark.parametrize("name, section, old, new", [
    ("tcg104", "link", 'hsync    = "low"', 'hsync = "high"'),
    ("tcg104", "power", "min = 0.1, max = 10", "max = 40"),
    ("tcg104", "backlight", "min_on_us", "# min_on_us"),
    ("tcg104", "straps", "high_for", "low_for"),
    ("st7789v", "spi", "mode   = 0", "mode = 3"),
    ("st7789v", "sequence", "0B 1B 28", "0B 1B 29"),
])
def test_nor_a_panel_file_that_was_edited_while_it_ran(cli, name, section, old, new):
    cli("up", panel_like(cli, name), "--simulate", "--detach")
    refused = cli("cycle", panel_like(cli, name, (old, new)), status=1)
    assert f"another [{section}]" in refused.stderr
    only_moved = panel_like(cli, name, ("[timing]", "# A remark.\n[timing]"))
    cli("cycle", only_moved, "--count", "1", "--hold", "0")


@pytest.mark.parametrize("old, new, key", [
    ("inverted = true", "inverted = false", "backlight.inverted"),
    ("power.vdd_rise_ms = 1", "", "power.vdd_rise_ms"),
    ('"B"', '{ line = "B", open_drain = true }', "backlight.blen.open_drain"),
])
def test_nor_a_board_file(cli, old, new, key):
    text = """format = 1
        power.vdd_rise_ms = 1
        backlight = { blen = "B", pwm = "p:0", inverted = true }"""
    cli("up", "tcg104", "--simulate", "--detach", "--board", cli.write("b.toml", text))
    edited = cli.write("edited.toml", text.replace(old, new))
    assert key in cli("cycle", "tcg104", "--board", edited, status=1).stderr
    cli("cycle", "tcg104", "--board", "b.toml", "--count", "1", "--hold", "0")


@pytest.mark.parametrize("allowed, chosen", [("min = 10000, typ = 20000, max = 25000", 20000),
                                             ("min = 5000", 5000), ("max = 300", 300),
                                             ("min = 200, typ = 400, max = 2000", 1000)])
def test_the_default_pwm_frequency_is_one_that_the_panel_takes(cli, allowed, chosen):
    path = bare_panel(cli, f"backlight.pwm_hz = {{ {allowed} }}")
    assert cli.json("up", path, "--simulate", "--for", "0")["pwm_hz"] == chosen


@pytest.mark.parametrize("words, idle", [
    ("probe --clock 40", ["--clock"]),
    ("probe --init --vdd LCD_VDD", ["--vdd"]),
    ("pattern --list red", ['"red"']),
    ("import m.txt --list --select 1 -o new.toml", ["--output", "--select"]),
    ("export tcg104 -f modeline --endpoint out --vdd-gpio gpio1:5", ["--endpoint", "--vdd-gpio"]),
    ("export tcg104 -f dts --endpoint out --vdd-gpio gpio1:5", []),
    ("render tcg104 card -o x.png --fit", ["--fit"]),
    ("up tcg104 --simulate --for 0 --fit", ["--fit"]),
    ("up tcg104 --simulate --for 0 --name x --force --refresh 61", []),
    ("inspect tcg104 --defects d.csv --restart --simulate", ["--restart", "--simulate"]),
])
def test_a_flag_without_effect_is_named(cli, words, idle):
    cli.write("m.txt", MODELINE)
    cli.write("d.csv", "kind,x,y\n")
    said = cli(*words.split()).stderr
    assert sorted(re.findall(r"warning: (\S+) has no effect here", said)) == idle


@pytest.mark.parametrize("stated, count", [("", 0), ("frequency_hz = 200", 1)])
def test_probe_passes_no_duty_at_a_frequency_that_it_guessed(cli, stated, count):
    cli.write("b.toml", f'format = 1\n[backlight]\ndevice = "lamp"\n{stated}')
    cli.write("t.dts", "/dts-v1/; / { chosen { }; };")
    said = cli("probe", "tcg104", "--board", "b.toml", "--tree", "t.dts").stdout
    assert said.count("the duty may be") == count


def test_clients_give_up_on_a_stopped_daemon(cli):
    pid = cli.json("up", "tcg104", "--simulate", "--detach")["pid"]
    os.kill(pid, signal.SIGSTOP)
    try:
        clients = [cli.start(*words.split()) for words in
                   ("status", "status --watch", "backlight 5", "pattern red", "measure", "tune")]
        for client in clients:
            error = client.communicate(timeout=50)[1]
            assert f"(pid {pid}) does not answer: it is stopped" in error
            assert client.returncode == 1
    finally:
        os.kill(pid, signal.SIGCONT)


def test_but_not_on_a_long_sequence(cli):
    cli("up", bare_panel(cli, "power.vdd_off_ms.min = 5000"), "--simulate", "--detach")
    cli("off")
    assert cli.json("on")["state"] == "on"


def test_tune_by_keys_fails_once_its_daemon_has_gone(cli):
    cli("up", "tcg104", "--simulate", "--detach")
    master, slave = pty.openpty()
    tuner = cli.start("tune", stdin=slave, stdout=slave)
    os.read(master, 1)
    cli("down")
    os.write(master, b"q")
    assert tuner.wait(30) == 1


def test_tune_in_a_terminal_saves_at_once(cli):
    cli("up", "tcg104", "--simulate", "--detach")
    _, slave = pty.openpty()
    assert cli.start("tune", "--save", "out.toml", stdin=slave, stdout=slave).wait(30) == 0
    cli("check", "out.toml")


@pytest.mark.parametrize("words", ["up --bogus --json", "--json bogus", "show --json",
                                   "up tcg104 --json --for"])
def test_a_bad_command_line_is_json_too(cli, words):
    reply = json.loads(cli(*words.split(), status=2).stdout)
    assert reply["exit"] == 2 and reply["error"]


def test_a_clock_alone_keeps_the_refresh_rate_before_the_blanking(cli):
    mode = cli.json("check", "tcg104", "--clock", "48")["mode"]
    assert (mode["htotal"], mode["vtotal"], mode["refresh_hz"]) == (1250, 640, 60)


@pytest.mark.parametrize("key", ["power.avdd", "power.vgh", "power.vdd2", "backlight.frequency_khz",
                                 "power.vdd_rise_us", "power.vdd_rise_frames"])
def test_no_suggestion_changes_the_meaning(cli, key):
    board = cli.write("board.toml", f"format = 1\n{key} = 5")
    assert "Did you mean" not in cli("show", "tcg104", "--board", board, status=2).stderr


@pytest.mark.parametrize("words", ["backlight 5 --fade 25h", "pattern --cycle 25h",
                                   "check tcg104 --clock 40000MHz"])
def test_a_unit_that_was_given_is_not_second_guessed(cli, words):
    assert "write" not in cli(*words.split(), status=2).stderr


def test_the_nearest_refresh_rate_that_works_is_named(cli):
    for asked, named in (("70", "highest refresh rate.* is 68.3 Hz"), ("40", "lowest.* is 50 Hz")):
        assert re.search(named, cli("check", "tcg104", "--refresh", asked, status=3).stderr)
    cli("check", "tcg104", "--refresh", "68.3")
    cli("check", "tcg104", "--refresh", "68.4", status=3)


def test_a_back_porch_that_includes_the_sync_is_named(cli):
    path = bare_panel(cli, "")
    path.write_text(path.read_text() + "\nh_front_porch = 2\nh_sync = 41\nh_back_porch = 43")
    assert "give that as h_start" in cli("check", path, status=2).stderr


def test_the_timing_diagram_shows_a_fade(cli):
    cli("up", "tcg104", "--simulate", "--detach", "--brightness", "80", "--trace", "t.svg")
    cli("backlight", "20", "--fade", "200ms")
    while cli("backlight").stdout != "20\n":
        time.sleep(0.05)
    cli("down")
    texts = [node.text or "" for node in ElementTree.parse(cli.folder / "t.svg").iter()]
    assert [text for text in texts if text.endswith("%")] == ["80%", "20%"]
