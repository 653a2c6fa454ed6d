"""Power-up and power-down on the pc board, judged by the kernel's own trace."""

import re
import struct
import zlib

import pytest

from waveform import edges, faults, story

SIM = "/sys/devices/platform/gpio-sim.0/gpiochip0"
PWM = "/sys/class/pwm/pwmchip0"
PLAIN = "vdd+ signal+ pwm+ blen+ blen- pwm- signal- vdd-"

FULL_BOARD = """\
format = 1
[display]
device = "vkms"
{display}
[power]
vdd = "LCD_VDD"
transmitter = "lcd:2"
[backlight]
blen = "LCD_BLEN"
supply = "gpiochip0:3"
pwm = "0-0040:0"
[straps]
{straps}
"""
LVDS = {"display": 'mapping = "jeida-24"', "straps": 'sellvds = "LCD_SELLVDS"'}
PANELS = {  # The board file's gaps, the strap that goes high, and clock, totals and start.
    "tcg104": (LVDS, "sellvds", (40000, 800, 1056, 600, 628)),
    "tcg121": (LVDS, "sellvds", (40000, 800, 1056, 600, 628)),
    "tcg057": ({"display": "", "straps": 'rl = "LCD_RL"\nud = "LCD_UD"'}, "ud",
               (6300, 320, 400, 240, 262)),
    "doh274": ({"display": "", "straps": ""}, None, (108000, 1280, 1688, 1024, 1066)),
}


def kernel_mode(board):
    state = board.run("cat /sys/kernel/debug/dri/0/state").out
    return [int(word, 0) for word in re.search(r'\bmode: "\w+": (.*)', state)[1].split()]


def frame_crc(board):
    out = board.run("cd /sys/kernel/debug/dri/0/crtc-0/crc; echo auto >control; head -n2 data").out
    return int(out.split()[-1], 16)


def vkms_crc(image):
    """Of 16-bit A, R, G and B, with no seed and no final inversion."""
    packed = {color: struct.pack("<4H", 0xFFFF, *(257 * value for value in color))
              for _, color in image.getcolors(1 << 24)}
    return zlib.crc32(b"".join(map(packed.get, image.getdata())), 0xFFFFFFFF) ^ 0xFFFFFFFF


@pytest.mark.parametrize("panel", PANELS)
def test_a_panel_comes_up_and_goes_down(pc, panel):
    gaps, strap, timing = PANELS[panel]
    pc.write("/etc/panelctl/board.toml", FULL_BOARD.format(**gaps))
    pc.run(f"panelctl up {panel} --pattern bars --brightness 60 --detach")
    _, clock, width, _, _, htotal, height, _, _, vtotal, _, flags = kernel_mode(pc)
    assert (clock, width, htotal, height, vtotal) == timing
    assert flags == 0b1010  # Both syncs low, and both stated.
    assert frame_crc(pc) == vkms_crc(pc.render(f"{panel} bars"))
    pc.run("panelctl pattern checker")
    assert frame_crc(pc) == vkms_crc(pc.render(f"{panel} checker"))
    pc.run("panelctl down")

    trace = pc.trace()
    up, down = (f"{strap}+ ", f"{strap}- ") if strap else ("", "")
    assert story(trace) == (f"tx+ vdd+ {up}signal+ vin+ pwm+ blen+ "
                            f"blen- pwm- vin- signal- {down}vdd- tx-")
    assert faults(trace, panel) == []
    assert {(e.period_ns, e.value) for e in edges(trace) if e.wire == "pwm"} == {
        (1_000_000, 60), (1_000_000, 0)}


def test_two_runs_back_to_back_keep_the_off_time(pc):
    pc.run("panelctl up tcg104 --for 0; panelctl up tcg104 --for 0 --name other")
    assert story(pc.trace()) == f"{PLAIN} {PLAIN}"
    assert faults(pc.trace(), "tcg104") == []


@pytest.mark.parametrize("signal", ["TERM", "INT", "HUP"])
def test_a_stop_signal_powers_down_in_order(pc, signal):
    pc.run(f"""panelctl up tcg104 >lit &
               until [ -s lit ]; do sleep 0.05; done; rm lit
               kill -{signal} $!; wait $!""")
    assert story(pc.trace()) == PLAIN
    assert faults(pc.trace(), "tcg104") == []


def test_off_and_on_run_the_whole_sequences(pc):
    pc.run("panelctl up tcg104 --detach; panelctl off; panelctl on; panelctl down")
    assert story(pc.trace()) == f"{PLAIN} {PLAIN}"
    assert faults(pc.trace(), "tcg104") == []


def test_the_legacy_api(pc):
    pc.run("PANELCTL_NO_ATOMIC=1 panelctl up tcg057 --detach; panelctl pattern bars")
    assert kernel_mode(pc)[1] == 6300
    assert frame_crc(pc) == vkms_crc(pc.render("tcg057 bars"))
    pc.run("panelctl down")
    assert story(pc.trace()) == PLAIN
    assert faults(pc.trace(), "tcg057") == []


def test_rgb565(pc):
    pc.run("sed -i '/^device/a pixel_format = \"rgb565\"' /etc/panelctl/board.toml")
    pc.run("panelctl up tcg057 --detach --pattern magenta")
    assert "format=RG16" in pc.run("cat /sys/kernel/debug/dri/0/state").out
    assert frame_crc(pc) == vkms_crc(pc.render("tcg057 magenta"))


