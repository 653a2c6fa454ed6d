"""Time and memory for a large input of each kind, and for one ten times that."""

import io
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

PANEL = (Path(__file__).parents[2] / "panels/tcg104.toml").read_text()
TIMING = Path(__file__).parents[1] / "data/timings/kmstest.txt"
MOST_GROWTH = 15  # Ten, and room for noise.
MOST_INIT_SECONDS = 2


def panel_file(scale):
    return PANEL.replace("notes = [", "notes = [" + '"a note",\n' * 9000 * scale, 1).encode()


def device_tree(scale):
    nodes = "".join(f'n{i}: node@{i} {{ reg = <{i} (1 + 2)>; status = "okay"; }};\n'
                    for i in range(2000 * scale))
    return f"""/dts-v1/; / {{ {nodes} panel {{ panel-timing {{
        clock-frequency = <40000000>; hactive = <800>; vactive = <600>;
        hfront-porch = <40>; hsync-len = <128>; hback-porch = <88>;
        vfront-porch = <1>; vsync-len = <4>; vback-porch = <23>; }}; }}; }};""".encode()


def xorg_log(scale):
    return (b"[ 12.345] (II) modeset(0): Output LVDS-1 has no monitor section\n" * 10_000 * scale
            + b'Modeline "800x600" 40 800 840 968 1056 600 601 605 628 +hsync +vsync\n')


def fex_file(scale):
    sample = (Path(__file__).parents[1] / "data/timings/allwinner.fex").read_bytes()
    return b"[uart_para]\nuart_tx = port:PB22<2><1><default><default>\n" * 10_000 * scale + sample


def quoted_patch(scale):
    hunks = "".join(f"> +++ b/{i}.dts\n> @@ -1,9 +1,9 @@\n" + "> + /* a = 1 */ reg = <1>;\n" * 60
                    for i in range(300 * scale))
    return hunks.encode() + (Path(__file__).parents[1] / "data/timings/reply.txt").read_bytes()


def init_calls(scale):
    return (b"SPI_WriteComm(0xB0);\n" + b"SPI_WriteData(0x5D);\n" * 4) * 2000 * scale


def defect_list(scale):
    places = random.Random(1).sample(range(800 * 600), 5000 * scale)
    return ("kind,x,y,color\n" + "".join(f"black,{at % 800},{at // 800},red\n" for at in places)
            ).encode()


def picture(scale):
    file = io.BytesIO()
    Image.linear_gradient("L").resize((4000, 500 * scale)).convert("RGB").save(file, "PNG")
    return file.getvalue()


KINDS = [  # The input, the command with {} for its file, and the exit status.
    (panel_file, "check {}", 0),
    (device_tree, "import {}", 0),
    (xorg_log, "import {}", 0),
    (fex_file, "import {}", 0),
    (quoted_patch, "import {}", 0),
    (init_calls, f"import {TIMING} --init {{}}", 2),  # Read whole, then refused for its steps.
    (defect_list, "inspect tcg104 --defects {}", 3),
    (picture, "render tcg057 {} --fit -o /dev/null", 0),
]


def cost(command, status, folder):
    """The least processor time of three runs under a 256 MB cap, and the peak memory in MB."""
    runs = []
    for _ in range(3):
        result = subprocess.run(
            ["bash", "-c", f"ulimit -v 262144; TIMEFORMAT='%3U %3S'; "
                           f"time /usr/bin/time -q -f %M -o {folder}/kib {command} &>/dev/null"],
            capture_output=True, text=True)
        assert result.returncode == status, command
        runs.append(sum(map(float, result.stderr.split())))
    return min(runs), int(Path(folder, "kib").read_text()) / 1024


def main():
    worst = 0
    too_slow = False
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.file")
        for make, command, status in KINDS:
            costs = []
            for scale in (1, 10):
                path.write_bytes(make(scale))
                costs.append(cost(f"{sys.argv[1]} {command.format(path)}", status, folder))
            (seconds, mb), (more_seconds, more_mb) = costs
            worst = max(worst, more_seconds / seconds, more_mb / mb)
            too_slow |= make is init_calls and more_seconds > MOST_INIT_SECONDS
            print(f"{make.__name__:12} at ten times: {more_seconds:5.2f} s, "
                  f"{more_seconds / seconds:4.1f} times; {more_mb:4.0f} MB, "
                  f"{more_mb / mb:4.1f} times")
    return worst > MOST_GROWTH or too_slow


if __name__ == "__main__":
    sys.exit(main())
