panelctl-service(8)

# NAME

panelctl-service - run a panel from boot under systemd

# SYNOPSIS

*systemctl enable --now panelctl@*_PANEL_

# DESCRIPTION

Check the board first with *panelctl probe* _PANEL_. After *meson install*,
create the groups with *systemd-sysusers*; the Debian package does that itself.

The unit runs *panelctl up* _PANEL_ *--name* _PANEL_ *--handover --wait 30s*. It
starts early in the boot, and is ready once the panel is lit and the display
released. The 30 s are for devices that probe late, and for a boot splash that
still holds the display.

The unit restarts 3 s after a failure, a kill or 30 s without a sign of life, and
so never reaches systemd's start limit. It does not restart for a bad file or a
mode outside the datasheet. The last level returns, never below 1%. The level is
written once it has stood for five seconds, and at the end.

For more flags, write /etc/panelctl/_PANEL_.env:

```
OPTIONS=--pattern /usr/share/product/splash.png --fit
```

# BESIDE A COMPOSITOR

After the release, the signal is the application's and the daemon follows it.

- When the signal stops, the light goes out at once. That happens when the
  application blanks the screen, exits, crashes or sets a mode.
- When the signal returns, the light comes back at its level after the
  datasheet's delay. The daemon looks for the return every 50 ms; while the
  panel is lit, nothing wakes the daemon.
- VDD stays on meanwhile, or goes off as *power.when_blanked* says; see
  *panelctl-board*(5).
- The daemon never takes the display back by itself, so the application can
  restart.

The state in between is *blanked*. *panelctl status --watch* and *systemctl
status* show each change. A driver without vblank, such as bochs, tells of none,
and *status* lists that as unchecked.

## What cannot be kept

An application stops the signal without warning. So the backlight goes out just
_after_ the signal, and not before it as the datasheet asks. *status* counts these
as *sudden_blanks*. Where the kernel switches VDD, its off time is then up to the
application too. And the kernel relights its own backlight at the end of a
modeset, unless the daemon has set that to 0 by then.

To keep the whole datasheet, tell the daemon first:

```
panelctl off --follow    # returns once the light has been out for long enough
systemctl stop weston    # or blank the output; VDD follows the signal

panelctl on              # returns once the panel is powered
systemctl start weston   # the light follows the signal
```

## Weston

/etc/systemd/system/weston.service:

```
[Unit]
Requires=panelctl@tcg104.service
After=panelctl@tcg104.service

[Service]
RuntimeDirectory=weston
RuntimeDirectoryMode=0700
Environment=XDG_RUNTIME_DIR=/run/weston
ExecStart=/usr/bin/weston -B drm-backend.so --use-pixman --tty=2
Restart=on-failure

[Install]
WantedBy=multi-user.target
```

/etc/xdg/weston/weston.ini:

```
[core]
require-input=false
idle-time=300

[shell]
locking=false

[output]
name=LVDS-1
mode=current
```

*mode=current* keeps the mode that *panelctl* has set, but only while there is one
to keep. After a crash Weston may find none, and takes the kernel's. So put the
same timing into the device tree with *panelctl export*, or give the line from
*panelctl export* _PANEL_ *--format modeline* as the mode.

## Qt and other KMS applications

An application needs three things:

. *After=panelctl@*_PANEL_*.service*, so that it starts once the display is free
  and ends before the power-down.
. The panel's mode. For Qt's eglfs, give the output *"mode": "current"* in the file
  that *QT_QPA_EGLFS_KMS_CONFIG* names. *status* shows a mode that is outside the
  datasheet, but the daemon cannot refuse it.
. To dim with *panelctl backlight* or the socket, and leave /sys/class/backlight
  alone.

Qt has not been tried.

# SETTING UP

## Two panels

Each needs a card of its own, and takes /etc/panelctl/board-_PANEL_.toml if that
exists. For two of one kind, copy the panel file to /etc/panelctl/panels/ under
two names.

## Suspend

*panelctl-sleep@*_PANEL_ is enabled with the unit, and runs *off* before sleep
and *on* after it. While an application runs the signal, *off* puts the light out,
and VDD stays on through a sleep in which the kernel stops the signal. Where the
datasheet forbids that, stop the application around sleep too.

## The kernel's command line

*drm_kms_helper.fbdev_emulation=0*
	Keeps the console from starting the signal before the unit and after it.

*systemd.restore_state=0*
	Where the kernel owns the backlight, keeps *systemd-backlight* from lighting the panel.

# GROUPS

*panelctl*
	Members may use the daemon's socket, and so every command that needs it.

*panelctl-hw*
	The udev rules give members every GPIO chip, PWM, backlight and spidev. Together
	with *video*, that lets them run *panelctl up* without root. The unit needs
	neither.

# SANDBOX

The daemon runs as root without any capability, and may open only DRM, GPIO and
spidev devices. *systemd-analyze security* of systemd 252 gives the unit an
exposure of 1.9.
The daemon names the process that holds the display only where debugfs is mounted.

Do not add *ProtectKernelTunables=*, which makes the PWM read-only, or
*PrivateDevices=*. Do not change *KillMode=*: the guard must outlive the daemon.

# SEE ALSO

*panelctl*(1), *panelctl-board*(5), *panelctl-socket*(7)