def test_bochs_which_has_no_vblank(pc):
    pc.run("panelctl up tcg104 --device bochs --detach")
    assert pc.screendump() == pc.render("tcg104 card")
    pc.run("panelctl render tcg104 smpte -o picture.png; panelctl pattern picture.png")
    assert pc.screendump() == pc.render("tcg104 smpte")
    assert pc.json("panelctl measure")["verdict"] == "not-measured"
    pc.run("panelctl down")
    vdd, _, blen = edges(pc.trace())[:3]
    assert story(pc.trace()) == "vdd+ pwm+ blen+ blen- pwm- vdd-"  # And vkms was left alone.
    assert blen.ms - vdd.ms >= 210


def test_a_choice_of_cards_is_listed(pc):
    error = pc.run("rm /etc/panelctl/board.toml; panelctl up tcg104", status=2).err
    assert "--device card0 --connector Virtual-1" in error and "bochs" in error
    assert pc.trace() == []


def test_an_active_low_line_and_an_inverted_pwm(pc):
    pc.run(f"""echo pull-up >{SIM}/sim_gpio0/pull
        sed -i -e 's/^vdd.*/vdd = {{ line = "LCD_VDD", active_low = true }}/' \\
               -e 's/0-0040:0/0-0040:1/' -e '$a inverted = true' /etc/panelctl/board.toml
        panelctl up tcg104 --brightness 30 --for 0""")
    trace = pc.trace()
    assert story(trace, {"vdd": 1}).startswith(
        "pwm+ vdd- signal+ pwm+ blen+ blen- pwm+ signal- vdd+")
    assert [event.value for event in edges(trace) if event.wire == "pwm"] == [100, 70, 100]
    assert pc.run(f"cat {PWM}/pwm1/enable").out == "1\n"


def test_an_open_drain_line_is_never_driven_high(pc):
    pc.run("panelctl up doh274 --detach")
    blen = "gpioinfo | grep LCD_BLEN; grep gpio-513 /sys/kernel/debug/gpio"
    assert "open-drain" in pc.run(blen).out and "input," in pc.run(blen).out
    pc.run("panelctl backlight off")
    assert "output-low" in pc.run(blen).out


def test_a_panel_that_the_bootloader_lit_is_first_brought_down(pc):
    pc.run(f"""echo pull-up >{SIM}/sim_gpio0/pull; echo pull-up >{SIM}/sim_gpio1/pull
               panelctl up tcg104 --detach; panelctl off""")
    found = {"vdd": 1, "blen": 1}
    assert story(pc.trace(), found) == "blen- vdd- " + PLAIN
    assert faults(pc.trace(), "tcg104", found) == []


@pytest.mark.parametrize("channel, state", enumerate([
    "",
    "period=5000000 duty_cycle=4000000",
    "period=5000000 duty_cycle=4000000 enable=1",
    "period=700000 duty_cycle=700000 enable=1",
], start=2))
def test_the_pwm_is_set_from_any_state_and_never_to_a_forbidden_duty(pc, channel, state):
    pc.run(f"""echo {channel} >{PWM}/export
               for pair in {state}; do echo ${{pair#*=}} >{PWM}/pwm{channel}/${{pair%=*}}; done""")
    pc.clear_trace()
    pc.run(f"""panelctl up tcg121 --pwm pwmchip0:{channel} --brightness 10 --detach
               panelctl backlight 97; panelctl backlight 100; panelctl backlight 0 --fade 500ms
               sleep 1; panelctl down""")
    duties = [event.value for event in pc.trace() if event.wire == "pwm"]
    assert all(duty in (0, 100) or 50 <= duty <= 95 for duty in duties), duties
    assert {50, 95, 100} < set(duties)


def test_a_busy_line_names_its_holder_and_every_problem_comes_at_once(pc):
    pc.run("gpioset --version | grep -q v1. && hold='-m signal' || hold=-c\n"
           "gpioset $hold gpiochip0 0=0 >/dev/null 2>&1 &\n"
           "until grep -q gpioset /sys/kernel/debug/gpio; do sleep 0.1; done")
    error = pc.run("panelctl up tcg104 --blen LCD_BLNE --pwm 0-0040:40", status=1).err
    assert 'cannot claim LCD_VDD (gpiochip0:0): held by "gpioset"' in error
    assert 'Did you mean "LCD_BLEN"?' in error and "channels 0 to 16" in error


def test_a_name_on_two_chips_is_refused(own_pc):
    board = own_pc()
    error = board.run("sh /agent/gpio-chip twin LCD_VDD; panelctl up tcg104", status=2).err
    assert "LCD_VDD (gpiochip0:0) and LCD_VDD (gpiochip2:0)" in error
    assert board.trace() == []


def test_the_console_is_brought_down_first_and_its_return_is_warned_of(own_pc):
    board = own_pc(fbdev=True)
    board.clear_trace()
    warning = board.run("panelctl up tcg104 --for 0").err
    assert "drm_kms_helper.fbdev_emulation=0" in warning
    trace = edges(board.trace(), {"signal": 1})
    assert story(trace, {"signal": 1}) == f"signal- {PLAIN} signal+"
    assert faults(trace[:-1], "tcg104", {"signal": 1}) == []


def test_a_lit_panel_wakes_neither_the_daemon_nor_its_guard(pc):
    switches = "for pid in $(pidof panelctl panel-guard); do grep ctxt /proc/$pid/status; done"
    before = pc.run(f"panelctl up tcg104 --detach >/dev/null; sleep 1; {switches}").out
    assert before.count("nonvoluntary") >= 2
    assert pc.run(f"sleep 3; {switches}").out == before
