"""probe names each fault with its fix, and changes nothing."""

from test_handover import start_modetest


def findings(board, command="panelctl probe tcg104", status=0):
    """What is not ok, by check, as "result: message. fix"."""
    board.clear_trace()
    checks = board.json(command, status)["checks"]
    assert board.run("grep -vc '^#' /sys/kernel/tracing/trace || true").out == "0\n"
    faulty = [check for check in checks if check["result"] != "ok"]
    assert all(check["fix"] for check in faulty), faulty
    return {check["check"]: "{result}: {message}. {fix}".format(**check) for check in faulty}


def test_a_sound_board(pc):
    assert list(findings(pc)) == ["wiring"]  # SELLVDS is not wired.
    listing = pc.json("panelctl probe")
    assert [card["driver"] for card in listing["cards"]] == ["vkms", "bochs-drm"]
    assert listing["cards"][0]["connectors"][0]["modes"][0]["hdisplay"] == 1024
    assert listing["gpio_chips"][0]["lines"][1]["name"] == "LCD_BLEN"
    assert listing["pwm_chips"][0]["device"] == "0-0040"
    assert '"LCD_VDD" "LCD_BLEN"' in pc.run("panelctl probe --init").out
    assert pc.trace() == []


def test_permissions(pc):
    found = findings(pc, "/usr/bin/setpriv --reuid 5001 --regid 5001 --clear-groups "
                         "panelctl probe tcg104 --pwm 0-0040:9", status=1)
    for check in ("display", "power.vdd", "backlight.blen", "backlight.pwm"):
        assert "Permission denied" in found[check] and "panelctl-hw" in found[check]


def test_another_drm_master(pc):
    start_modetest(pc, "800x600-60.32")
    assert "held by modetest (pid" in findings(pc, status=1)["master"]


def test_a_pwm_frequency_outside_the_datasheet(pc):
    assert "allowed: 200 to 1000 Hz" in findings(
        pc, "panelctl probe doh274 --pwm-frequency 1200", status=3)["board"]


def test_the_console_a_video_override_and_a_line_of_the_kernels(own_pc):
    board = own_pc(fbdev=True, kernel_options="video=Virtual-1:640x480")
    board.run("sh /agent/gpio-chip held HELD=regulator-lcd")
    # Closing the card is what wakes the console, so here even opening it has to show.
    board.run("""cd /sys/kernel/tracing; echo p:card_opened drm_open >>kprobe_events
                 echo 1 >events/kprobes/card_opened/enable""")
    found = findings(board, "panelctl probe tcg104 --vdd HELD", status=1)
    assert "drm_kms_helper.fbdev_emulation=0" in found["fbdev"]
    assert "video=Virtual-1:640x480" in found["video"]
    assert 'held by "regulator-lcd"' in found["power.vdd"] and "--take-lines" in found["power.vdd"]
