"""Boots a test board under QEMU, and runs shell commands on it."""

import io
import json
import mmap
import os
import re
import select
import shutil
import socket
import subprocess
import tarfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

import waveform

GUEST = Path(__file__).parent / "guest"

# The lines of the SabreLite's first GPIO chip that the tests wire to each output's panel.
SABRELITE_LINES = {"lvds": {"vdd": 7, "blen": 9}, "parallel": {"vdd": 3, "blen": 5}}


@dataclass
class Result:
    status: int
    out: str
    err: str


@dataclass
class Target:
    """What scripts/test-boards has prepared for one board."""

    kernel: Path  # The folder that scripts/build-kernel or scripts/unpack-kernel printed.
    busybox: Path
    install: Path  # A `meson install` DESTDIR.
    root: Path  # What the board sees as its root, with the libraries that the binary needs.

    @classmethod
    def from_environment(cls, prefix):
        return cls(*(Path(os.environ[f"{prefix}_{part}"])
                     for part in ("KERNEL", "BUSYBOX", "INSTALL", "ROOT")))


def make_initramfs(target, folder):
    tree = folder / "initramfs"
    shutil.copytree(GUEST, tree / "agent", dirs_exist_ok=True)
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

        self.target = target
        self.folder = folder
        arguments, console = self._prepare(machine)
        options = f"{console} quiet panic=-1 drm_kms_helper.fbdev_emulation={int(fbdev)}"
        command = [*machine, *arguments, "-nic", "none", "-display", "none", "-no-reboot",
                   "-initrd", make_initramfs(target, folder),
                   "-append", f"{options} {kernel_options}", "-serial", "stdio",
                   "-monitor", "none"]
        if icount:
            command += ["-icount", f"shift=1,sleep={'on' if icount == 'paced' else 'off'}"]
        ours, theirs = socket.socketpair()
        command += ["-chardev", f"socket,id=qmp,fd={theirs.fileno()}", "-mon", "qmp,mode=control"]
        self.qemu = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                     pass_fds=[theirs.fileno()], bufsize=0)
        theirs.close()
        self.monitor = ours.makefile("rw")
        self.console = b""
        try:
            self._ask_qemu("qmp_capabilities")
            self._start()
        except BaseException:
            self.close()
            raise

    def _prepare(self, machine):
        """Returns the arguments that give QEMU the kernel and the board its files, and the kernel
        options that name the console."""
        arm = "arm" in machine[0]
        arguments = ["-m", "768", "-kernel", self.target.kernel / "kernel"]
        for tag, path in (("host", f"{self.target.root},readonly=on"), ("share", self.share)):
            arguments += [
                "-fsdev", f"local,id={tag},path={path},security_model=none,multidevs=remap",
                "-device", f"virtio-9p-{'device' if arm else 'pci'},fsdev={tag},mount_tag={tag}"]
        return arguments, f"console={'ttyAMA0' if arm else 'ttyS0'}"

    def _start(self):
        self._await_agent(300)

    def _run_job(self, seconds):
        self.qemu.stdin.write(b"\n")
        return self._await_agent(seconds)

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
        result = Result(self._run_job(seconds), *(
            (self.share / name).read_text(errors="replace") for name in ("out", "err")))
        assert status in (None, result.status), f"{script}\n{result.out}\n{result.err}"
        return result

    def json(self, command, status=0):
        return json.loads(self.run(command + " --json", status).out)

    def write(self, path, text):
        (self.share / "file").write_text(text)
        self.run(f"mkdir -p $(dirname {path}); cat /share/file >{path}")

    def copy(self, *files):
        """Into the folder that commands run in."""
        for file in files:
            shutil.copy(file, self.share)
        self.run("".join(f"cp /share/{file.name} .\n" for file in files))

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

    def trace(self, **wiring):
        """What the kernel has seen since clear_trace()."""
        text = self.run("cat /sys/kernel/debug/gpio /sys/kernel/tracing/trace").out
        return waveform.parse(text, **wiring)


