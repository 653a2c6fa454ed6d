"""Panels that are set up over SPI, held to the kernel's own drivers and to its trace."""

import random

import pytest

import spi
import vendor
from conftest import PC_BOARD_FILE
from test_kill import AFTERMATH, PRELUDE
from waveform import edges, story

CONTROLLER = """
spi {{
    compatible = "spi-gpio";
    #address-cells = <1>;
    #size-cells = <0>;
    sck-gpios = <&lcd_gpio 2 0>;
    mosi-gpios = <&lcd_gpio 3 0>;
    cs-gpios = <&lcd_gpio 4 1>;
    num-chipselects = <1>;
    device@0 {{ reg = <0>; spi-max-frequency = <1000000>; {} }};
}};"""
KERNELS_DRIVER = "/ {" + vendor.SUPPLY + CONTROLLER.format("""
    compatible = "sitronix,st7789v"; spi-rx-bus-width = <0>;
    power-supply = <&lcd_vdd>; reset-gpios = <&lcd_gpio 7 1>;""" + vendor.PORT) + "};" + vendor.LINK
CONNECTOR = vendor.bare_panel((7_000_000, 240, 38, 10, 10, 320, 8, 4, 4))
SPIDEV = "/ {" + CONTROLLER.format('compatible = "rohm,dh2228fv";') + "};"
LINES = 'format = 1\npower.vdd = "LCD_VDD"\nlines.resx = "SPARE"\n'
PC_SPI = PC_BOARD_FILE.replace("[display]", spi.BIT_BANGED + 'lines.resx = "SPARE"\n[display]')


def waits(trace):
    """The three that the ST7789V's driver makes: in reset, after it, and after sleep out."""
    def last(wire, level, before_ms):
        return max(e.ms for e in edges(trace)
                   if (e.wire, e.value) == (wire, level) and e.ms < before_ms)

    sleep_out, following = spi.words(trace)[:2]
    released = last(spi.RESET, 1, sleep_out.first_ms)
    return [released - last("vdd", 1, released), sleep_out.first_ms - released,
            following.first_ms - sleep_out.last_ms]


def test_the_kernels_st7789v_driver_is_the_oracle(arm):
    def life(tree, command, board_file=None):
        board = arm(tree)
        if board_file:
            board.write("/etc/panelctl/board.toml", board_file)
        board.run(f"panelctl up {command} --for 0")
        trace = board.trace()
        board.close()
        return trace

    kernel = life(KERNELS_DRIVER, "")
    expected = [(word.value, word.opens) for word in spi.words(kernel)]
    assert len(expected) == 69 and expected[0] == (0x11, True)
    for tree, bus in ((CONNECTOR + SPIDEV, 'spi.device = "spi0.0"'), (CONNECTOR, spi.BIT_BANGED)):
        ours = life(tree, "st7789v", LINES + bus)
        assert [(word.value, word.opens) for word in spi.words(ours)] == expected
        assert all(our >= their for our, their in zip(waits(ours), waits(kernel))), (
            waits(ours), waits(kernel))


def tiny_panel(words, mode, select="send"):
    return f"""format = 1
        model = "tiny"
        spi = {{ words = "{words}-bit", mode = {mode}, select = "{select}" }}
        power.vdd_off_ms.min = 0
        [timing]
        clock_mhz.typ = 7
        h_active = 240
        h_total = 298
        v_active = 320
        v_total = 336
        [sequence]
        up = [{{ on = "vdd" }}, {{ send = "C5 01 80 7E" }}, {{ on = "signal" }}, {{ on = "light" }}]
        down = [{{ off = "light" }}, {{ off = "signal" }}, {{ off = "vdd" }}]"""


@pytest.mark.parametrize("tree, bus", [(SPIDEV, 'spi = { device = "spi0.0" }'),
                                       ("", spi.BIT_BANGED)], ids=["spidev", "bit-banged"])
def test_every_word_size_and_mode(arm, tree, bus):
    board = arm(CONNECTOR + tree)
    for bits, mode, expected in ((9, 3, [0xC5, 0x101, 0x180, 0x17E]), (8, 1, [0xC5, 1, 0x80, 0x7E]),
                                 (16, 2, [0xC501, 0x807E]), (32, 0, [0xC501807E])):
        wiring = bus.replace(" }", ', dc = "LCD_RL" }') if bits == 8 else bus
        board.write("board.toml", 'format = 1\npower.vdd = "LCD_VDD"\n' + wiring)
        board.write("tiny.toml", tiny_panel(bits, mode))
        board.run("panelctl up tiny.toml --board board.toml --for 0")
        words = spi.words(board.trace(), bits, mode)[-len(expected):]
        assert [word.value for word in words] == expected
        assert bits != 8 or [word.dc for word in words] == [0, 1, 1, 1]


