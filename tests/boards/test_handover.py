"""An application takes the display while the panel stays powered."""

from waveform import edges, faults, story

TAKEN_OVER = "vdd+ blen+ blen- blen+"  # The light is out around modetest's modeset.


def start_modetest(board, mode):
    board.run(f"""mkfifo keys; modetest -M vkms -s Virtual-1:{mode} <>keys >/dev/null 2>&1 &
                  until grep -q 'allocated by = modetest' /sys/kernel/debug/dri/0/state; do
                      sleep 0.1
                  done; rm keys""")
    board.wait_until("! panelctl status | grep -Eq '^state *(blanked|powering)'")


def power_story(board):
    return story([event for event in board.trace() if event.wire in ("vdd", "blen")])


def test_modetest_takes_over_and_dimming_goes_on(pc):
    pc.run("panelctl up tcg104 --detach; panelctl release")
    start_modetest(pc, "800x600-60.32")
    pc.run("panelctl backlight 35")
    assert power_story(pc) == TAKEN_OVER
    assert edges(pc.trace())[-1].value == 35

    status = pc.json("panelctl status")
    assert status["released"] and status["owner_mode"]["hsync_start"] == 840
    assert status["violations"] == []
    assert "modetest (pid" in pc.run("panelctl reclaim", status=1).err

    pc.run("killall modetest; while pidof modetest; do sleep 0.1; done; panelctl reclaim")
    assert "allocated by = panelctl" in pc.run("cat /sys/kernel/debug/dri/0/state").out
    assert "40000 800 864 928 1056" in pc.run("cat /sys/kernel/debug/dri/0/state").out


def test_status_tells_of_a_mode_outside_the_datasheet(pc):
    pc.run("panelctl up tcg104 --detach --handover")
    start_modetest(pc, "1024x768")
    assert "clock is 65 MHz; allowed: 30 to 48 MHz" in pc.run("panelctl status").out


def test_down_stops_at_the_backlight_without_force(pc):
    pc.run("panelctl up tcg104 --detach --handover")
    start_modetest(pc, "800x600-60.32")
    assert "modetest (pid" in pc.run("panelctl down", status=1).err
    assert pc.json("panelctl status")["state"] == "dark"
    assert power_story(pc) == f"{TAKEN_OVER} blen-"
    assert "held by modetest" in pc.run("panelctl down --force", status=1).err
    assert power_story(pc) == f"{TAKEN_OVER} blen- vdd-"


def test_sigterm_does_all_it_can_and_logs_the_rest(pc):
    pid = pc.json("panelctl up tcg104 --detach --handover")["pid"]
    start_modetest(pc, "800x600-60.32")
    log = pc.run(f"kill {pid}; while pidof panelctl; do sleep 0.1; done >/dev/null\n"
                 "cat /run/panelctl/default.log").out
    assert "cannot stop the video signal" in log and "held by modetest" in log
    assert power_story(pc) == f"{TAKEN_OVER} blen- vdd-"


def test_down_takes_back_a_display_that_nobody_took(pc):
    pc.run("panelctl up tcg104 --detach --handover; panelctl down")
    assert faults(pc.trace(), "tcg104") == []


def test_up_names_the_master(pc):
    start_modetest(pc, "800x600-60.32")
    assert "/dev/dri/card0 is held by modetest (pid" in pc.run("panelctl up tcg104", status=1).err
    assert power_story(pc) == ""
