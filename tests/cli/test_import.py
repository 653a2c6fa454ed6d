"""import, on timings as people write and save them."""

import shutil
import struct
import subprocess
import tomllib
from pathlib import Path

import pytest

SAMPLES = Path(__file__).resolve().parents[1] / "data/timings"

# kHz, then active, front porch, sync and back porch each way, the polarities and the refresh rate.
RESULTS = {
    "dpi-timings.txt": (9600, (320, 20, 30, 38), (240, 4, 3, 15), "--", 89.807),
    "config.txt": (15667, (512, 14, 178, 0), (342, 0, 4, 24), "++", 60.147),
    "fbset-480.txt": (9200, (480, 5, 41, 4), (272, 4, 10, 2), "--", 60.273),
    "fbset-1280.txt": (83500, (1280, 72, 128, 200), (800, 3, 6, 22), "-+", 59.810),
    "fragment.dts": (25200, (640, 53, 53, 53), (480, 15, 15, 15), "--", 60.075),
    "decompiled.dts": (60000, (1024, 24, 136, 160), (768, 3, 6, 29), "--", 55.388),
    "fixed-start.txt": (33300, (800, 210, 10, 36), (480, 22, 10, 13), "+-", 60.065),
    "kmsprint.txt": (33333, (800, 24, 72, 96), (480, 3, 10, 7), "++", 67.204),
    "kmstest.txt": (33000, (800, 210, 30, 16), (480, 22, 13, 10), "--", 59.524),
    "modetest.txt": (31500, (640, 16, 64, 120), (480, 1, 3, 16), "++", 75.0),
    "xorg.txt": (533250, (3840, 48, 32, 80), (2160, 3, 5, 54), "+-", 59.997),
    "board.dts": (30000, (800, 40, 48, 40), (480, 13, 3, 29), "+-", 61.576),
    "driver.txt": (9000, (480, 2, 41, 2), (272, 2, 10, 2), "-+", 59.940),
    "edid.txt": (72000, (1366, 48, 32, 54), (768, 3, 6, 23), "+-", 60.0),
    "edid-decode.txt": (72000, (1366, 48, 32, 54), (768, 3, 6, 23), "+-", 60.0),
    "edid-decode-old.txt": (72000, (1366, 48, 32, 54), (768, 3, 6, 23), "+-", 60.0),
    "allwinner.fex": (51000, (1024, 160, 20, 140), (600, 12, 1, 22), "-+", 59.758),
    "allwinner.dtsi": (89000, (1920, 32, 16, 32), (720, 10, 4, 8), "--", 59.973),
    "uboot-defconfig.txt": (30000, (800, 70, 36, 46), (480, 20, 4, 21), "++", 60.024),
    "uboot-env.txt": (9000, (480, 9, 30, 6), (272, 6, 3, 5), "+-", 59.940),
    "fb-videomode.txt": (20000, (800, 40, 24, 88), (320, 10, 3, 17), "-+", 60.024),
    "fb-positional.txt": (30000, (800, 70, 36, 46), (480, 20, 4, 21), "+-", 60.024),
    "rockchip-summary.txt": (51200, (1024, 160, 20, 140), (600, 12, 3, 20), "+-", 59.993),
    "xrandr.txt": (30000, (800, 70, 36, 46), (480, 20, 4, 21), "-+", 60.024),
    "vendor-spi.dtsi": (6500, (240, 40, 10, 30), (320, 8, 4, 6), "--", 60.096),
    "reply.txt": (20000, (800, 40, 24, 88), (320, 10, 3, 17), "--", 60.024),
}
EDID = bytes.fromhex((SAMPLES / "edid.txt").read_text())


def result_of(mode):
    def axis(a):
        edges = [0] + [mode[a + key] for key in ("display", "sync_start", "sync_end", "total")]
        return tuple(after - before for before, after in zip(edges, edges[1:]))
    return (mode["clock_khz"], axis("h"), axis("v"), mode["hsync"] + mode["vsync"],
            mode["refresh_hz"])


def imported(cli, *words, **options):
    """The mode that the printed file gives, which check must pass."""
    panel = cli.write("panel.toml", cli("import", *words, **options).stdout)
    return result_of(cli.json("check", panel)["mode"])


