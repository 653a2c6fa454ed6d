"""How long `panelctl up` takes to switch VDD on, by the SabreLite's instruction-counting clock.

Usage: scripts/bench startup
"""

import sys
import tempfile
from pathlib import Path

import imx6
import qemu

MOST_MS = 50
AIM_MS = 25


def time_to_vdd(board):
    """From just before the exec, with nothing of sysfs in the kernel's caches."""
    board.clear_trace()
    board.run("""sleep 2  # The panel's minimum off time.
                 echo 2 >/proc/sys/vm/drop_caches
                 echo start >/sys/kernel/tracing/trace_marker
                 exec panelctl up tcg104 --for 0""")
    [start_ms] = board.marks()
    return next(event.ms for event in board.trace()
                if event.wire == "vdd" and event.value) - start_ms


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        board = qemu.sabrelite(folder, imx6.tcg104_tree(folder / "tcg104.dtb"))
        try:
            board.write("/etc/panelctl/board.toml", imx6.BOARD_FILE)
            usual = time_to_vdd(board)
            board.run("mount --bind /dev/null /sys/firmware/fdt")
            from_sysfs = time_to_vdd(board)
        finally:
            board.close()
    print(f"{'ms from the start of up to VDD':40}{usual:6.1f}   at most {MOST_MS}, aim {AIM_MS}")
    print(f"{'the same after an overlay, or as a user':40}{from_sysfs:6.1f}")
    return usual > MOST_MS


if __name__ == "__main__":
    sys.exit(main())
