"""tune, measure, cycle and bench on the pc board."""

from waveform import faults, story


def test_tune_darkens_the_backlight_around_the_change(pc):
    pc.run("panelctl up tcg104 --detach; panelctl tune --clock 36 --htotal 1000")
    assert " 36000 800 845 909 1000 " in pc.run("cat /sys/kernel/debug/dri/0/state").out
    assert pc.json("panelctl measure --frames 10")["vblank"] == "timer"
    pc.run("panelctl down")
    lit = "signal+ pwm+ blen+ blen- pwm- signal-"
    assert story(pc.trace()) == f"vdd+ {lit} {lit} vdd-"
    assert faults(pc.trace(), "tcg104") == []


def test_twenty_cycles_keep_every_delay_and_leak_nothing(pc):
    samples = pc.run("""
        panelctl cycle tcg104 --count 20 --hold 300ms 2>progress >report &
        for cycle in 4 19; do
            until grep -q "cycle $cycle " progress; do sleep 0.05; done
            pid=$(sed 's/.*pid //; s/)//' /run/panelctl/default.lock)
            echo $(ls /proc/$pid/fd | wc -l) $(grep RssAnon /proc/$pid/status | tr -dc 0-9)
        done
        wait $!; grep -q '20 of 20 cycles' report""").out
    early_fds, early_kib, late_fds, late_kib = map(int, samples.split())
    assert abs(late_fds - early_fds) <= 1  # cycle's own connection comes and goes.
    assert late_kib - early_kib <= 16
    assert story(pc.trace()).count("blen+") == 20
    assert faults(pc.trace(), "tcg104") == []


def test_a_command_does_not_guess_between_a_real_and_a_simulated_daemon(pc):
    pc.run("panelctl up tcg104 --detach; panelctl up tcg104 --simulate --detach")
    assert "PANELCTL_RUNTIME_DIR" in pc.run("panelctl down", status=2).err
    assert story(pc.trace()) == "vdd+ signal+ pwm+ blen+"


def test_bench_draws_into_a_real_dumb_buffer(pc):
    results = pc.json("panelctl bench tcg057 --device vkms")["results"]
    assert {"solid", "card"} <= {result["pattern"] for result in results}
    assert pc.trace() == []
