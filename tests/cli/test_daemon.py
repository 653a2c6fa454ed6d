"""The daemon on the simulated board."""

import json
import os
import signal
import socket
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

UP = ("up", "tcg104", "--simulate")
PLAIN = "vdd+ signal+ pwm+ blen+ blen- pwm- signal- vdd-"


def story(path):
    events = json.loads(path.read_text())["events"]
    return " ".join(event["channel"] + ("+" if event["value"] else "-") for event in events)


def start_lit(cli, *options, **more):
    daemon = cli.start(*UP, *options, **more)
    assert "is on" in daemon.stdout.readline()
    return daemon


def pixels(path):
    with Image.open(path) as image:
        return image.convert("RGB").tobytes()


def test_a_run_leaves_the_picture_and_the_sequence(cli):
    cli(*UP, "--for", "100ms", "--snapshot", "seen.png", "--trace", "trace.json")
    cli("render", "tcg104", "card", "-o", "card.png")
    assert pixels(cli.folder / "seen.png") == pixels(cli.folder / "card.png")
    assert story(cli.folder / "trace.json") == PLAIN
    intervals = json.loads((cli.folder / "trace.json").read_text())["intervals"]
    assert {interval["name"]: interval["ms"] for interval in intervals} == {
        "vdd_to_signal": 10, "signal_to_backlight": 200, "backlight_to_signal_off": 200,
        "signal_to_vdd_off": 0}


def test_the_models_name_stays_text_in_the_diagram_and_the_waveform(cli):
    model = "<b>&$end ]]>"
    text = (cli.root / "panels/tcg057.toml").read_text().replace("TCG057QVLGA-G00", model)
    cli.write("odd.toml", text)
    for name in ("t.svg", "t.vcd"):
        cli("up", "odd.toml", "--simulate", "--for", "0", "--trace", name, "--vdd", name[2:],
            "--blen", "B")
    texts = [node.text for node in ElementTree.parse(cli.folder / "t.svg").iter()]
    assert {model + ", simulated", "200.0 ms", "at least 200 ms"} <= set(texts)
    vcd = (cli.folder / "t.vcd").read_text()
    assert vcd.splitlines()[1].count("$end") == 1
    assert "$var wire 1 A vdd $end" in vcd and "#1000\n1A\n#11000\n1B\n" in vcd


def test_the_off_time_holds_across_runs(cli):
    cli(*UP, "--for", "0")
    first = cli.json(*UP, "--for", "0")["intervals"][0]
    assert first["name"] == "vdd_off" and first["ms"] >= 1000


def test_commands_reach_the_daemon(cli):
    pid = cli.json(*UP, "--detach", "--brightness", "70", "--trace", "trace.json")["pid"]
    assert f'tcg104 as "default" (pid {pid})' in cli(*UP, status=1).stderr
    assert cli("backlight").stdout == "70\n"
    assert "Using 5%" in cli("backlight", "set", "1%").stderr
    cli("backlight", "+7.5%")
    assert cli("backlight", "get").stdout == "12.5\n"
    cli("backlight", "50", "--perceptual")
    assert cli("backlight").stdout == "18.419\n"
    assert cli("backlight", "--perceptual").stdout == "50\n"

    assert cli.json("pattern", "#FF8000")["pattern"] == "#ff8000"
    assert cli.json("off")["lines"]["vdd"]["on"] is False
    assert cli.json("on")["duty_percent"] == 18.419
    assert cli.json("release")["released"] is True
    assert "reclaim" in cli("pattern", "red", status=1).stderr
    assert cli.json("reclaim")["released"] is False
    assert "t5, signal to backlight" in cli("status").stdout
    assert cli.json("down")["state"] == "off"
    assert story(cli.folder / "trace.json").endswith(PLAIN)
    assert "no daemon is running" in cli("status", status=1).stderr


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_a_stop_signal_powers_down_in_order(cli, stop):
    daemon = start_lit(cli, "--trace", "trace.json")
    daemon.send_signal(stop)
    assert daemon.wait(30) == 0
    assert story(cli.folder / "trace.json") == PLAIN


def test_after_a_kill_the_next_run_finds_the_level_and_the_off_time(cli):
    daemon = start_lit(cli, start_new_session=True)
    cli("backlight", "33")
    os.killpg(daemon.pid, signal.SIGKILL)
    assert "its guard has powered the panel down" in daemon.communicate(timeout=30)[1]
    status = cli.json(*UP, "--for", "0")
    assert status["brightness"] == 33 and status["intervals"][0]["ms"] >= 1000


