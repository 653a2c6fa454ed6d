"""Each pattern as a multiple of memset: on this machine by time, and on ARM by instructions.

Usage: patterns_bench.py PANELCTL, with the ARM board set up as scripts/bench does it.
"""

import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import qemu

# The heading of each column of this machine's table, and what it adds to `panelctl bench tcg104`.
COLUMNS = {
    "800x600": "--format xrgb8888",
    "1280x1024": "--format xrgb8888 --size 1280x1024",
    "3840x2160": "--format xrgb8888 --size 3840x2160",
    "AVX2": "--format xrgb8888 --simd avx2",
    "SSE2": "--format xrgb8888 --simd sse2",
    "RGB565": "--format rgb565",
}
NEAR_MEMSET = {"solid": 1.1, "bars": 1.5, "smpte": 1.5, "ramps": 1.5}  # The others have 2.5.
MEMSET = "memset, µs"


def column(reports):
    """By pattern, the median over several runs."""
    results = [result for report in reports for result in report["results"]]
    figures = {name: statistics.median(result["vs_memset"] for result in results
                                       if result["pattern"] == name)
               for name in (result["pattern"] for result in reports[0]["results"])}
    return figures | {MEMSET: statistics.median(r["memset_microseconds"] for r in results)}


def on_this_machine(binary):
    def run(flags):
        return subprocess.run([binary, "bench", "tcg104", "--json", *flags.split()],
                              capture_output=True, check=False)

    has_simd = {simd: run(f"--size 16x16 --simd {simd}").returncode == 0
                for simd in ("avx2", "sse2")}
    return {heading: column([json.loads(run(flags).stdout) for _ in range(7)])
            for heading, flags in COLUMNS.items() if has_simd.get(heading.lower(), True)}


def on_the_arm_board():
    """The board's clock counts instructions, so one run will do, however busy this machine is."""
    with tempfile.TemporaryDirectory() as folder:
        dtb = Path(folder, "board.dtb")
        subprocess.run(["dtc", "-q", "-o", dtb], input=qemu.vexpress_source(), text=True,
                       check=True)
        board = qemu.vexpress(Path(folder), dtb, icount=True)
        try:
            return {name.upper(): column([board.json(f"panelctl bench tcg104 --format {name}")])
                    for name in ("xrgb8888", "rgb565")}
        finally:
            board.close()


def judge(label, figures, names, most):
    worst = max(names, key=figures.get)
    met = figures[worst] <= most
    print(f"{label:46}{figures[worst]:6.2f}   at most {most}   {worst}{'' if met else '   MISSED'}")
    return met


def print_table(columns):
    """As docs/performance.md has it."""
    print("\n| Pattern |", " | ".join(columns), "|")
    print("|---" * (len(columns) + 1) + "|")
    for name in columns["RGB565"]:
        label, digits = (name, 0) if name == MEMSET else (f"`{name}`", 2)
        print(f"| {label} |", " | ".join(f"{figures[name]:.{digits}f}"
                                         for figures in columns.values()), "|")
    print()


def main():
    table, arm = on_this_machine(sys.argv[1]), on_the_arm_board()
    print("On this machine, by time:")
    print_table(table)
    print("On the Cortex-A9, where a µs is 500 instructions:")
    print_table(arm)

    everything = [name for name in table["RGB565"] if name != MEMSET]
    patterns = [name for name in everything if name != "picture"]
    for name, most in NEAR_MEMSET.items():
        judge("by time, XRGB8888", table["800x600"], [name], most)
    judge("by time, XRGB8888, the worst", table["800x600"], everything, 2.5)
    judge("by time, RGB565, the worst pattern", table["RGB565"], patterns, 2.5)
    judge("by time, RGB565, a PNG", table["RGB565"], ["picture"], 2.5)
    return not all([
        judge("Cortex-A9 by instructions, XRGB8888, the worst", arm["XRGB8888"], everything, 1.6),
        judge("Cortex-A9 by instructions, RGB565, the worst", arm["RGB565"], everything, 3)])


if __name__ == "__main__":
    sys.exit(main())