def panel_file(cli, name):
    return tomllib.loads(cli("import", SAMPLES / name).stdout)


@pytest.mark.parametrize("name", RESULTS)
def test_sample_gives_its_mode_however_it_is_saved(cli, name):
    assert imported(cli, SAMPLES / name) == RESULTS[name]
    text = (SAMPLES / name).read_text()
    pasted = text.replace(" ", "\u00a0").replace("-", "\u2212").replace('"', "\u201d")
    for saved in (text.replace("\n", "\r\n").encode("utf-16"), pasted.encode("utf-8-sig"),
                  text.replace(" ", "\u00a0").replace("\n", "\r").encode("cp1252")):
        mode = cli.json("import", cli.write("saved", saved), "-I", SAMPLES)["mode"]
        assert result_of(mode) == RESULTS[name]


@pytest.mark.parametrize("name", [name for name in RESULTS if name != "board.dts"])
def test_letter_case_changes_no_value(cli, name):
    def values(text):
        panel = tomllib.loads(cli("import", "-", input=text).stdout)
        return {key: value for key, value in panel.items() if isinstance(value, dict)}

    text = (SAMPLES / name).read_text()
    assert values(text.upper()) == values(text) == values(text.lower())


@pytest.mark.parametrize("name, warnings", [
    ("dpi-timings.txt", ["claims 60 Hz, but its clock and totals give 89.807 Hz"]),
    ("config.txt", ['"hsync_invert" is not a parameter of the overlay, and has no effect. '
                    'Did you mean "hsync-invert"?',
                    "horizontal back porch is zero", "vertical front porch is zero"]),
    ("fixed-start.txt", []),
    ("kmsprint.txt", []),
])
def test_warnings_go_to_standard_error_and_into_the_file(cli, name, warnings):
    result = cli("import", SAMPLES / name)
    comments = " ".join(result.stdout.replace("#", " ").split())
    assert result.stderr.count("warning:") == len(warnings)
    assert all(warning in result.stderr and warning in comments for warning in warnings)


def test_a_drm_drivers_fbset_points_to_probe(cli):
    message = cli("import", SAMPLES / "fbset-drm.txt", status=2).stderr
    assert "fbset-drm.txt:3" in message and "panelctl probe" in message


def test_triples_become_ranges(cli):
    timing = panel_file(cli, "fragment.dts")["timing"]
    assert timing["clock_mhz"] == {"min": 24.4, "typ": 25.2, "max": 27.3}
    assert timing["h_sync"] == {"min": 50, "typ": 53, "max": 70}
    assert timing["v_back_porch"] == {"min": 12, "typ": 15, "max": 18}
    assert "refuse odd horizontal counts" in cli("import", SAMPLES / "fragment.dts").stderr


def test_a_fixed_sum_stays_fixed(cli):
    cli("import", SAMPLES / "fixed-start.txt", "-o", "panel.toml")
    assert tomllib.loads((cli.folder / "panel.toml").read_text())["timing"]["h_start"] == 46
    assert result_of(cli.json("check", "./panel.toml", "--hsync", 40)["mode"])[1][2:] == (40, 6)
    cli("check", "./panel.toml", "--hbp", 20, status=3)


def test_a_plain_timing_can_be_tuned(cli):
    cli("import", "-", "-o", "panel.toml", input=(SAMPLES / "kmstest.txt").read_text())
    cli("check", "./panel.toml", "--clock", 30, "--hbp", 40, "--vtotal", 520)


def test_a_drivers_descriptor_fills_in_the_rest(cli):
    panel = panel_file(cli, "driver.txt")
    assert (panel["vendor"], panel["model"]) == ("example", "wq043")
    assert panel["glass"] == {"width_mm": 95, "height_mm": 54}
    assert panel["link"] == {"type": "parallel", "bits": 6, "hsync": "low", "vsync": "high",
                             "de": "high", "samples_on": "rising"}
    power = panel["power"]
    assert (power["signal_to_backlight_ms"], power["vdd_off_ms"]) == ({"min": 160}, {"min": 500})
    assert "backlight_to_signal_off_ms" in power["assumed"] and "vdd_off_ms" not in power["assumed"]


