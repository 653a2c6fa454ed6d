"""No client of the control socket can hurt the panel, or another client."""

import json
import random
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest


class Peer:
    def __init__(self, cli):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(str(cli.runtime / "default.sock"))
        self.socket.settimeout(60)
        self.lines = self.socket.makefile("rb")

    def ask(self, request):
        self.socket.sendall(request if isinstance(request, bytes)
                            else json.dumps(request).encode() + b"\n")
        return json.loads(self.lines.readline())

    def flood(self, data):
        """Sends all that fits, and reads nothing."""
        self.socket.setblocking(False)
        try:
            for _ in range(1000):
                self.socket.send(data)
        except (BlockingIOError, BrokenPipeError, ConnectionResetError):
            pass
        return self


@pytest.fixture
def pid(cli):
    return cli.json("up", "tcg057", "--simulate", "--detach", "--trace", "trace.json")["pid"]


def memory_kib(pid):
    return int(re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])


def nuisances(cli):
    noise = random.Random(1)
    return [Peer(cli), Peer(cli).flood(b"{"), Peer(cli).flood(b"x" * 999),
            Peer(cli).flood(b'{"command": "status"}\n' * 50), Peer(cli).flood(noise.randbytes(999)),
            Peer(cli).flood(b'{"command": "watch"}\n')]


BAD_REQUESTS = [
    (b"hello\n", "one line of JSON"),
    (b"\xff\xfe\0\n", "one line of JSON"),
    (b"[" * 4000 + b"\n", "one line of JSON"),
    ({}, "'command' not found"),
    ({"command": "stauts"}, 'Did you mean "status"?'),
    ({"command": "backlight", "value": [1]}, "must be string"),
    ({"command": "backlight", "value": 5, "fade_ms": 1e300}, "fade_ms"),
    ({"command": "pattern", "name": "/etc/passwd.png"}, "unknown pattern"),
    ({"command": "pattern", "name": "red", "crosshair": {"x": 320, "y": 0}}, "0 and 319"),
    ({"command": "tune", "mode": {"clock_khz": 1e99}}, "clock_khz"),
    ({"command": "measure", "frames": 1e9}, "frames"),
]


def test_a_bad_request_is_refused_and_the_connection_lives_on(cli, pid):
    peer = Peer(cli)
    for request, expected in BAD_REQUESTS:
        reply = peer.ask(request)
        assert (reply["ok"], reply["exit"]) == (False, 2) and expected in reply["error"], reply
    assert peer.ask({"command": "status"})["state"] == "on"


def test_the_daemon_itself_holds_a_mode_to_the_datasheet(cli, pid):
    mode = {**cli.json("status")["mode"], "clock_khz": 9000}
    assert Peer(cli).ask({"command": "tune", "mode": mode})["exit"] == 3


def test_sizes_are_limited(cli, pid):
    assert "at most 4096 bytes" in Peer(cli).ask(b" " * 5000)["error"]
    assert "must be 307200" in Peer(cli).ask({"command": "pattern", "picture_bytes": 9})["error"]


def test_a_last_request_needs_no_newline(cli, pid):
    peer = Peer(cli)
    peer.socket.sendall(b'{"command":"backlight","value":30}\n{"command":"backlight"}')
    peer.socket.shutdown(socket.SHUT_WR)
    assert [json.loads(line)["brightness"] for line in peer.lines] == [30, 30]


def test_silent_clients_make_room(cli, pid):
    silent = [Peer(cli) for _ in range(100)]
    assert cli("backlight").stdout == "100\n"
    assert "more than 64 clients" in json.loads(silent[0].lines.readline())["error"]
    assert len(list(Path(f"/proc/{pid}/fd").iterdir())) < 64 + 16


def test_nuisances_stretch_no_sequence(cli, pid):
    others = nuisances(cli)
    cli("off")
    others += nuisances(cli)
    cli("on")
    cli("down")
    intervals = json.loads((cli.folder / "trace.json").read_text())["intervals"]
    assert len(intervals) == 9
    for interval in intervals:  # On the simulated clock, so exact.
        assert interval["name"] == "vdd_off" or interval["ms"] == interval["limit_ms"]["min"]


def test_ten_thousand_steps_from_sixteen_clients_all_count(cli):
    # A sanitizer would keep freed memory back, and that would look like growth.
    env = {**cli.env, "ASAN_OPTIONS": "quarantine_size_mb=0:thread_local_quarantine_size_kb=0"}
    pid = cli.json("up", "doh274", "--simulate", "--detach", env=env)["pid"]
    others = nuisances(cli)

    def step(count):
        peer = Peer(cli)
        return [peer.ask({"command": "backlight", "value": "+0.005"})["target"]
                for _ in range(count)]

    def run(count):
        cli("backlight", "30")
        with ThreadPoolExecutor(16) as pool:
            return sorted(sum(pool.map(step, [count] * 16), []))

    run(60)
    before = memory_kib(pid)
    assert run(625) == [round(30 + 0.005 * count, 3) for count in range(1, 10_001)]
    assert memory_kib(pid) - before <= 256
    assert others[0].ask({"command": "backlight"})["brightness"] == 80
