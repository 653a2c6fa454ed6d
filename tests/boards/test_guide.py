"""Runs every command of docs/bring-up.md as it is written."""

import os
import re
import subprocess
from pathlib import Path

import qemu


def test_the_bring_up_guide(boot, tmp_path):
    guide = (Path(__file__).parents[2] / "docs/bring-up.md").read_text()
    blocks = re.findall(r"```sh\n(.*?)```", guide, re.DOTALL)
    assert len(blocks) == guide.count("```") / 2

    desk = tmp_path / "desk"
    desk.mkdir()
    (desk / "board.dts").write_text(qemu.vexpress_source())
    env = {**os.environ, "PATH": f"{os.environ['PC_INSTALL']}/usr/local/bin:{os.environ['PATH']}",
           "PANELCTL_RUNTIME_DIR": "run", "PANELCTL_CONFIG_DIR": "etc"}
    board = None
    for block in blocks:
        if block.startswith("# On your workstation"):
            if board:
                (desk / "mypanel.toml").write_text(board.run("cat mypanel.toml").out)
                board.close()
                board = None
            subprocess.run(["sh", "-ec", block], cwd=desk, env=env, check=True)
            continue
        if not board:
            board = boot(qemu.vexpress, desk / "board.dtb")
            board.write("mypanel.toml", (desk / "mypanel.toml").read_text())
        if "measure" in block:  # QEMU's clock may or may not pass for the one asked for.
            assert "refresh rate  60.317 Hz" in board.run(block, status=None).out
        else:
            board.run(block)
