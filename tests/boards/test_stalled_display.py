"""A display that sends no frame. Its driver then blocks for 30 seconds and more."""

import pytest

from waveform import edges, story

FRAME_TIMEOUT_MS = 2000 + 4 * 1000 / 60.3
UNKNOWN = "the state of the video signal is unknown"


def stall_during(board, script):
    """Frames return after 5.5 s, which is later than VDD must be off. Returns the messages, the
    order of all but the signal's edges, and the time of each kind of edge."""
    result = board.run(f"""touch /run/stall; (sleep 5.5; rm /run/stall) &
                           {script}
                           wait; while pidof panel-guard >/dev/null; do sleep 0.5; done""")
    events = edges(board.trace())
    board.clear_trace()
    return (result.out + result.err, story([event for event in events if event.wire != "signal"]),
            {story([event], {event.wire: not event.value}): event.ms for event in events})


# The kills fall in the wait for the first frame, and in the stop that follows it.
@pytest.mark.parametrize("api, kills", [("", (1, 3.5)), ("PANELCTL_NO_ATOMIC=1", (1,))],
                         ids=["atomic", "legacy"])
def test_no_first_frame(sabrelite, api, kills):
    board = sabrelite()
    up = f"{api} panelctl up tcg104"
    for script in (*(f"{up} & sleep {seconds}; sh /agent/kill-daemon" for seconds in kills),
                   f"{up} || [ $? = 1 ]"):
        log, order, ms = stall_during(board, script)
        assert UNKNOWN in log and ("its guard has powered" in log) == ("kill" in script), log
        assert order == "vdd+ vdd-"
        assert ms["vdd-"] - ms["signal+"] < FRAME_TIMEOUT_MS + 3000, script
        print(script, round(ms["vdd-"] - ms["signal+"]), "ms", log)
        board.run("sleep 1")  # The off time, so that the next kill falls where it is meant to.
    board.run(f"{up} --for 0")


def test_frames_that_stop_under_a_lit_panel(sabrelite):
    board = sabrelite()
    # Unless a flip is waiting for a frame, this driver can still stop the signal.
    for script, message in (("! panelctl pattern red", UNKNOWN),
                            ("sh /agent/kill-daemon", "its guard has powered the panel down")):
        board.run("panelctl up tcg104 --detach")
        log, order, ms = stall_during(board, f"{script}; cat /run/panelctl/default.log")
        assert message in log, log
        assert order == "vdd+ pwm+ blen+ blen- pwm- vdd-"
        assert 200 <= ms["vdd-"] - ms["blen-"] < 3000
        print(script, round(ms["vdd-"] - ms["blen-"]), "ms", log)
