"""Runs every command of docs/bring-up.md as it is written."""

import os
import re
import subprocess
from pathlib import Path

import qemu
from test_fit import VENDOR, compile_tree


def test_the_bring_up_guide(boot, tmp_path):
    guide = (Path(__file__).parents[2] / "docs/bring-up.md").read_text()
    blocks = re.findall(r"```sh\n(.*?)```", guide, re.DOTALL)
    assert len(blocks) == guide.count("```") / 2

    desk = tmp_path / "desk"
    desk.mkdir()
    tree = compile_tree(VENDOR, desk / "board.dtb")
    env = {**os.environ, "PATH": f"{os.environ['PC_INSTALL']}/usr/local/bin:{os.environ['PATH']}",
           "PANELCTL_RUNTIME_DIR": "run", "PANELCTL_CONFIG_DIR": "etc"}
    board = None
    for block in blocks:
        if block.startswith("# On your workstation"):
            if board:
                if (desk / "mypanel.toml").exists():
                    (desk / "mypanel.toml").write_text(board.run("cat mypanel.toml").out)
                board.close()
                board = None
            subprocess.run(["sh", "-ec", block], cwd=desk, env=env, check=True)
            for name in re.findall(r"-o (\S+\.dtb)", block):
                tree = desk / name
            continue
        if not board:
            board = boot(qemu.vexpress, tree)
            for file in desk.glob("*.toml"):
                board.write(file.name, file.read_text())
        if "measure" in block:  # QEMU's clock may or may not pass for the one asked for.
            assert "refresh rate  60.317 Hz" in board.run(block, status=None).out
        else:
            board.run(block)
