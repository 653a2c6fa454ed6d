"""tune, measure, cycle and probe, as far as they go without hardware."""

import json
import os
import pty
import select
import signal

import pytest


@pytest.fixture
def lit(cli):
    cli("up", "tcg104", "--simulate", "--detach")
    return cli


def test_tune_changes_the_mode_and_saves_a_file_that_gives_it(lit):
    mode = lit.json("tune", "--refresh", "55", "--hfp", "40", "--vsync-polarity", "+",
                    "--save", "tuned.toml")["mode"]
    assert (mode["refresh_hz"], mode["hsync_start"], mode["vsync"]) == (55, 840, "+")
    assert lit.json("status")["mode"] == lit.json("show", "tuned.toml")["mode"] == mode
    assert "# section 8-1" in (lit.folder / "tuned.toml").read_text()


def test_tune_leaves_the_datasheet_only_by_force(lit):
    assert "clock is 50 MHz" in lit("tune", "--clock", "50", status=3).stderr
    assert "FORCED" in lit("tune", "--clock", "50", "--force").stderr
    assert "clock is 50 MHz" in lit.json("status")["violations"][0]
    lit("tune", "--clock", "700", "--force", status=1)  # The simulated controller's limit.
    assert lit.json("status")["mode"]["clock_khz"] == 50000


def test_tune_by_arrow_keys(lit):
    master, slave = pty.openpty()
    tuner = lit.start("tune", stdin=slave, stdout=slave)

    def press(keys, expected):
        os.write(master, keys)
        seen = b""
        while expected not in seen:
            assert select.select([master], [], [], 30)[0], seen
            seen += os.read(master, 4096)

    press(b"", b"30 to 48")
    press(b"\x1b[C\x1b[C", b"40.2 MHz")
    press(b"\x1b[B" * 8 + b"\x1b[6~", b"618 lines")
    press(b"\x1b[1;2D", b"Refused: vertical total is 608 lines")
    press(b"skeys.toml\r", b"Saved keys.toml")
    press(b"q", b"1056x618")
    assert tuner.wait(30) == 0
    mode = lit.json("status")["mode"]
    assert (mode["clock_khz"], mode["vtotal"]) == (40200, 618)
    assert lit.json("show", "keys.toml")["mode"] == mode


def test_measure_does_not_pass_a_timer_off_as_a_measurement(lit):
    result = lit.json("measure", "--frames", "10")
    assert (result["vblank"], result["verdict"]) == ("timer", "not-measured")
    assert result["refresh_hz"]["measured"] == pytest.approx(60.317, abs=0.001)
    lit("off")
    assert "the panel is off" in lit("measure", status=1).stderr


def test_cycle_reports_each_interval_beside_its_limit(cli):
    report = cli.json("cycle", "doh274", "--simulate", "--count", "2", "--hold", "0")
    intervals = {interval["name"]: interval for interval in report["intervals"]}
    assert report["cycles"] == 2 and len(intervals) == 5
    assert intervals["vdd_to_signal"]["greatest_ms"] == 10
    assert intervals["vdd_to_signal"]["limit_ms"] == {"min": 10, "max": 50}
    assert intervals["vdd_off"]["least_ms"] >= 1200
    assert list(cli.runtime.glob("*.sock")) == []


def test_cycle_stops_cleanly_on_ctrl_c(cli):
    cycle = cli.start("cycle", "tcg057", "--simulate", "--count", "50", "--hold", "1h", "--json")
    assert "cycle 1 of 50" in cycle.stderr.readline()
    cycle.send_signal(signal.SIGINT)
    assert json.loads(cycle.communicate(timeout=30)[0])["cycles"] == 1
    assert cycle.returncode == 0 and list(cli.runtime.glob("*.sock")) == []


def test_probe_init_prints_a_board_file_that_loads(cli):
    cli("show", "tcg104", "--board", cli.write("board.toml", cli("probe", "--init").stdout))


def test_probe_reports_every_failure_at_once(cli):
    checks = cli.json("probe", "tcg104", "--device", "no-such-card", "--pwm", "no-such-chip:0",
                      "--pwm-frequency", "20000", status=3)["checks"]
    assert [check["check"] for check in checks if check["result"] == "failure"] == [
        "board", "display", "backlight.pwm"]
