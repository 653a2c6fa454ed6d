"""Runs every command of docs/bring-up.md as it is written."""

import re
import subprocess
from pathlib import Path

import imx6
import qemu
from test_fit import VENDOR, compile_tree, workstation


def follow_guide(folder, boot):
    """`folder` holds board.dtb, and boot(tree) starts the board. Returns what `measure` said."""
    guide = (Path(__file__).parents[2] / "docs/bring-up.md").read_text()
    blocks = re.findall(r"```sh\n(.*?)```", guide, re.DOTALL)
    assert len(blocks) == guide.count("```") / 2

    board = boot(folder / "board.dtb")
    measured = None
    for block in blocks:
        if block.startswith("# On your workstation"):
            if measured:
                (folder / "mypanel.toml").write_text(board.run("cat mypanel.toml").out)
            subprocess.run(["sh", "-ec", block], cwd=folder, env=workstation(), check=True)
            files = [*folder.glob("*.toml"), *folder.glob("*.dtb")]
            continue
        if booted := re.match(r"# On the board, after booting (\S+)", block):
            board.close()
            board = boot(folder / booted[1])
        if booted or "--tree" in block:
            board.copy(*files)
        if "measure" in block:
            measured = board.run(block, status=None)
        else:
            board.run(block)
    return measured


def test_on_debians_kernel(sabrelite, tmp_path):
    imx6.vendor_tree(tmp_path / "board.dtb")
    measured = follow_guide(tmp_path, sabrelite)
    assert measured.status == 0 and re.search(r"refresh rate +60\.3", measured.out)


def test_on_the_vexpress(boot, tmp_path):
    compile_tree(VENDOR, tmp_path / "board.dtb")
    measured = follow_guide(tmp_path, lambda tree: boot(qemu.vexpress, tree))
    assert "refresh rate  60.317 Hz" in measured.out  # QEMU's pixel clock is not the one asked for.
