"""No command loses a user's file, or what a file or a log held."""

import gzip
import lzma
import pty
import subprocess
import tomllib

import pytest

from test_faults import MODELINE, panel_like
from trees import blob, get, source

BOARD = 'format = 1\npower.vdd = "V"  # from the schematic\n'
WRITERS = ["import mode.txt -o OUT", "export tcg104 -f modeline -o OUT", "render tcg104 red -o OUT",
           "up tcg104 --simulate --for 0 --name other --snapshot OUT",
           "inspect tcg104 --defects dots.csv --report OUT", "tune --save OUT",
           "export tcg104 -f dts --tree board.dtb --take-lines OUT"]


def refusal_to_write(cli, command, path):
    cli.write("mode.txt", MODELINE)
    cli.write("dots.csv", "kind,x,y\n")
    blob(cli, source("lvds.dts"))
    if command.startswith("tune"):
        cli("up", "tcg104", "--simulate", "--detach")
    before = path.read_bytes()
    error = cli(*command.replace("OUT", path.name).split(), status=2).stderr
    assert path.read_bytes() == before
    return error


@pytest.mark.parametrize("command", WRITERS + ["up tcg104 --simulate --for 0 --trace OUT"])
def test_a_read_only_file_is_refused_even_for_root(cli, command):
    path = cli.write("kept.json", BOARD)
    path.chmod(0o444)
    assert "kept.json: the file is read-only" in refusal_to_write(cli, command, path)


@pytest.mark.parametrize("command", WRITERS[:-1])
def test_no_other_output_replaces_a_board_file(cli, command):
    assert "board.toml exists" in refusal_to_write(cli, command, cli.write("board.toml", BOARD))


@pytest.mark.parametrize("command", WRITERS)
def test_nor_another_panels_file(cli, command):
    assert "mine.toml exists" in refusal_to_write(cli, command, panel_like(cli, "tcg121"))


def test_a_read_only_file_of_marks_is_refused(cli):
    marks = cli.root / "tests/data/released/state/inspections/tcg121.default.simulated.csv"
    path = cli.write(f"state/inspections/{marks.name}", marks.read_bytes())
    path.chmod(0o444)
    _, terminal = pty.openpty()
    assert "read-only" in cli("inspect", "tcg121", "--simulate", stdin=terminal, status=1).stderr
    assert path.read_bytes() == marks.read_bytes()


def test_importing_again_keeps_a_copy_of_the_users_edits(cli):
    cli.write("mode.txt", MODELINE)
    panel = cli.folder / "new.toml"
    for edit in ("", "# one\n", "# two\n"):
        cli("import", "mode.txt", "-o", panel)
        panel.write_text(panel.read_text() + edit)
    assert "now in" in cli("import", "mode.txt", "-o", panel).stderr
    assert [copy.read_text()[-4:] for copy in sorted(cli.folder.glob("new.toml.~*~"))] == [
        "one\n", "two\n"]


def test_an_output_still_replaces_its_own_earlier_result(cli):
    for clock in ("40", "41"):
        cli.write("mode.txt", MODELINE.replace(" 40 ", f" {clock} "))
        cli("import", "mode.txt", "-o", "new.toml")
        cli("export", "new.toml", "-f", "modeline", "-o", "new.txt")
    assert " 41" in (cli.folder / "new.txt").read_text()


def test_tune_refuses_a_file_before_it_changes_the_mode(cli):
    cli("up", "tcg104", "--simulate", "--detach")
    notes = cli.write("notes.txt", "Order more cables.\n")
    cli("tune", "--clock", "41", "--save", notes, status=2)
    assert notes.read_text() == "Order more cables.\n"
    assert cli.json("status")["mode"]["clock_khz"] == 40000


def test_tune_updates_a_copy_of_the_running_panel(cli):
    cli("up", "tcg104", "--simulate", "--detach")
    path = panel_like(cli, "tcg104", ("[timing]", "# My remark.\n[timing]"))
    cli("tune", "--clock", "41", "--save", path)
    assert "# My remark." in path.read_text()
    assert cli.json("show", path)["mode"]["clock_khz"] == 41000


def take_lines(cli, *more):
    said = cli("export", "tcg104", "-f", "dtb", "--tree", blob(cli, source("lvds.dts")),
               "-o", "new.dtb", "--take-lines", "board.toml", *more).stderr
    return (cli.folder / "board.toml").read_text(), said


@pytest.mark.parametrize("more", [(), ("--board", "board.toml")])
def test_taking_the_lines_again_keeps_the_users_edits(cli, more):
    first, _ = take_lines(cli)
    edited = first.replace('#sellvds = ""', 'sellvds = "SEL"  # R12 is fitted')
    assert edited != first
    cli.write("board.toml", edited)
    assert take_lines(cli, *more)[0] == edited


