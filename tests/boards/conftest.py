"""The boards that tests share. Run these through scripts/test-boards, which builds them."""

import pytest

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
