"""import on Linux's own drivers for panels that are set up over SPI."""

import re
import tomllib
from pathlib import Path

import pytest

import boards

SOURCE_ROOT = Path(__file__).parents[2]
SOURCES = boards.FOLDER / "drivers"
SPI_DRIVERS = sorted(file.name for file in SOURCES.glob("panel-*.c")
                     if re.search(r"struct spi_driver\b", text := file.read_text())
                     and ".hdisplay" in text)


def commands(panel):
    return [step["send"] for name in ("up", "down") for step in panel["sequence"][name]
            if "send" in step]


def test_the_st7789v_driver_gives_the_words_of_the_built_in_panel():
    """tests/boards/test_spi.py compares that panel's words with what the running driver sends."""
    result = boards.panelctl("import", SOURCES / "panel-sitronix-st7789v.c",
                             "--select", "sitronix,st7789v")
    imported = tomllib.loads(result.stdout)
    built_in = tomllib.loads((SOURCE_ROOT / "panels/st7789v.toml").read_text())
    assert commands(imported) == commands(built_in)
    assert len(" ".join(commands(imported)).split()) == 69
    assert imported["spi"] == {**built_in["spi"], "assumed": True}


@pytest.mark.parametrize("name", SPI_DRIVERS)
def test_a_driver_gives_every_command_or_names_the_line_that_stopped_it(name):
    result = boards.panelctl("import", SOURCES / name, "--select", "1")
    if '"dsi"' in result.stdout:
        assert "sends commands" in result.stderr and "Only a kernel driver" in result.stderr
    elif "\n[spi]" not in result.stdout:
        assert re.search(rf"commands were imported: \S+{name}:\d+: ", result.stderr), result.stderr
    elif calls := (SOURCES / name).read_text().count("mipi_dbi_command("):
        assert len(commands(tomllib.loads(result.stdout))) == calls
    else:
        assert name == "panel-sitronix-st7789v.c"
