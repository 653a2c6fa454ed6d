"""Hardware and folders that fail under a lit panel."""

from waveform import faults, story


def break_while_lit(board, damage, options=""):
    """Returns the daemon's messages."""
    return board.run(f"""panelctl up tcg104 {options} >lit &
                         until [ -s lit ]; do sleep 0.05; done
                         {damage}
                         wait $!""", status=1).err


def test_a_display_that_goes_away(own_pc):
    board = own_pc(bochs=True)
    log = break_while_lit(board, "echo 1 >/sys/class/drm/card1/device/remove", "--device bochs")
    assert "/dev/dri/card1 has gone away" in log
    assert story(board.trace()) == "vdd+ pwm+ blen+ blen- pwm- vdd-"


def test_a_gpio_chip_that_goes_away(own_pc):
    board = own_pc()
    board.run("sh /agent/gpio-chip loose LOOSE")
    log = break_while_lit(board, "echo 0 >/sys/kernel/config/gpio-sim/loose/live", "--blen LOOSE")
    assert "/dev/gpiochip2 has gone away" in log
    assert story([event for event in board.trace() if event.wire in ("pwm", "signal")]) == (
        "signal+ pwm+ pwm- signal-")
    assert board.run("cat /sys/devices/platform/gpio-sim.0/gpiochip0/sim_gpio0/value").out == "0\n"


def test_a_pwm_write_that_fails(own_pc):
    board = own_pc()
    log = break_while_lit(board, """echo 0 >/sys/class/pwm/pwmchip0/unexport
                                    ! panelctl backlight 50""")
    assert "cannot write 500000 to /sys/class/pwm/pwmchip0/pwm0/duty_cycle" in log
    assert faults([event for event in board.trace() if event.wire != "pwm"], "tcg104") == []


def test_a_period_that_the_driver_refuses_is_found_before_vdd_rises(pc):
    error = pc.run("panelctl up tcg104 --pwm-frequency 5000", status=1).err
    assert "refuses 5000 Hz" in error
    assert "gpio_value" not in pc.run("cat /sys/kernel/tracing/trace").out


def test_a_full_and_a_read_only_state_folder(own_pc):
    board = own_pc()
    board.run("""mkdir /var/lib/panelctl; mount -t tmpfs -o size=8k tmpfs /var/lib/panelctl
                 panelctl up tcg104 --for 0 --brightness 40
                 ! cat /dev/zero >/var/lib/panelctl/filler""")
    assert "No space left" in board.run("panelctl up tcg104 --for 0 --brightness 50").err
    board.run("mount -o remount,ro /var/lib/panelctl")
    assert "Read-only" in board.run("panelctl up tcg104 --for 0 --brightness 60").err
    assert board.json("panelctl up tcg104 --for 0")["brightness"] == 40
    assert faults(board.trace(), "tcg104") == []


def test_without_room_for_its_record_a_run_waits_the_off_time_out(own_pc):
    board = own_pc()
    log = board.run("""mkdir /run/panelctl; mount -t tmpfs -o size=4k tmpfs /run/panelctl
                       panelctl up tcg104 --for 0; panelctl up tcg104 --for 0""").err
    assert "Waiting out the off time now" in log
    assert faults(board.trace(), "tcg104") == []