def test_native_mode_is_taken_and_the_others_are_listed(cli):
    result = cli("import", SAMPLES / "board.dts")
    assert "1  /panel/display-timings/timing0: 640x480" in result.stderr
    assert "includes not found: dt-bindings/gpio/gpio.h" in result.stderr
    assert tomllib.loads(result.stdout)["link"]["mappings"] == ["jeida-18"]
    assert imported(cli, SAMPLES / "board.dts", "--select", "vga")[0] == 25175
    listed = cli.json("import", SAMPLES / "board.dts", "--list")
    assert [(t["preferred"], t["disabled"]) for t in listed] == [(False, False), (True, False)]


def test_headers_are_found_in_a_kernel_tree(cli):
    cli.write("linux/include/dt-bindings/lcd.h", "#define WIDTH 640\n")
    text = (SAMPLES / "fragment.dts").read_text().replace("640 640 640", "WIDTH")
    cli.write("linux/arch/arm/boot/dts/lcd.dtsi", text)
    board = cli.write("linux/arch/arm/boot/dts/a.dts",
                      '#include <dt-bindings/lcd.h>\n/include/ "lcd.dtsi"\n')
    assert imported(cli, board) == RESULTS["fragment.dts"]
    outside = cli.write("mine.dts", "#include <dt-bindings/lcd.h>\n" + text)
    assert imported(cli, outside, "-I", "linux") == RESULTS["fragment.dts"]


def test_a_blob_from_cpp_and_dtc_agrees_with_its_source(cli):
    cli.write("dt-bindings/gpio/gpio.h", "")
    source = subprocess.check_output(["cpp", "-undef", "-x", "assembler-with-cpp", "-I", cli.folder,
                                      SAMPLES / "board.dts"])
    blob = cli.write("board.dtb", subprocess.check_output(["dtc", "-q", "-O", "dtb"], input=source))
    assert imported(cli, blob) == RESULTS["board.dts"]
    assert "damaged" in cli("import", cli.write("cut", blob.read_bytes()[:-9]), status=2).stderr


def test_a_running_systems_tree(cli):
    cells = {"clock-frequency": [33000000], "hactive": [800], "hfront-porch": [2, 210, 300],
             "hsync-len": [30], "hback-porch": [16], "vactive": [480], "vfront-porch": [22],
             "vsync-len": [13], "vback-porch": [10]}
    for name, values in cells.items():
        cli.write(f"base/panel/panel-timing/{name}", struct.pack(f">{len(values)}I", *values))
    cli.write("base/panel/status", b"disabled\0")
    (cli.folder / "base/circle").symlink_to(".")
    (cli.folder / "device-tree").symlink_to("base")
    assert imported(cli, "device-tree") == RESULTS["kmstest.txt"]
    assert "this node is disabled" in cli("import", "device-tree").stderr
    shutil.rmtree(cli.folder / "base/panel")
    assert "no panel-timing" in cli("import", "device-tree", status=2).stderr


def rows(form):
    return "".join(form(at, EDID[at:at + 16]) + "\n" for at in range(0, len(EDID), 16))


@pytest.mark.parametrize("saved", [
    EDID,
    EDID.hex().upper(),
    "u8 edid[128] = {\n" + rows(lambda at, row: "".join(f"0x{b:02x}, " for b in row)) + "};",
    rows(lambda at, row: f"{at:08x}: {row.hex(' ', 2)}  ..1.. face"),
    rows(lambda at, row: f"{at:08x}  {row[:8].hex(' ')}  {row[8:].hex(' ')}  |....|"),
    rows(lambda at, row: f"{at:02x}: {row.hex(' ')}    ????"),
    rows(lambda at, row: f"[    21.604] (II) modeset(0): \t{row.hex()}"),
], ids=["binary", "one line", "C", "xxd", "hexdump", "i2cdump", "Xorg"])
def test_edid_in_any_dump(cli, saved):
    result = cli.json("import", cli.write("edid", saved))
    assert (result_of(result["mode"]), result["warnings"]) == (RESULTS["edid.txt"], [])


def test_a_dumped_edid_with_an_odd_version_is_known_by_its_checksum(cli):
    block = EDID[:18] + b"\0\0" + EDID[20:127]
    saved = (block + bytes([-sum(block) % 256])).hex()
    assert imported(cli, cli.write("edid", saved))[0] == 72000