class SabreLite(Board):
    """An i.MX6 board that boots a distribution's kernel. It has no virtio, so its root is in the
    initramfs, and /share is copied there and back for each job, through RAM that the host maps.
    QEMU has no IPU either: sabrelite/ipu_frames.cpp plays its frames, and no pixel is sent."""

    # Physical addresses. Linux is given only the RAM below SHARE.
    RAM, SHARE, IPU = 0x10000000, 0x40000000, 0x4F000000
    IPU_MEMORY_RESET = IPU + 0x2000DF
    # The other modules are for hardware that QEMU lacks or that panelctl does not use.
    MODULES = ("gpio_mxc imx_ipu_v3 imxdrm imx_ldb parallel_display dw_hdmi_imx panel_simple "
               "panel_lvds lvds_codec pwm_bl gpio_backlight pwm_imx27 mux_mmio i2c_imx").split()

    def __init__(self, folder, dtb, output="lvds", blacklist=(), icount=True, **options):
        """`output` says whose lines trace() calls vdd and blen. The modules in `blacklist` are
        installed but not loaded."""
        self.lines = SABRELITE_LINES[output]
        self.blacklist = blacklist
        self.closed = threading.Event()
        machine = ["qemu-system-arm", "-M", "sabrelite,memory-backend=ram", "-dtb", dtb]
        super().__init__(Target.from_environment("SABRELITE"), folder, machine, icount=icount,
                         **options)

    def _prepare(self, machine):
        root = self.folder / "initramfs/host"
        shutil.copytree(self.target.root, root)
        shutil.copytree(self.share, root / "share")
        self._install_modules(root)
        with open(self.folder / "ram", "w+b") as file:
            file.truncate(1 << 30)
            self.ram = mmap.mmap(file.fileno(), 0)
        return (["-m", "1024", "-kernel", next(self.target.kernel.glob("boot/vmlinuz-*")),
                 "-object", f"memory-backend-file,id=ram,size=1G,mem-path={file.name},share=on",
                 "-S", "-gdb", f"unix:{self.folder}/gdb,server=on,wait=off", "-serial", "null"],
                "console=ttymxc1 mem=768M iomem=relaxed cpuidle.off=1")

    def _install_modules(self, root):
        """Copies MODULES, the kernel's config and its lists of all modules. Writes the table of
        aliases for guest/load-modules."""
        kernel = self.target.kernel
        lists = next(kernel.glob("lib/modules/*"))
        aliases = {}
        listed = (lists / "modules.alias").read_text()
        for alias, module in re.findall(r"alias (\S+) (\S+)", listed):
            if module in self.MODULES:
                aliases.setdefault(module, []).append(alias)
        loads = subprocess.check_output(["/sbin/modprobe", "-d", kernel, "-S", lists.name, "-a",
                                         "--show-depends", *aliases], text=True)
        for file in {*map(Path, re.findall(r"insmod (\S+)", loads)), *lists.glob("modules.*"),
                     *kernel.glob("boot/config-*")}:
            copy = root / file.relative_to(kernel)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file, copy)
        cases = "".join(f"{'|'.join(patterns)}) echo {module} ;;\n"
                        for module, patterns in aliases.items() if module not in self.blacklist)
        (root / "agent/module-for-alias").write_text(
            f"module_for_alias() {{ case $1 in\n{cases}esac; }}\n")

    def _start(self):
        threading.Thread(target=self._end_memory_resets, daemon=True).start()
        # QEMU's i.MX6Q is revision 1.0, on which Linux will not clock LVDS from the video PLL.
        # Write revision 1.5 into ANALOG_DIGPROG through the debugger, which then lets the board go.
        with socket.socket(socket.AF_UNIX) as debugger:
            debugger.connect(str(self.folder / "gdb"))
            for packet in (b"Qqemu.PhyMemMode:1", b"M20c8260,4:05006300", b"D"):
                debugger.sendall(b"$%s#%02x" % (packet, sum(packet) % 256))
                reply = b""
                while b"$OK" not in reply:
                    more = debugger.recv(256)
                    assert more, f"QEMU refused {packet}"
                    reply += more
        super()._start()

    def _end_memory_resets(self):
        """The IPU's driver spins until this byte clears, so the board cannot clear it itself."""
        while not self.closed.wait(0.005):
            self.ram[self.IPU_MEMORY_RESET - self.RAM] = 0

    def _run_job(self, seconds):
        sent = io.BytesIO()
        with tarfile.open(fileobj=sent, mode="w", format=tarfile.GNU_FORMAT) as archive:
            for path in self.share.iterdir():
                if path.name not in ("install", "out", "err"):
                    archive.add(path, path.name)
        self.ram.seek(self.SHARE - self.RAM)
        self.ram.write(sent.tell().to_bytes(4, "little") + sent.getvalue())
        status = super()._run_job(seconds)
        self.ram.seek(self.SHARE - self.RAM)
        received = self.ram.read(int.from_bytes(self.ram.read(4), "little"))
        with tarfile.open(fileobj=io.BytesIO(received)) as archive:
            archive.extractall(self.share)
        return status

    def close(self):
        super().close()
        self.closed.set()
        (self.folder / "ram").unlink(missing_ok=True)

    def trace(self):
        return super().trace(chip="209c000.gpio", lines=self.lines)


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


def sabrelite(folder, dtb, **options):
    """imx6.py has device trees for it."""
    return SabreLite(folder, dtb, **options)
