"""Dimming scripts: the manual's recipes, and the flags that they rest on."""

import fcntl
import os
import signal
import subprocess
import time

import pytest

UP = ("up", "tcg104", "--simulate", "--detach")


@pytest.fixture
def lit(cli):
    """At a saved level of 80."""
    cli.write("state/default.simulated.level", "format = 1\nbrightness = 80\n")
    cli(*UP)
    return cli


def recipe(cli, index):
    manual = (cli.root / "man/panelctl.1.scd").read_text()
    return manual.split("# DIMMING RECIPES")[1].split("```")[1 + 2 * index].strip()


def shell(cli, script):
    function = f'panelctl() {{ "{cli.binary}" "$@"; }}\n'
    return subprocess.Popen(["sh", "-ec", function + script], env=cli.env, text=True,
                            stderr=subprocess.PIPE)


def run_silently(cli, script):
    child = shell(cli, script)
    assert (child.communicate(timeout=60)[1], child.returncode) == ("", 0)


def target(cli):
    return cli.json("backlight")["target"]


def test_the_idle_hook(lit):
    idle, touch = recipe(lit, 0).splitlines()
    for _ in range(2):
        run_silently(lit, idle)
        assert target(lit) == 10
    run_silently(lit, touch)
    assert lit("backlight").stdout == "80\n"


def test_the_brightness_keys(lit):
    brighter, darker = recipe(lit, 1).splitlines()
    run_silently(lit, f"{darker}\n" * 12)
    assert lit("backlight", "--perceptual").stdout == "30\n"
    run_silently(lit, f"{brighter}\n" * 12)
    assert target(lit) == 100


def test_the_sensor_loop(lit):
    sensor = lit.write("sensor", "0\n")
    script = recipe(lit, 2)
    saved = lit.folder / "state/default.simulated.level"
    inode = saved.stat().st_ino
    loop = shell(lit, script.replace(script.splitlines()[0], f"sensor={sensor}"))
    try:
        for light, level in ((0, 10), (455, 55), (5000, 100), (100, 20)):
            lit.write("next", f"{light}\n").replace(sensor)
            give_up = time.monotonic() + 30
            while target(lit) != level:
                assert time.monotonic() < give_up
    finally:
        lit.write("next", "").replace(sensor)
        said = loop.communicate(timeout=30)[1]
    lit("down")
    assert said == "" and saved.stat().st_ino == inode


def test_a_burst_of_lasting_levels_is_written_once(lit):
    saved = lit.folder / "state/default.simulated.level"
    for level in range(30, 50):
        lit("backlight", level)
        assert "= 80" in saved.read_text()
    lit("down")
    assert "= 49" in saved.read_text()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGKILL])
def test_a_temporary_level_does_not_survive_a_restart(cli, stop):
    daemon = cli.start(*UP[:-1])
    daemon.stdout.readline()
    cli("backlight", "60")
    cli("backlight", "10", "--temporary")
    daemon.send_signal(stop)
    daemon.communicate(timeout=30)
    assert cli.json(*UP)["brightness"] == 60


def test_nor_a_power_cut(lit):
    """The delayed write comes while the level is temporary. Then nothing runs any more."""
    saved = lit.folder / "state/default.simulated.level"
    lit("backlight", "60")
    lit("backlight", "10", "--temporary")
    give_up = time.monotonic() + 30
    while "= 80" in saved.read_text():
        assert time.monotonic() < give_up
        time.sleep(0.1)
    daemon = lit.json("status")["pid"]
    guard = int(subprocess.check_output(["pgrep", "-P", str(daemon)]))
    os.kill(daemon, signal.SIGSTOP)
    for pid in (guard, daemon):
        os.kill(pid, signal.SIGKILL)
    with open(lit.runtime / "default.lock") as lock:  # kill() returns before the process has gone.
        fcntl.flock(lock, fcntl.LOCK_EX)
    assert lit.json(*UP)["brightness"] == 60


@pytest.mark.parametrize("commands, level", [
    ("restore", 80), ("off; restore", 0), ("20 --fade 1h; restore", 20),
    ("10 --temporary; 30; restore", 30), ("off --temporary; restore", 80),
    ("off; 50 --temporary; restore", 0), ("10%- --temporary; 10%- --temporary; restore", 80),
    ("10 --temporary; on", 80), ("90%- --min 12", 12), ("8; 1%- --min 12", 8),
    ("8; +1% --min 12", 9), ("6; 3%-; 3%-", 5), ("+50%; +50%", 100), ("90%-", 0),
])
def test_where_silent_changes_end(lit, commands, level):
    for command in commands.split(";"):
        assert lit("backlight", *command.split()).stderr == ""
    assert target(lit) == level


def test_min_needs_a_step(lit):
    assert "--min has no effect" in lit("backlight", "10", "--min", "20").stderr


@pytest.mark.parametrize("value", ["+10", "restore"])
def test_the_first_level_must_be_a_level(cli, value):
    assert "Give the level itself" in cli(*UP, "--brightness", value, status=2).stderr


def test_round(cli):
    cli("up", "doh274", "--simulate", "--detach")
    for level, printed in (("18.419", 18), ("18.6", 19), ("0.2", 1), ("off", 0)):
        cli("backlight", level)
        assert cli("backlight", "get", "--round").stdout == f"{printed}\n"


def test_get_and_status_agree_during_a_fade(lit):
    lit("backlight", "20", "--fade", "1h", "--temporary")
    before, status, after = lit("backlight").stdout, lit.json("status"), lit("backlight").stdout
    assert float(before) >= status["brightness"] >= float(after) > 70
    assert status["target"] == 20
    assert "%, fading to 20%, temporary" in lit("status").stdout


def test_a_borrowed_daemon_keeps_its_temporary_level_temporary(lit):
    lit("backlight", "10", "--temporary")
    lit("cycle", "tcg104", "--count", "1", "--hold", "0")
    assert target(lit) == 10
    lit("backlight", "restore")
    assert target(lit) == 80


@pytest.mark.parametrize("blocker", ["state", "state/default.simulated.level"])
def test_a_level_that_cannot_be_saved_is_reported_once(cli, blocker):
    """Permissions do not stop root, so a file stands where the folder should, or is read-only."""
    cli.write(blocker, "format = 1\nbrightness = 80\n").chmod(0o444)
    started = cli(*UP, "--brightness", "50")
    assert "is on" in started.stdout and "level will not be saved" in started.stderr
    cli("backlight", "40")
    cli("down")
    assert (cli.runtime / "default.log").read_text().count("level will not be saved") == 1
