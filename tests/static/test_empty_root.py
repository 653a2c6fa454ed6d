"""Each static binary, in a root that holds nothing else. Run these through scripts/test-static."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

DIST = Path(__file__).parents[2] / "dist"
EMULATORS = {"armhf": "qemu-arm", "arm64": "qemu-aarch64", "amd64": "qemu-x86_64"}
HOST = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()


class Root:
    def __init__(self, folder, arch):
        self.folder = folder
        shutil.copy(DIST / f"panelctl-{arch}", folder / "panelctl")
        self.command = [shutil.which("chroot"), folder,
                        *([] if arch == HOST else self._add_emulator(arch)), "/panelctl"]

    def _add_emulator(self, arch):
        """It takes its own libraries along, which are of no use to another processor's program."""
        emulator = shutil.which(EMULATORS[arch])
        libraries = re.findall(r"(/\S+) \(", subprocess.check_output(["ldd", emulator], text=True))
        (self.folder / "qemu").mkdir()
        for file in (emulator, *libraries):
            shutil.copy(file, self.folder / "qemu")
        loader = next(Path(file).name for file in libraries if "/ld-" in file)
        return [f"/qemu/{loader}", "--library-path", "/qemu", f"/qemu/{EMULATORS[arch]}"]

    def run(self, words):
        return subprocess.check_output([*self.command, *words.split()], env={}, text=True,
                                       timeout=60)

    def socket_status(self):
        """Of the socket, while a panel is up."""
        self.run("up tcg057 --simulate --detach")
        try:
            [socket] = self.folder.rglob("*.sock")
            return socket.stat()
        finally:
            self.run("down")


@pytest.fixture(params=os.environ["ARCHITECTURES"].split())
def arch(request):
    return request.param


@pytest.fixture
def root(tmp_path, arch):
    return Root(tmp_path, arch)


def test_a_panel_comes_up_is_dimmed_and_goes_down(root):
    root.run("up tcg104 --simulate --detach --pattern bars --snapshot /seen.png")
    try:
        root.run("backlight set 40")
        status = json.loads(root.run("status --json"))
    finally:
        root.run("down")
    assert (status["state"], status["brightness"]) == ("on", 40)
    with Image.open(root.folder / "seen.png") as seen:
        assert (seen.size, seen.getpixel((550, 300))) == ((800, 600), (255, 0, 0))


def test_the_socket_is_private_without_a_group_file(root):
    assert root.socket_status().st_mode & 0o777 == 0o600


def test_the_group_comes_from_its_file_whatever_nsswitch_says(root):
    (root.folder / "etc").mkdir()
    (root.folder / "etc/nsswitch.conf").write_text("group: systemd\n")
    (root.folder / "etc/group").write_text("root:x:0:\npanelctl-hw:x:77:\npanelctl:x:78:a,b\n")
    status = root.socket_status()
    assert (status.st_gid, status.st_mode & 0o777) == (78, 0o660)


def test_it_is_small_and_comes_with_its_notices(arch):
    assert (DIST / f"panelctl-{arch}").stat().st_size < 5e6
    notices = (DIST / f"panelctl-{arch}.licences.txt").read_text()
    headings = " ".join(re.findall(r"^======== (.*)", notices, re.MULTILINE))
    for part in ("glibc", "gcc-", "libgpiod", "libdrm", "libpng", "zlib", "libfdt", "fmt", "cli11",
                 "tomlplusplus", "nlohmann", "LGPL-2.1"):
        assert part in headings
