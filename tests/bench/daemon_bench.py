"""What the daemon costs while idle, and a script for each step of dimming.

Usage: daemon_bench.py PANELCTL STATIC_PANELCTL
"""

import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

IDLE_SECONDS = 10


def total(pids, file, field):
    return sum(int(value) for pid in pids for value in
               re.findall(rf"{field}:\s*(\d+)", Path(f"/proc/{pid}/{file}").read_text()))


def start_up_ratio(binary, folder):
    """Both in turn, many times over, so that a change of load meets both."""
    ratios = []
    for _ in range(9):
        subprocess.run(["hyperfine", "-N", "--style=none", "--warmup=20", "--runs=200",
                        f"--export-json={folder}/times", "/bin/true", f"{binary} backlight set 50"],
                       check=True, stderr=subprocess.DEVNULL)
        true, ours = json.loads(Path(folder, "times").read_text())["results"]
        ratios.append(ours["median"] / true["median"])
    return statistics.median(ratios)


def measure(binary, static_binary, folder):
    status = json.loads(subprocess.check_output(
        [binary, "up", "tcg104", "--simulate", "--detach", "--json"]))
    try:
        daemon = status["pid"]
        guard = subprocess.check_output(["pgrep", "-P", str(daemon)], text=True).strip()
        time.sleep(1)
        before = total([daemon, guard], "status", "ctxt_switches")
        time.sleep(IDLE_SECONDS)
        wake_ups = total([daemon, guard], "status", "ctxt_switches") - before

        ratio = start_up_ratio(binary, folder)
        static_ratio = start_up_ratio(static_binary, folder)
        # The frame buffers are shared mappings, and so are not counted.
        private_kib = total([daemon, guard], "smaps_rollup", "Pss_Anon")
    finally:
        subprocess.run([binary, "down"], check=True)
    return [(f"wake-ups in {IDLE_SECONDS} idle seconds", wake_ups, 0),
            ("private MB beyond the frame buffers", private_kib * 1024 / 1e6, 3),
            ("backlight set, in runs of /bin/true", ratio, 5),
            ("the same with the static binary", static_ratio, 2)]


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PANELCTL_RUNTIME_DIR=folder, PANELCTL_CONFIG_DIR=folder)
        figures = measure(*sys.argv[1:], folder)
    for label, value, most in figures:
        print(f"{label:40}{value:6.2f}   at most {most}")
    return any(value > most for _, value, most in figures)


if __name__ == "__main__":
    sys.exit(main())
