"""The unit under real systemd and udev on the pc board."""

import re
from pathlib import Path

import pytest

import qemu
import waveform
from conftest import PC_BOARD_FILE

# Only the journal, udev and what is enabled here start: not the host's own services.
SET_UP = f"""
rm -rf /etc/systemd/system /etc/fstab /.dockerenv
mkdir -p /etc/panelctl /etc/systemd/system; cd /etc/systemd/system
echo 0123456789abcdef0123456789abcdef >/etc/machine-id
cat >/etc/panelctl/board.toml <<END
{PC_BOARD_FILE}
END
cat >test-board.target <<END
[Unit]
Wants=sysinit.target agent.service save-trace.service
END
cat >agent.service <<END
[Unit]
DefaultDependencies=no
[Service]
ExecStart=/agent/bin/sh /agent/agent
StandardInput=tty-force
END
cat >save-trace.service <<END
[Unit]
DefaultDependencies=no
RequiresMountsFor=/share
Before=panelctl@tcg104.service shutdown.target
Conflicts=shutdown.target
[Service]
RemainAfterExit=yes
ExecStop=/agent/bin/sh -c 'cat /sys/kernel/debug/gpio /sys/kernel/tracing/trace >/share/trace'
END
for wanted in /lib/systemd/system/sysinit.target.wants/*; do
    case $wanted in *journald*|*udev*|*sysusers*) ;; *) rm $wanted ;; esac
done
/usr/bin/systemd-sysusers
echo member:x:5001:5001::/:/bin/sh >>/etc/passwd
/usr/bin/systemctl enable panelctl@tcg104
"""
UNIT = "panelctl@tcg104"


def as_user(*groups):
    chosen = f"--groups {','.join(groups)}" if groups else "--clear-groups"
    return f"/usr/bin/setpriv --reuid 5001 --regid 5001 {chosen}"


def unit_property(board, name):
    return board.run(f"systemctl show --value -p {name} {UNIT}").out.strip()


def await_restart(board, count):
    board.wait_until(f"[ $(systemctl show --value -p NRestarts {UNIT}) = {count} ] && "
                     f"systemctl -q is-active {UNIT}")


@pytest.fixture(scope="module")
def booted(tmp_path_factory):
    """These tests follow one board from its boot to its shutdown, in this file's order."""
    board = qemu.pc(tmp_path_factory.mktemp("systemd"), bochs=True, before_boot=SET_UP,
                    systemd=True)
    board.wait_until(f"systemctl -q is-active {UNIT}")
    yield board
    board.close()


def test_it_starts_at_boot_and_is_ready_only_once_lit(booted):
    blen = waveform.edges(booted.trace())[-1]
    assert waveform.story(booted.trace()) == "vdd+ signal+ pwm+ blen+"
    assert int(unit_property(booted, "ActiveEnterTimestampMonotonic")) / 1000 >= blen.ms
    assert re.match("tcg104 is on.*display released", unit_property(booted, "StatusText"))


def test_a_member_may_dim_and_nobody_else(booted):
    assert booted.run(f"{as_user('panelctl')} sh -c 'panelctl backlight 42; panelctl backlight'"
                      ).out == "42\n"
    assert "Join the group panelctl" in booted.run(f"{as_user()} panelctl backlight 9", 1).err
    assert waveform.edges(booted.trace())[-1].value == 42


def test_a_killed_daemon_comes_back_at_its_level(booted):
    booted.run(f"kill -9 {unit_property(booted, 'MainPID')}")
    await_restart(booted, 1)
    assert booted.run("panelctl backlight").out == "42\n"
    assert "its guard has powered the panel down" in booted.run(f"journalctl -u {UNIT}").out


def test_a_restart_loop_does_not_use_up_the_start_limit(booted):
    booted.run(f"""mkdir /run/systemd/system/{UNIT}.service.d
        printf '[Service]\\nEnvironment="OPTIONS=--pwm 0-0040:99"\\n' \\
            >/run/systemd/system/{UNIT}.service.d/broken.conf
        systemctl daemon-reload; ! systemctl restart {UNIT}""")
    booted.wait_until(f"[ $(systemctl show --value -p NRestarts {UNIT}) -ge 6 ]")
    booted.run(f"""rm -r /run/systemd/system/{UNIT}.service.d
                   systemctl daemon-reload; systemctl restart {UNIT}""")


def test_it_hands_over_where_dropping_master_needs_a_capability(booted, lesser_kernel):
    booted.write("/etc/panelctl/tcg104.env", f"LD_PRELOAD={lesser_kernel(booted)}\nLACKS=4.19\n")
    booted.run(f"systemctl restart {UNIT}; rm /etc/panelctl/tcg104.env")
    assert booted.run("grep -c ' y ' /sys/kernel/debug/dri/0/clients || true").out == "0\n"
    booted.run("panelctl reclaim; panelctl pattern card; panelctl release")
    assert unit_property(booted, "NRestarts") == "0"


def test_a_system_call_that_systemd_does_not_know_does_not_kill_it(booted):
    """Up to version 241, systemd's filter lacks rseq, which glibc calls at every start."""
    booted.run(f"""mkdir /run/systemd/system/{UNIT}.service.d
        printf '[Service]\\nSystemCallFilter=~rseq\\n' \\
            >/run/systemd/system/{UNIT}.service.d/old.conf
        systemctl daemon-reload; systemctl restart {UNIT}
        rm -r /run/systemd/system/{UNIT}.service.d; systemctl daemon-reload""")
    assert booted.json("panelctl status")["state"] == "on"
    assert unit_property(booted, "NRestarts") == "0"


