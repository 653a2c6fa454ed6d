"""The man pages, the completion and the example files are true of the program."""

import re
import subprocess

import pytest


def commands(cli):
    return re.findall(r"^  ([a-z]+) ", cli("--help").stdout, re.MULTILINE)


def test_every_command_and_flag_is_in_a_man_page(cli):
    manual = "".join(page.read_text() for page in (cli.root / "man").glob("*.scd"))
    documented = set(re.findall(r"--[a-z-]+", manual))
    assert len(commands(cli)) >= 21
    for command in commands(cli):
        assert re.search(rf"^(## |\*).*\b{command}\b", manual, re.MULTILINE)
        assert set(re.findall(r"--[a-z-]+", cli(command, "--help").stdout)) <= documented


@pytest.mark.parametrize("line, expected", [
    ("re", ["release", "reclaim", "render"]),
    ("up tcg1", ["tcg104", "tcg121"]),
    ("up tcg104 --pwm", ["--pwm", "--pwm-frequency"]),
    ("pattern sm", ["smpte"]),
    ("render tcg104 ch", ["checker"]),
])
def test_completion(cli, line, expected):
    script = """. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _panelctl "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    words = ["bash", "-c", script, "-", cli.root / "man/panelctl.bash", cli.binary, *line.split()]
    assert subprocess.check_output(words, env=cli.env, text=True).split() == expected


@pytest.mark.parametrize("panel, name", [("tcg057", "raspberry-pi-dpi"), ("tcg104", "imx-lvds")])
def test_an_example_board_file_wires_its_whole_panel(cli, panel, name):
    board = cli.root / f"docs/examples/{name}.toml"
    assert cli("up", panel, "--board", board, "--simulate", "--for", "0").stderr == ""


def test_the_files_in_the_readme_and_the_man_page_load(cli):
    board = re.search(r"```toml\n(.*?)```", (cli.root / "README.md").read_text(), re.DOTALL)[1]
    cli("up", "tcg104", "--board", cli.write("board.toml", board), "--simulate", "--for", "0")
    panel = (cli.root / "man/panelctl-panel.5.scd").read_text().split("```")[1]
    assert "60.317 Hz" in cli("check", cli.write("panel.toml", panel)).stdout
