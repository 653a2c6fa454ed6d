"""Upper bounds, on a pc board whose clock counts instructions and so ignores the host's load."""

from waveform import edges, faults


def gaps(trace, first, second):
    """From each `first`, a wire and a level, to the next `second`."""
    changes = edges(trace)
    return [next(later.ms for later in changes[i:] if (later.wire, later.value) == second) - one.ms
            for i, one in enumerate(changes) if (one.wire, one.value) == first]


def test_doh274s_maximum_delays_beside_busy_loops(own_pc):
    board = own_pc(icount=True)
    board.run("""panelctl up doh274 --detach --pattern black; panelctl off
                 for loop in 1 2 3 4; do while :; do :; done & loops="$loops $!"; done
                 panelctl on
                 sh /agent/kill-daemon
                 kill $loops""", seconds=600)
    trace = board.trace()
    assert faults(trace, "doh274") == []
    for delays in (gaps(trace, ("vdd", 1), ("signal", 1)), gaps(trace, ("signal", 0), ("vdd", 0))):
        assert len(delays) == 2 and max(delays) < 50


def test_no_code_is_read_from_storage_while_a_maximum_delay_runs(own_pc):
    board = own_pc(icount=True)
    trace = board.run("""cd /sys/kernel/tracing
                         echo 1 >events/9p/9p_client_req/enable
                         panelctl up doh274 --detach
                         echo 0 >tracing_on; cat trace""").out
    before, after = trace.split("gpio_value: 512 set 1")
    assert "P9_TREAD" in before
    assert "P9_TREAD" not in after[:after.index("signal_on")]


def test_it_says_when_it_may_not_lock_itself_in_memory(pc):
    script = "ulimit -l 0; /usr/bin/setpriv --bounding-set -ipc_lock panelctl up {} --for 0"
    assert "cannot lock" in pc.run(script.format("doh274")).err
    assert "cannot lock" not in pc.run(script.format("tcg104")).err