def test_it_lights_the_panel_where_the_level_cannot_be_saved(booted):
    booted.run(f"""systemctl stop {UNIT}; mount -t tmpfs -o ro none /var/lib
                   systemctl start {UNIT}""")
    run = unit_property(booted, "InvocationID")
    assert booted.json("panelctl status")["state"] == "on"
    log = booted.run(f"""panelctl backlight 30; sleep 6; panelctl backlight 60
        systemctl stop {UNIT}; umount /var/lib; systemctl start {UNIT}
        journalctl --sync; journalctl _SYSTEMD_INVOCATION_ID={run}""").out
    assert log.count("level will not") == 1, log


def test_the_watchdog_ends_a_daemon_that_hangs(booted):
    booted.run(f"""mkdir /run/systemd/system/{UNIT}.service.d
        printf '[Service]\\nWatchdogSec=4s\\n' >/run/systemd/system/{UNIT}.service.d/quick.conf
        systemctl daemon-reload; systemctl restart {UNIT}; sleep 6""")
    assert unit_property(booted, "NRestarts") == "0"
    booted.run(f"kill -STOP {unit_property(booted, 'MainPID')}")
    await_restart(booted, 1)
    assert "Watchdog timeout" in booted.run(f"journalctl -u {UNIT}").out
    booted.run(f"""rm -r /run/systemd/system/{UNIT}.service.d
                   systemctl daemon-reload; systemctl restart {UNIT}""")


def test_it_is_off_around_suspend(booted):
    before = waveform.story(booted.trace())
    booted.run("""echo freezer >/sys/power/pm_test
                  echo 1 >/sys/module/suspend/parameters/pm_test_delay
                  systemctl start suspend.target""")
    booted.wait_until("[ $(cat /sys/power/suspend_stats/success) = 1 ] && "
                      "panelctl status | grep -q '^state *on'")
    assert waveform.story(booted.trace()) == (
        before + " blen- pwm- signal- vdd- vdd+ signal+ pwm+ blen+")


def test_a_second_panel_waits_for_its_late_chip_and_runs_beside_the_first(booted):
    booted.write("/etc/panelctl/board-tcg121.toml",
                 'format = 1\ndisplay.device = "bochs"\npower.vdd = "LATE_VDD"\n')
    booted.run("systemctl start --no-block panelctl@tcg121")
    booted.wait_until("journalctl -u panelctl@tcg121 | grep -q 'waiting up to 30 s'")
    booted.run("sh /agent/gpio-chip late SPARE0 SPARE1 SPARE2 SPARE3 SPARE4 SPARE5 SPARE6 LATE_VDD")
    booted.wait_until("systemctl -q is-active panelctl@tcg121")
    assert booted.screendump() == booted.render("tcg121 card")
    assert "tcg104, tcg121" in booted.run("panelctl status", status=2).err
    assert booted.json("panelctl status --name tcg104")["state"] == "on"
    booted.run("systemctl stop panelctl@tcg121")


def test_a_panel_with_a_maximum_delay_is_locked_in_memory_despite_the_sandbox(booted):
    status = booted.run("""cp /etc/panelctl/board-tcg121.toml /etc/panelctl/board-doh274.toml
        systemctl start panelctl@doh274
        cat /proc/$(systemctl show --value -p MainPID panelctl@doh274)/status
        systemctl stop panelctl@doh274""").out
    assert int(re.search(r"VmLck:\s*(\d+)", status)[1]) > 0


def test_udev_lets_the_hardware_group_run_it_without_root(booted):
    command = "panelctl up tcg121 --name tcg121 --pwm 0-0040:5 --for 0 --brightness 0"
    booted.run("udevadm settle")
    assert "panelctl-hw" in booted.run(f"{as_user('video', 'panelctl')} {command}", status=1).err
    # The channel is new, so its files are root's until udev has caught up.
    assert "tcg121 is on" in booted.run(f"{as_user('video', 'panelctl-hw')} {command}").out


def test_systemd_finds_no_fault_with_the_units(booted):
    result = booted.run(f"systemd-analyze verify --man=no {UNIT}.service "
                        "panelctl-sleep@tcg104.service")
    assert result.out + result.err == ""
    score = re.search(r"exposure level .*: (\d\.\d)",
                      booted.run(f"systemd-analyze security --no-pager {UNIT}.service").out)[1]
    manual = Path(__file__).parents[2] / "man/panelctl-service.8.scd"
    assert f"exposure of {score}" in " ".join(manual.read_text().split())


def test_shutdown_powers_down_in_order_and_so_did_all_before_it(booted):
    booted.run("(sleep 1; systemctl reboot) >/dev/null 2>&1 &")
    booted.qemu.wait(180)
    trace = waveform.parse((booted.share / "trace").read_text())
    ours = [event for event in trace if event.wire in ("vdd", "blen", "signal")]
    assert waveform.story(ours).endswith("blen+ blen- signal- vdd-")
    assert waveform.faults(ours, "tcg104") == []
