"""Boots a test board under QEMU, and runs shell commands on it."""

import json
import os
import re
import select
import shutil
import socket
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

import waveform

GUEST = Path(__file__).parent / "guest"


@dataclass
class Result:
    status: int
    out: str
    err: str


@dataclass
class Target:
    """What scripts/test-boards has prepared for one board."""

    kernel: Path  # The folder that scripts/build-kernel printed.
    busybox: Path
    install: Path  # A `meson install` DESTDIR.
    root: Path  # What the board sees as its root, with the libraries that the binary needs.

    @classmethod
    def from_environment(cls, prefix):
        return cls(*(Path(os.environ[f"{prefix}_{part}"])
                     for part in ("KERNEL", "BUSYBOX", "INSTALL", "ROOT")))


def make_initramfs(target, folder):
    tree = folder / "initramfs"
    shutil.copytree(GUEST, tree / "agent")
    (tree / "agent/init").rename(tree / "init")
    (tree / "init").chmod(0o755)
    (tree / "agent/bin").mkdir()
    shutil.copy(target.busybox, tree / "agent/bin/busybox")
    for applet in subprocess.check_output(["busybox", "--list"], text=True).split():
        if applet != "busybox":
            (tree / "agent/bin" / applet).symlink_to("busybox")
    for module in target.kernel.glob("*.ko"):
        shutil.copy(module, tree / "agent")
    subprocess.run("find . | cpio --quiet -o -H newc -R 0:0 >../initramfs.cpio", shell=True,
                   cwd=tree, check=True)
    return folder / "initramfs.cpio"


class Board:
    def __init__(self, target, folder, machine, fbdev=False, kernel_options="", before_boot=None,
                 systemd=False, icount=False):
        """`machine` is the QEMU command up to what all boards share. With `icount` the board's
        clock counts instructions, so its timings do not depend on the host. Idle time is then
        skipped, unless `icount` is "paced"."""
        self.share = folder / "share"
        shutil.copytree(target.install, self.share / "install")
        if before_boot:
            (self.share / "before-boot").write_text(before_boot)
        if systemd:
            (self.share / "use-systemd").touch()

        arm = "arm" in machine[0]
        console = "ttyAMA0" if arm else "ttyS0"
        options = f"console={console} quiet panic=-1 drm_kms_helper.fbdev_emulation={int(fbdev)}"
        command = [*machine, "-m", "768", "-nic", "none", "-display", "none", "-no-reboot",
                   "-kernel", target.kernel / "kernel", "-initrd", make_initramfs(target, folder),
                   "-append", f"{options} {kernel_options}", "-serial", "stdio",
                   "-monitor", "none"]
        if icount:
            command += ["-icount", f"shift=1,sleep={'on' if icount == 'paced' else 'off'}"]
        for tag, path in (("host", f"{target.root},readonly=on"), ("share", self.share)):
            command += ["-fsdev", f"local,id={tag},path={path},security_model=none,multidevs=remap",
                        "-device", f"virtio-9p-{'device' if arm else 'pci'},fsdev={tag},"
                                   f"mount_tag={tag}"]
        ours, theirs = socket.socketpair()
        command += ["-chardev", f"socket,id=qmp,fd={theirs.fileno()}", "-mon", "qmp,mode=control"]
        self.qemu = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                     pass_fds=[theirs.fileno()], bufsize=0)
        theirs.close()
        self.monitor = ours.makefile("rw")
        self.console = b""
        try:
            self._await_agent(300)
            self._ask_qemu("qmp_capabilities")
        except BaseException:
            self.close()
            raise

    def close(self):
        self.qemu.kill()
        self.qemu.wait()

    def _await_agent(self, seconds):
        give_up = time.monotonic() + seconds
        while not (done := re.search(rb"@@ (\d+)\r?\n", self.console)):
            ready = select.select([self.qemu.stdout], [], [], max(0, give_up - time.monotonic()))[0]
            more = os.read(self.qemu.stdout.fileno(), 4096) if ready else b""
            assert more, f"the board fell silent:\n{self.console.decode(errors='replace')[-4000:]}"
            self.console += more
        self.console = self.console[done.end():]
        return int(done[1])

    def _ask_qemu(self, command, **arguments):
        self.monitor.write(json.dumps({"execute": command, "arguments": arguments}) + "\n")
        self.monitor.flush()
        while "return" not in (reply := json.loads(self.monitor.readline())):
            assert "error" not in reply, reply

    def run(self, script, status=0, seconds=180):
        """Runs `script` under `sh -e`. With status=None, any exit status will do."""
        (self.share / "job").write_text(script)
        self.qemu.stdin.write(b"\n")
        result = Result(self._await_agent(seconds), *(
            (self.share / name).read_text(errors="replace") for name in ("out", "err")))
        assert status in (None, result.status), f"{script}\n{result.out}\n{result.err}"
        return result

    def json(self, command, status=0):
        return json.loads(self.run(command + " --json", status).out)

    def write(self, path, text):
        (self.share / "file").write_text(text)
        self.run(f"mkdir -p $(dirname {path}); cat /share/file >{path}")

    def wait_until(self, condition):
        self.run(f"for i in $(seq 600); do if {condition}; then exit; fi; sleep 0.1; done; exit 1")

    def screendump(self):
        self._ask_qemu("screendump", filename=str(self.share / "screen.ppm"))
        with Image.open(self.share / "screen.ppm") as image:
            return image.convert("RGB")

    def press_key(self):
        self._ask_qemu("send-key", keys=[{"type": "qcode", "data": "shift"}])

    def render(self, arguments):
        self.run(f"panelctl render {arguments} -o /share/render.png")
        with Image.open(self.share / "render.png") as image:
            return image.convert("RGB")

    def marks(self):
        """When each line was written to trace_marker, in the trace's milliseconds."""
        trace = self.run("cat /sys/kernel/tracing/trace").out
        return [float(at) * 1000 for at in re.findall(r" (\d+\.\d+): tracing_mark_write", trace)]

    def clear_trace(self):
        self.run("echo >/sys/kernel/tracing/trace")

    def trace(self):
        """What the kernel has seen since clear_trace()."""
        return waveform.parse(self.run("cat /sys/kernel/debug/gpio /sys/kernel/tracing/trace").out)


def pc(folder, bochs=False, **options):
    machine = ["qemu-system-x86_64", "-M", "q35", "-cpu", "max", "-vga", "std" if bochs else "none"]
    return Board(Target.from_environment("PC"), folder, machine, **options)


def vexpress_source():
    """The board's device tree, without a panel."""
    kernel = Target.from_environment("VEXPRESS").kernel
    return (kernel / "base.dts").read_text() + (GUEST.parent / "vexpress.dtsi").read_text()


def vexpress(folder, dtb, icount=True, **options):
    """Its frames and its PWM are timers, which without `icount` a busy host slows."""
    machine = ["qemu-system-arm", "-M", "vexpress-a9", "-dtb", dtb,
               "-audiodev", "none,id=silent", "-global", "pl041.audiodev=silent"]
    return Board(Target.from_environment("VEXPRESS"), folder, machine, icount=icount, **options)
