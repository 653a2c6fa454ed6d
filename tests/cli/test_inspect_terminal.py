"""The interactive inspection, driven through a pseudo-terminal against a simulated panel."""

import json
import os
import pty
import resource
import select
import signal
import termios

import pytest

UP, DOWN, RIGHT, LEFT = (f"\x1b[{letter}" for letter in "ABCD")
SHIFT_RIGHT = "\x1b[1;2C"
PROMPT = "(? for keys) "


class Operator:
    """Sits at the terminal of one `inspect`. The verdict goes to a pipe, as JSON."""

    def __init__(self, cli, *words, panel="tcg121", **options):
        self.master, self.slave = pty.openpty()
        self.unread = ""
        self.child = cli.start("inspect", panel, "--simulate", "--json", *words,
                               stdin=self.slave, stderr=self.slave, **options)

    def expect(self, text):
        """Returns all that was printed up to and with `text`."""
        while text not in self.unread:
            assert select.select([self.master], [], [], 30)[0], (text, self.unread)
            self.unread += os.read(self.master, 4096).decode()
        before, _, self.unread = self.unread.partition(text)
        return before + text

    def type(self, keys):
        os.write(self.master, keys.encode())

    def press(self, *actions):
        """Each action ends at the status line. Returns what they printed."""
        printed = ""
        for keys in actions:
            self.type(keys)
            printed += self.expect(PROMPT)
        return printed

    def end(self, status):
        output, _ = self.child.communicate(timeout=30)
        assert self.child.returncode == status, output
        return json.loads(output)


def begin(cli, *words, **options):
    operator = Operator(cli, "--lot", "4A-12", *words, **options)
    operator.expect(PROMPT)
    return operator


def saved(cli):
    return sorted((cli.folder / "state/inspections").glob("*.csv"))


def on_panel(cli):
    status = cli.json("status")
    return status["pattern"], status.get("crosshair")


def powered_down(cli):
    return not list(cli.runtime.glob("*.sock"))


def test_a_whole_inspection(cli):
    operator = Operator(cli, "--report", "r.html")
    assert "300 mm, in 500 lux or more" in operator.expect("Lot number")
    operator.press("4A-12\r")
    assert on_panel(cli) == ("black", {"x": 400, "y": 300})
    assert cli("backlight").stdout == "100\n"

    operator.press(RIGHT, SHIFT_RIGHT, UP, "s", DOWN, LEFT)
    assert on_panel(cli) == ("black", {"x": 401, "y": 309})
    assert "Marked: bright green at 401,309" in operator.press("g")
    assert "Marked already" in operator.press("g")
    operator.press("c")
    assert on_panel(cli) == ("black", None)

    assert "off the panel" in operator.press("c", "\r", "t800,0\r799,0\r")
    operator.press(RIGHT, UP, "b")
    assert on_panel(cli) == ("white", {"x": 799, "y": 0})
    assert 'Did you mean "scratch"?' in operator.press("t10 20\r", "mscrach\rscratch\r0,2 x 4\r")
    assert "Removed: spot 0.6 mm" in operator.press("mspot\r0.6\r", "u")
    assert "Not marked" in operator.press("mspot\r\r")

    for color in ("red", "green", "blue"):
        operator.press("\r")
        assert on_panel(cli)[0] == color
    assert "Not marked" in operator.press("r")
    assert "Removed: black blue at 5,5" in operator.press("t5,5\r", "b", "d")
    assert "30 minutes" in operator.press("\r")
    assert on_panel(cli) == ("white", None)
    operator.press("i400 450 500 460 470\r")
    operator.type("\r")

    verdict = operator.end(0)
    assert verdict["defects"] == [
        {"kind": "bright", "x": 401, "y": 309, "color": "green"},
        {"kind": "black", "x": 799, "y": 0, "color": "blue"},
        {"kind": "scratch", "x": 10, "y": 20, "width_mm": 0.2, "length_mm": 4},
    ]
    assert verdict["luminance"]["checks"][1]["value"] == 80
    assert "Lot: 4A-12" in (cli.folder / "r.html").read_text()
    assert powered_down(cli)
    [record] = saved(cli)
    assert record.name.endswith(".finished.csv")
    assert cli.json("inspect", "tcg121", "--defects", record) == verdict