def test_edid_gives_name_size_and_limits(cli):
    panel = panel_file(cli, "edid.txt")
    assert (panel["vendor"], panel["model"], panel["link"]["bits"]) == ("EXM", "WX140-01", 6)
    assert panel["glass"] == {"width_mm": 309, "height_mm": 174}
    assert panel["timing"]["refresh_hz"] == {"min": 40, "max": 70}
    assert panel["timing"]["clock_mhz"] == {"typ": 72, "max": 80}


def test_edid_with_an_extension_and_a_bad_checksum(cli):
    slower = struct.pack("<H", 6000) + EDID[56:72]
    edid = cli.write("edid", EDID[:126] + b"\1\0" + (b"\2\3\4\0" + slower).ljust(128, b"\0"))
    assert "checksum is wrong" in cli("import", edid).stderr
    assert imported(cli, edid, "--select", 2)[0] == 60000
    shifted = cli.write("edid", EDID[:20] + EDID[21:] + b"\0")
    assert "checksum is wrong" in cli("import", shifted, status=2).stderr


TREE = "/dts-v1/;\n"
DOUBLING = "".join(f"#define M{i} M{i + 1} M{i + 1}\n" for i in range(40))


@pytest.mark.parametrize("text, message", [
    (lambda: "\n" * (9 << 20), "larger than the limit"),
    (lambda: (SAMPLES / "kmstest.txt").read_text() * 5000, "limit of 4096 timings"),
    (lambda: TREE + "a {" * 100, "nested deeper than 64"),
    (lambda: TREE + "a: a {};" + "&a { a: a {}; };" * 100, "nested deeper than 64"),
    (lambda: TREE + "".join(f"n{i}{{}}" for i in range(100_001)), "limit of 100000 nodes"),
    (lambda: TREE + '#include "in"\n', "includes nested deeper"),
    (lambda: TREE + '#include "gone"\n' * 5000, "limit of 4096 files"),
    (lambda: TREE + DOUBLING + "M0", "limit of 1024 KiB of macro text"),
    (lambda: TREE + "#if 1\n" * 100, "conditionals nested deeper"),
    (lambda: TREE + "hactive = <" + "(" * 9999 + "1" + ")" * 9999 + ">;", "limit of 256 tokens"),
    (lambda: ".hdisplay = " + "{" * 100, "nested deeper than 64"),
    (lambda: ("{.hdisplay=" + "1+" * 120 + "1}") * 3000, "limit of 500000 tokens"),
    (lambda: "{.hdisplay=1," + ".a=1," * 200_000, "limit of 500000 tokens"),
    (lambda: "@@ -1 +1 @@\n+a\n" * 5000, "limit of 4096 files and hunks"),
    (lambda: "lcd_hbp=1\n" + "".join(f"lcd_{i}=1\n" for i in range(600)), "limit of 512 values"),
    (lambda: "[a]\nlcd_hbp=1\n" * 5000, "limit of 4096 timings"),
    (lambda: (SAMPLES / "uboot-env.txt").read_text() * 5000, "limit of 4096 timings"),
    (lambda: (SAMPLES / "xrandr.txt").read_text() * 2500, "limit of 4096 timings"),
    (lambda: (SAMPLES / "edid-decode.txt").read_text() * 2500, "limit of 4096 timings"),
    (lambda: (SAMPLES / "rockchip-summary.txt").read_text() * 5000, "limit of 4096 timings"),
    (lambda: (SAMPLES / "fb-positional.txt").read_text() * 5000, "limit of 4096 timings"),
    (lambda: TREE + "panel-init-sequence = [" + "05 00 01 11 " * 8000 + "];"
     + "".join(f"t{i} {{ hactive = <1>; }};" for i in range(99)), "limit of 2 MiB, counted"),
    (lambda: TREE + "".join(f'panel@{i} {{ compatible = "a,b"; }};' for i in range(17)),
     "limit of 16 panels"),
])
def test_past_a_limit_comes_a_refusal_in_little_memory(cli, text, message):
    cli.write("in", text())
    assert message in cli("import", "in", status=2, **cli.memory_cap()).stderr
