"""Old kernels and odd drivers, played by failing the calls that they fail."""

import re

import pytest

from test_sequence import PLAIN, SIM, frame_crc, vkms_crc
from waveform import faults, story


@pytest.fixture
def lacking(pc, lesser_kernel):
    library = lesser_kernel(pc)
    return lambda what: f"export LD_PRELOAD={library} LACKS={what}\n"


def test_linux_4_19_claims_lines_and_hands_over(own_pc, lesser_kernel):
    board = own_pc()  # Its lines are still inputs.
    log = board.run(f"""export LD_PRELOAD={lesser_kernel(board)} LACKS=4.19
        panelctl up tcg104 --detach --handover
        sleep 1 | modetest -M vkms -s Virtual-1:800x600-60.32 | grep -q 'setting mode'
        panelctl reclaim
        sh /agent/kill-daemon
        panelctl up tcg104 --for 0
        panelctl probe --json | grep -q '"4.19.0 '""").err
    assert "refused an ioctl" not in log  # No call is made that this kernel lacks.
    assert story(board.trace()).endswith(f"blen- pwm- signal- vdd- {PLAIN}")
    assert story(board.trace()).count("vdd+") == 2


def test_a_kernel_without_the_first_gpio_interface_is_named(pc, lacking):
    error = pc.run(lacking("gpio-v1") + "panelctl up tcg104", status=1).err
    assert "CONFIG_GPIO_CDEV_V1" in error and pc.trace() == []


def test_a_driver_that_keeps_its_connector_is_still_stopped(pc, lacking):
    log = pc.run(lacking("detach") + """panelctl up tcg104 --detach
        panelctl off; panelctl on; panelctl down; cat /run/panelctl/default.log""").out
    assert log.count("refused an ioctl") == 2
    assert story(pc.trace()) == f"{PLAIN} {PLAIN}"
    assert faults(pc.trace(), "tcg104") == []


def test_a_controller_without_xrgb8888_gets_rgb565(pc, lacking):
    log = pc.run(lacking("xrgb8888") + "panelctl up tcg057 --detach --pattern magenta").err
    assert "Trying rgb565" in log and pc.json("panelctl status")["pixel_format"] == "rgb565"
    assert frame_crc(pc) == vkms_crc(pc.render("tcg057 magenta"))


@pytest.mark.parametrize("kernel", ["none", "4.19"])
def test_an_input_that_reads_as_on_is_not_driven_on(own_pc, lesser_kernel, kernel):
    """As an active-low line does on a pad whose input buffer is off."""
    board = own_pc()
    assert board.run(f"""export LD_PRELOAD={lesser_kernel(board)} LACKS={kernel}
        sed -i 's/^vdd.*/vdd = {{ line = "LCD_VDD", active_low = true }}/' /etc/panelctl/board.toml
        cat {SIM}/sim_gpio0/value
        panelctl up tcg104 --detach >/dev/null""").out == "0\n"
    written = board.run("grep 'gpio_value: 512 set' /sys/kernel/tracing/trace").out.split()
    assert re.fullmatch("1+0", "".join(word for word in written if word in ("0", "1")))
