"""The boards that tests share. Run these through scripts/test-boards, which builds them."""

import shutil
import subprocess

import pytest

import imx6
import qemu

PC_BOARD_FILE = """\
format = 1
[display]
device = "vkms"
[power]
vdd = "LCD_VDD"
[backlight]
blen = "LCD_BLEN"
pwm = "0-0040:0"
"""


def pytest_configure(config):
    config.addinivalue_line("markers", "sabrelite: uses that board, or its kernel's files")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "sabrelite" in item.fixturenames:
            item.add_marker("sabrelite")


@pytest.fixture
def boot(tmp_path):
    """Boots a board for one test: boot(qemu.pc, ...)."""
    boards = []

    def start(kind, *arguments, **options):
        folder = tmp_path / str(len(boards))
        folder.mkdir()
        boards.append(kind(folder, *arguments, **options))
        return boards[-1]

    yield start
    for board in boards:
        board.close()


@pytest.fixture
def own_pc(boot):
    """A pc board for a test that breaks it."""
    def start(**options):
        board = boot(qemu.pc, **options)
        board.write("/etc/panelctl/board.toml", PC_BOARD_FILE)
        return board

    return start


@pytest.fixture
def arm(boot, tmp_path):
    """Boots the ARM board with this source added to its device tree."""
    def start(device_tree, **options):
        subprocess.run(["dtc", "-q", "-o", tmp_path / "board.dtb"], text=True, check=True,
                       input=qemu.vexpress_source() + device_tree)
        return boot(qemu.vexpress, tmp_path / "board.dtb", **options)

    return start


@pytest.fixture
def sabrelite(boot, tmp_path):
    """Boots the SabreLite with this tree. Without one, it is ready to light tcg104."""
    def start(dtb=None, **options):
        board = boot(qemu.sabrelite, dtb or imx6.tcg104_tree(tmp_path / "tcg104.dtb"), **options)
        if not dtb:
            board.write("/etc/panelctl/board.toml", imx6.BOARD_FILE)
        return board

    return start


@pytest.fixture(scope="session")
def lesser_kernel(tmp_path_factory):
    """Gives a pc board the library built from NAME.cpp, and returns its path there."""
    folder = tmp_path_factory.mktemp("preload")

    def install(board, name="lesser_kernel"):
        library = folder / f"{name}.so"
        if not library.exists():
            subprocess.run(["c++", "-std=c++20", "-shared", "-fPIC", "-Wall", "-Werror",
                            "-I/usr/include/libdrm", "-o", library,
                            qemu.GUEST.parent / f"{name}.cpp"], check=True)
        shutil.copy(library, board.share)
        board.run(f"cp /share/{library.name} /usr/local/")
        return f"/usr/local/{library.name}"

    return install


@pytest.fixture(scope="session")
def shared_pc(tmp_path_factory):
    board = qemu.pc(tmp_path_factory.mktemp("pc"), bochs=True)
    yield board
    board.close()


@pytest.fixture
def pc(shared_pc):
    """The pc board with vkms and bochs, the panel off and the trace empty."""
    shared_pc.write("/etc/panelctl/board.toml", PC_BOARD_FILE)
    shared_pc.clear_trace()
    yield shared_pc
    shared_pc.run("""
        killall -q modetest gpioset panelctl || true
        while pidof modetest gpioset panelctl panel-guard >/dev/null; do sleep 0.1; done
        for pull in /sys/devices/platform/gpio-sim.0/*/sim_gpio*/pull; do
            echo pull-down >$pull
        done
        # The chip has one period for all its enabled channels.
        for enable in /sys/class/pwm/pwmchip0/pwm*/enable; do echo 0 >$enable || true; done
        rm -rf /var/lib/panelctl /run/panelctl""")