@pytest.mark.parametrize("how", ["ctrl-c", "hang-up", "terminate", "kill"])
def test_an_interrupted_inspection_resumes(cli, how):
    cli("up", "tcg121", "--simulate", "--detach", "--pattern", "red", "--brightness", "60")
    operator = begin(cli)
    operator.press("r", "\r", "t30,40\r", "g")
    if how == "ctrl-c":
        operator.type("mspot\r0.\x03")
    elif how == "hang-up":
        os.close(operator.master)
    else:
        operator.child.send_signal(signal.SIGKILL if how == "kill" else signal.SIGTERM)
    assert operator.child.wait(timeout=30) == (-signal.SIGKILL if how == "kill" else 1)
    if how != "kill":
        assert on_panel(cli) == ("red", None)
        assert cli("backlight").stdout == "60\n"
    if how in ("ctrl-c", "terminate"):
        assert termios.tcgetattr(operator.slave)[3] & termios.ECHO

    operator = Operator(cli)
    assert "RESUMING an unfinished inspection of lot 4A-12 (marks: 2)" in operator.expect(PROMPT)
    assert on_panel(cli) == ("white", {"x": 30, "y": 40})
    operator.press(DOWN, DOWN, "g")
    operator.type("\r" * 5)
    verdict = operator.end(3)
    assert [(dot["kind"], dot["y"]) for dot in verdict["defects"]] == [
        ("bright", 300), ("black", 40), ("black", 42)]


def test_a_table_that_needs_a_judgement_asks_for_it(cli):
    operator = begin(cli, panel="doh274")
    operator.press("mscratch\r0.005x3\ry\r", "mhalf bright\rb\r")
    assert "serious scratch 0.005 x 3 mm at 640,512\r\n  half-bright blue" in operator.press("l")
    operator.type("\r" * 6)
    assert [table["ok"] for table in operator.end(3)["tables"]] == [False, True]


def test_only_a_serious_blemish_goes_without_a_size(cli):
    operator = begin(cli, panel="doh274")
    assert "Not marked" in operator.press("mscratch\r\rn\r")
    assert "Marked: serious scratch at 640,512" in operator.press("mscratch\r\ry\r")
    assert cli.json("inspect", "doh274", "--defects", saved(cli)[0], status=3)["defects"] == [
        {"kind": "scratch", "x": 640, "y": 512, "serious": True}]


def test_marks_are_never_overwritten_unasked(cli):
    operator = begin(cli)
    operator.press("r")
    operator.type("q")
    assert "unfinished" in operator.end(1)["error"]
    assert powered_down(cli)
    [marks] = saved(cli)
    whole = marks.read_bytes()
    assert "of lot 4A-12" in Operator(cli, "--lot", "5B").end(2)["error"]
    assert marks.read_bytes() == whole

    for damaged in (whole.replace(b"format: 1", b"format: 2"), b"\0" * 99, b"", whole[:-9]):
        marks.write_bytes(damaged)
        error = Operator(cli).end(2)["error"]
        assert str(marks) in error and "--restart" in error
        assert marks.read_bytes() == damaged

    assert "marks 0" in Operator(cli, "--restart", "--lot", "5B").expect(PROMPT)
    [abandoned] = set(saved(cli)) - {marks}
    assert abandoned.read_bytes() == whole[:-9]


def test_a_full_disk_keeps_the_earlier_marks_and_powers_down(cli):
    operator = begin(cli)
    operator.press("r")
    [marks] = saved(cli)
    before = marks.read_bytes()
    resource.prlimit(operator.child.pid, resource.RLIMIT_FSIZE, (len(before), len(before)))
    operator.type("g")
    assert f"cannot write {marks}" in operator.end(1)["error"]
    assert marks.read_bytes() == before
    assert powered_down(cli)


def test_it_needs_a_terminal_and_a_place_for_the_marks(cli):
    assert "--defects" in cli("inspect", "tcg121", "--simulate", input="", status=2).stderr
    cli.write("state", "a file, where a folder should be")
    assert "PANELCTL_STATE_DIR" in Operator(cli).end(1)["error"]