def st7789v_breaches(trace):
    """By figures typed from its panel file's source, the kernel's driver."""
    found = []
    level = {}
    since = {}
    commands = [word for word in spi.words(trace) if word.value < 0x100]
    for event in edges(trace):
        def held(wire, value, least_ms=0):
            if (bool(level.get(wire)) != value or
                    event.ms - since.get(wire, float("-inf")) < least_ms):
                found.append(f"{event} with {wire} at {level.get(wire)} since {since.get(wire)}")

        if event.wire == "vdd" and event.value:
            held("vdd", False, 1000)
        elif event.wire == "vdd":
            for wire in (spi.SCK, spi.MOSI, spi.CS, spi.RESET, "signal", "blen"):
                held(wire, False)
            ours = [word for word in commands if since["vdd"] < word.first_ms < event.ms]
            if any(word.value == 0x11 for word in ours) and (
                    ours[-1].value != 0x10 or event.ms - ours[-1].last_ms < 120):
                found.append(f"{event} without sleep in and its wait: {ours[-1]}")
        elif event.value and event.wire in ("blen", "pwm"):
            held("signal", True)
        elif event.value:
            held("vdd", True, 30 if event.wire == spi.RESET else 10)
            if event.wire == spi.SCK:
                held(spi.RESET, True, 120)
        elif event.wire == "signal":
            held("blen", False)
        level[event.wire], since[event.wire] = event.value, event.ms
    found += [f"{after} too soon after {word}" for word, after in zip(commands, commands[1:])
              if word.value == 0x11 and after.first_ms - word.last_ms < 120]
    return found + [f"{wire} was left on" for wire, value in level.items() if value]


def test_sigkill_at_thirty_moments_of_an_spi_panels_life(pc):
    pc.write("/etc/panelctl/board.toml", PC_SPI)
    moments = random.Random(7789)
    phases = [("", 200), ("wait_for 7 1", 320), ("wait_for 7 1; usleep 280000", 60),
              ("wait_for 1 1", 50), ("wait_for 1 1; kill $daemon; wait_for 1 0", 150)]
    stories = set()
    trace = []
    for count in range(30):
        before, most_ms = phases[count % len(phases)]
        pc.run(f"{PRELUDE.replace('tcg057', 'st7789v')}\n{before}\n"
               f"usleep {moments.randrange(most_ms * 1000)}\nkill -9 $daemon || true{AFTERMATH}")
        life = pc.trace()
        pc.clear_trace()
        stories.add(len(spi.words(life)))
        trace += life
    assert st7789v_breaches(trace) == []
    assert story(trace).count("vdd+") == 30
    assert {0, 69} < stories, "no kill fell among the commands"


def calls_to_send(board, pid, data):
    board.clear_trace()
    return int(board.run(f"""
        cd /sys/kernel/tracing
        mkdir instances/calls; cd instances/calls
        echo 'common_pid == {pid}' >events/raw_syscalls/sys_enter/filter
        echo 1 >events/raw_syscalls/sys_enter/enable
        panelctl send {data.hex()}
        grep -c sys_enter trace
        cd ..; rmdir calls""").out)


@pytest.mark.parametrize("bits, mode", [(9, 0), (8, 0), (8, 1), (16, 2), (32, 3)])
def test_a_bit_takes_at_most_three_calls(pc, bits, mode):
    """At its worst too: a selection for each word, and data that changes with each bit."""
    pc.write("/etc/panelctl/board.toml", PC_SPI.replace('lines.resx = "SPARE"', ""))
    pc.write("tiny.toml", tiny_panel(bits, mode, "word"))
    pid = pc.json("panelctl up tiny.toml --detach")["pid"]
    size = bits // 8
    for data in (b"\x55" * 500, random.Random(500).randbytes(500)):
        calls = calls_to_send(pc, pid, data)
        # The clock idles high in modes 2 and 3, from before this trace.
        words = spi.words(pc.trace(), bits, mode, {spi.SCK: mode >> 1})
        assert b"".join(word.value.to_bytes(4)[-size:] for word in words) == data
        print(calls / (bits * len(words)), "calls a bit")
        assert 2 < calls / (bits * len(words)) <= 3


@pytest.mark.parametrize("kernel, inverted", [("4.19", False), ("none", True)])
def test_bit_banging_on_an_old_kernel_or_with_lines_claimed_apart(own_pc, lesser_kernel, kernel,
                                                                  inverted):
    board = own_pc()  # Its lines are still inputs.
    mosi = f'{{ line = "LCD_VIN", active_low = {str(inverted).lower()} }}'
    board.write("/etc/panelctl/board.toml",
                PC_SPI.replace('lines.resx = "SPARE"', "").replace('"LCD_VIN"', mosi))
    board.write("tiny.toml", tiny_panel(8, 0))
    board.run(f"LD_PRELOAD={lesser_kernel(board)} LACKS={kernel} panelctl up tiny.toml --for 0")
    assert [word.value ^ (0xFF if inverted else 0) for word in spi.words(board.trace(), 8)
            ] == [0xC5, 1, 0x80, 0x7E]


def test_the_bench_commands(pc):
    pc.write("/etc/panelctl/board.toml", PC_SPI)
    pc.run("panelctl up st7789v --detach")
    pc.clear_trace()
    pc.run("panelctl send 3660")
    assert [word.value for word in spi.words(pc.trace())] == [0x36, 0x160]

    pc.clear_trace()
    pc.run("panelctl pin resx low; panelctl pin RESX high; panelctl send 11; panelctl off")
    trace = pc.trace()
    power = [event for event in trace if event.wire in (spi.RESET, "vdd")]
    assert story(power, {spi.RESET: 1, "vdd": 1}) == "spare- spare+ spare- vdd-"
    sleep_out, following = spi.words(trace)[:2]
    assert sleep_out.first_ms - power[1].ms >= 135 and following.first_ms - sleep_out.last_ms >= 135
    for command in ("send 29", "pin resx high"):
        assert "the panel is off" in pc.run(f"panelctl {command}", status=1).err