@pytest.mark.parametrize("old", [
    """[power]  # one
       VDD = "OLD"  # two
       transmitter = "TX"  # three
       vdd_rise_ms = 2
       [backlight]
       device = "lamp"
       brightness = 70""",
    """power = { transmitter = "TX", vdd_rise_ms = 2, vdd.line = "OLD" }  # one
       backlight = { brightness = 70, device = "lamp" }  # two
       # three""",
    """backlight.device = "lamp"  # one
       backlight.brightness = 70
       power.transmitter.line = "TX"
       power.vdd_rise_ms = 2  # two
       [power.vdd]  # three
       line = "OLD"
       active_low = false""",
], ids=["sections", "inline", "dotted"])
def test_the_keys_of_a_fit_are_set_or_removed_in_any_layout(cli, old):
    expected = tomllib.loads(take_lines(cli)[0])
    expected["power"]["vdd_rise_ms"] = 2
    expected["backlight"]["brightness"] = 70
    del expected["straps"]
    cli.write("board.toml", "format = 1\n" + old)
    text, said = take_lines(cli)
    assert tomllib.loads(text.replace("VDD", "vdd")) == expected
    assert all(f"# {word}" in text for word in ("one", "two", "three"))
    assert "power.transmitter is removed" in said and "backlight.device is removed" in said


def free_bytes(path):
    total, _, strings_at, *_, strings_size = (
        int.from_bytes(path.read_bytes()[at:at + 4], "big") for at in range(4, 36, 4))
    assert total == path.stat().st_size
    return total - strings_at - strings_size


@pytest.mark.parametrize("padding", [0, 4096])
def test_a_blobs_free_space_is_kept(cli, padding):
    old = blob(cli, source("lvds.dts"), "board.dtb", "-p", str(padding))
    cli("export", "tcg104", "-f", "dtb", "--tree", old, "-o", "new.dtb")
    assert free_bytes(cli.folder / "new.dtb") == padding
    assert get(cli.folder / "new.dtb", "/panel", "compatible")


def fit_image(cli, kernel_bytes):
    kernel = cli.write("kernel", bytes(kernel_bytes))
    return blob(cli, f"""/dts-v1/; / {{ description = "boot";
        images {{ kernel {{ data = /incbin/("{kernel}"); }}; }}; }};""").read_bytes()


@pytest.mark.parametrize("make, name, tool", [
    (lambda cli: fit_image(cli, 100), "a FIT image", "dumpimage"),
    (lambda cli: fit_image(cli, 9 << 20), "a FIT image", "dumpimage"),
    (lambda cli: b"ANDROID!" + bytes(9 << 20), "an Android boot image", "unpack_bootimg"),
    (lambda cli: b"RSCE" + bytes(508), "a Rockchip resource image", "resource_tool"),
    (lambda cli: lzma.compress(b"tree"), "compressed with xz", "xz -dc"),
], ids=["fit", "large-fit", "android", "rockchip", "xz"])
def test_a_boot_image_is_named_with_the_way_to_its_tree(cli, make, name, tool):
    cli.write("boot.img", make(cli))
    for command in ("probe --tree", "export tcg104 -f dts --tree", "import"):
        error = cli(*command.split(), "boot.img", status=2).stderr
        assert f"boot.img is {name}" in error and tool in error and "/sys/firmware/fdt" in error


def test_the_command_for_a_gzipped_tree_works(cli):
    cli.write("tree.dtb", gzip.compress(blob(cli, source("lvds.dts")).read_bytes()))
    command = cli("probe", "--tree", "tree.dtb", status=2).stderr.split("`")[1]
    subprocess.run(command, shell=True, cwd=cli.folder, check=True)
    assert cli.json("probe", "--tree", "extracted.dtb")["panels"]


def test_earlier_logs_are_kept_within_a_bound(cli):
    log, old = cli.runtime / "default.log", cli.runtime / "default.log.1"

    def run_after(text):
        log.write_text(text)
        assert cli("up", "tcg104", "--simulate", "--detach").stderr == ""
        cli("down")
        return old.read_text()

    assert run_after("first failure\n") == "first failure\n"
    assert run_after("") == "first failure\n"
    assert run_after("second failure\n") == "first failure\nsecond failure\n"
    kept = run_after("noise\n" * 50_000 + "last failure\n")
    assert kept.startswith("noise\n") and kept.endswith("last failure\n")
    assert 60_000 < len(kept) <= 64 << 10


@pytest.mark.parametrize("panel", ["st7789v", "st7701s"])
def test_show_prints_whole_commands(cli, panel):
    steps = tomllib.loads((cli.root / f"panels/{panel}.toml").read_text())["sequence"]["up"]
    longest = max((step.get("send", "") for step in steps), key=len)
    assert len(longest.split()) > 6
    assert longest in cli("show", panel).stdout
    assert f"send {longest}" in cli.json("show", panel)["sequence"]["up"]
