"""Compiles the ARM and arm64 boards of a kernel tree that may have a panel.

Usage: build.py KERNEL OUT. OUT gets the blobs, and panels.json with what the kernel's panel drivers
say of each compatible string.
"""

import functools
import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def panel_drivers(kernel):
    """By compatible string: the driver's file, the connector type in its table, and its bus."""
    panels = {}
    for file in sorted((kernel / "drivers/gpu/drm/panel").glob("panel-*.c")):
        text = file.read_text()
        tables = dict(re.findall(r"struct panel_desc\w* (\w+) = \{(.*?)\n\};", text, re.DOTALL))
        entries = r'\.compatible = "([^"]+)"(?:,\s*\.data = &(\w+))?'
        for name, table in re.findall(entries, text):
            connector = re.search(r"DRM_MODE_CONNECTOR_(\w+)", tables.get(table, ""))
            panels[name] = {"driver": file.stem, "connector": connector and connector[1],
                            "dsi_only": "mipi_dsi_attach" in text and "module_init" not in text}
    return panels


def main(kernel, out):
    panels = panel_drivers(kernel)
    prefixes = kernel / "scripts/dtc/include-prefixes"

    @functools.cache
    def names_a_panel(file):
        """Reading the text is a hundred times cheaper than compiling it."""
        text = file.read_text(errors="replace")
        includes = re.findall(r'(?:#include|/include/)\s*["<](\S+\.dtsi?)[">]', text)
        return (not panels.keys().isdisjoint(re.findall(r'"([^"\n]+)"', text))
                or any(names_a_panel(path.resolve()) for name in includes
                       for path in (file.parent / name, prefixes / name) if path.exists()))

    def compile_board(source):
        text = subprocess.check_output(["cpp", "-nostdinc", "-undef", "-D__DTS__", "-x",
                                        "assembler-with-cpp", "-I", prefixes, source])
        subprocess.run(["dtc", "-q", "-i", source.parent, "-i", prefixes,
                        "-o", out / f"{source.stem}.dtb"], input=text, check=True)

    sources = [source for arch in ("arm", "arm64")
               for source in (kernel / "arch" / arch / "boot/dts").rglob("*.dts")
               if names_a_panel(source)]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(compile_board, sources))
    (out / "panels.json").write_text(json.dumps(panels))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
