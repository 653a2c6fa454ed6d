"""Runs the README's commands as they are written, and compares what they print."""

import re
import subprocess
from pathlib import Path

import qemu
import vendor
from test_fit import workstation
from test_service import SET_UP, UNIT

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text()
SIMULATED, ON_A_BOARD, DIMMING, SERVICE = re.findall(r"```console\n(.*?)```", README, re.DOTALL)


def replay(transcript, run):
    """A line of three dots stands for any output."""
    commands = re.findall(r"^[$#] (.*)\n((?:[^$#].*\n)*)", transcript, re.MULTILINE)
    assert commands
    for command, shown in commands:
        pattern = ".*".join(map(re.escape, shown.split("...\n")))
        printed = run(f"{command} 2>&1")
        assert re.fullmatch(pattern, printed, re.DOTALL), f"{command}\n{printed}"


def test_ci_runs_the_scripts_that_the_readme_names():
    called = "".join(path.read_text() for path in (ROOT / ".ci/run", ROOT / "scripts/test-static"))
    for script in re.findall(r"scripts/[a-z-]+(?![a-z.])", README):
        assert script in called


def test_the_simulated_panel(tmp_path):
    replay(SIMULATED, lambda command: subprocess.check_output(
        command, shell=True, cwd=tmp_path, env=workstation(), text=True))
    assert (tmp_path / "picture.png").exists() and (tmp_path / "sequence.svg").exists()


def test_a_real_board_and_dimming(arm):
    board = arm(vendor.tree())
    replay(ON_A_BOARD + DIMMING, lambda command: board.run(command).out)


def test_the_service(boot):
    board = boot(qemu.pc, systemd=True, before_boot=f"{SET_UP}/usr/bin/systemctl disable {UNIT}")
    replay(SERVICE + "...\n", lambda command: board.run(command).out)
    assert board.json("panelctl status")["state"] == "on"
