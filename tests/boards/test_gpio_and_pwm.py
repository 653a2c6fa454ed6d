"""GPIO and PWM drivers differ in what they report and what they refuse."""

import re

import pytest

from test_sequence import PWM, SIM

IMX_PWM = "/sys/bus/platform/devices/208c000.pwm/pwm/pwmchip*"
PWM_STATE = "cat polarity duty_cycle enable"


@pytest.mark.parametrize("kernel", ["none", "4.19"])
def test_a_supply_that_is_listed_as_an_input_is_not_dropped(own_pc, lesser_kernel, kernel):
    """A driver with no get_direction lists the bootloader's outputs as inputs that read high. To
    make one a real input, or to drive it low at once, would cut the power out of order."""
    board = own_pc()
    board.run(f"echo pull-up >{SIM}/sim_gpio0/pull; echo pull-up >{SIM}/sim_gpio1/pull")
    board.clear_trace()
    board.run(f"""export LD_PRELOAD={lesser_kernel(board)} LACKS={kernel}
                  panelctl up tcg104 --detach; panelctl off""")
    calls = re.findall(r"(\d+\.\d+): gpio_\w+: (51[23]) +(in|set \d)",
                       board.run("cat /sys/kernel/tracing/trace").out)
    assert "in" not in [call for _, _, call in calls]
    vdd_off, blen_off = (next(float(at) for at, line, call in calls
                              if (line, call) == (wanted, "set 0")) for wanted in ("512", "513"))
    assert vdd_off - blen_off >= 0.2


def test_a_pwm_gets_the_polarity_that_is_dark_when_idle(sabrelite):
    """Rockchip's and Allwinner's PWMs come out of reset with the inversed polarity. The guard has
    to know of the change, which comes after its fork if the backlight was on."""
    board = sabrelite()
    board.run(f"cd {IMX_PWM}; echo 0 >export")

    def lit_and_killed(polarity, running, inverted):
        """The PWM's state at 30% and after a kill, if the bootloader left it like this."""
        return board.run(f"""
            sed 's/pwm = /inverted = {inverted}, &/' /etc/panelctl/board.toml >/tmp/board.toml
            cd {IMX_PWM}/pwm0; echo 0 >enable; echo 0 >duty_cycle
            echo 5000000 >period; echo {polarity} >polarity; echo {running} >enable
            panelctl up tcg104 --board /tmp/board.toml --brightness 30 --detach >/dev/null
            {PWM_STATE}; sh /agent/kill-daemon; {PWM_STATE}""").out.replace("\n", " ").strip()

    assert lit_and_killed("inversed", 0, "false") == "normal 300000 1 normal 0 1"
    assert lit_and_killed("inversed", 1, "false") == "normal 300000 1 normal 0 1"
    assert lit_and_killed("normal", 0, "true") == "inversed 300000 1 inversed 0 1"

    # This PWM's driver would accept the inversed polarity and ignore it.
    board.run(f"""echo OF_COMPATIBLE_0=rockchip,rk2928-pwm >uevent
                  mount --bind uevent {IMX_PWM}/device/uevent""")
    assert lit_and_killed("normal", 0, "true") == "normal 700000 1 normal 1000000 1"


def test_a_pwm_that_runs_dark_is_not_stopped_to_try_another_polarity(pc):
    """This driver has only the normal polarity, so stopping it lights an inverted backlight."""
    life = "panelctl up tcg104 --pwm 0-0040:7 --board /tmp/inverted.toml --for 0"
    pc.run(f"sed '$a inverted = true' /etc/panelctl/board.toml >/tmp/inverted.toml; {life}")
    pc.clear_trace()
    pc.run(life)
    assert "enabled=0" not in pc.run("cat /sys/kernel/tracing/trace").out
    assert pc.run(f"cd {PWM}/pwm7; cat polarity duty_cycle").out.split() == ["normal", "1000000"]


def test_a_period_that_is_refused_only_at_the_start_is_named(pc):
    """Like atmel-hlcdc's, this driver looks at the period only when the PWM is enabled."""
    error = pc.run("panelctl up tcg104 --pwm 0-0040:8 --pwm-frequency 5000", status=1).err
    assert "refuses 5000 Hz" in error and "vendor's device tree" in error
    assert "gpio_value" not in pc.run("cat /sys/kernel/tracing/trace").out