def test_the_last_level_is_saved_once_and_returns_lit(cli):
    start_lit(cli)
    for level in ("80", "60", "40", "off"):
        cli("backlight", level, "--fade", "50ms")
    cli("down")
    assert cli.json(*UP, "--for", "0")["brightness"] == 40
    saved = cli.folder / "state/default.simulated.level"
    inode = saved.stat().st_ino
    cli(*UP, "--for", "0", "--vdd", "OTHER", "--pwm", "a:0")
    assert saved.stat().st_ino == inode

    saved.write_bytes(b"\xff\0\0")
    assert "damaged" in cli(*UP, "--for", "0", "--vdd", "THIRD").stderr


def test_a_picture_reaches_the_panel_and_a_damaged_one_does_not(cli):
    start_lit(cli, "--snapshot", "seen.png")
    Image.new("RGB", (800, 600), "#123456").save(cli.folder / "splash.png")
    cli("pattern", "splash.png")
    cli.write("cut.png", (cli.folder / "splash.png").read_bytes()[:-200])
    cli("pattern", "cut.png", status=2)
    assert cli.json("down")["pattern"] == "splash.png"
    assert pixels(cli.folder / "seen.png") == pixels(cli.folder / "splash.png")


def test_watch_prints_a_line_for_each_change(cli):
    start_lit(cli)
    watcher = cli.start("status", "--watch", "--json")
    assert json.loads(watcher.stdout.readline())["state"] == "on"
    cli("backlight", "20", "--fade", "200ms")
    cli("pattern", "bars")
    cli("down")
    changes = [json.loads(line) for line in watcher.stdout]
    assert [(change["brightness"], change["pattern"], change["state"]) for change in changes] == [
        (20, "card", "on"), (20, "bars", "on"), (20, "bars", "powering-down"), (20, "bars", "off")]


def test_two_daemons_are_told_apart_by_name(cli):
    start_lit(cli, "--name", "left")
    assert cli.json("status")["name"] == "left"
    cli("up", "tcg057", "--simulate", "--detach", "--name", "right", "--vdd", "RIGHT")
    assert "left, right" in cli("status", status=2).stderr
    assert cli.json("status", "--name", "right")["panel"] == "tcg057"


def test_a_stale_socket_is_no_daemon(cli):
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind(str(cli.runtime / "default.sock"))
    assert "no daemon is running" in cli("status", status=1).stderr
    cli(*UP, "--for", "0")


def test_detach_returns_the_real_exit_status(cli):
    too_fast = ("--clock", "700", "--force")  # For the simulated controller.
    error = cli(*UP, "--detach", "--vdd", "A", "--blen", "B", *too_fast, status=1).stderr
    assert "not wired, so skipped: PWM, SELLVDS" in error and "700 MHz" in error.splitlines()[-1]


def test_a_closed_output_is_reported_after_an_orderly_run(cli):
    reader, writer = os.pipe()
    os.close(reader)
    result = cli(*UP, "--for", "0", "--trace", "trace.json", status=1, capture_output=False,
                 stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert "cannot write to standard output" in result.stderr
    assert story(cli.folder / "trace.json") == PLAIN


def test_without_such_a_display_up_fails_and_says_what_to_do(cli):
    error = cli("up", "tcg104", "--device", "no-such-card", status=1).stderr
    has_cards = any(Path("/sys/class/drm").glob("card*-*"))
    assert ("no display" if has_cards else "--simulate") in error


def test_systemd_hears_ready_only_once_lit_and_is_pinged(cli):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(cli.runtime / "notify"))
        manager.settimeout(30)
        cli.start(*UP, "--for", "300ms", env={**cli.env, "WATCHDOG_USEC": "200000",
                                              "NOTIFY_SOCKET": str(cli.runtime / "notify")})
        heard = list(iter(lambda: manager.recv(4096).decode(), "STOPPING=1"))
    ready = heard.index("READY=1")
    assert any(message.startswith("STATUS=tcg104 is on") for message in heard[:ready])
    assert heard[ready:].count("WATCHDOG=1") >= 2


def test_cycle_steps_through_the_patterns(cli):
    start_lit(cli)
    names = [pattern["name"] for pattern in cli.json("pattern", "--list")]
    watcher = cli.start("status", "--watch", "--json")
    watcher.stdout.readline()
    cli("pattern", "--cycle", "50ms")
    assert [json.loads(watcher.stdout.readline())["pattern"] for _ in range(3)] == names[1:4]
