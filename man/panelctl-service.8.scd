panelctl-service(8)

# NAME

panelctl-service - run a panel from boot under systemd

# SYNOPSIS

*systemctl enable --now panelctl@*_PANEL_

# DESCRIPTION

Write /etc/panelctl/board.toml first, and check it with *panelctl probe* _PANEL_.
After *meson install*, create the groups with *systemd-sysusers*; the Debian
package does that itself.

The unit runs *panelctl up* _PANEL_ *--name* _PANEL_ *--handover --wait 30s*. It
starts early in the boot and is ready once the panel is lit and the display
released. Order an application *After=panelctl@*_PANEL_*.service*, so that it
also ends before the power-down.

It restarts after a failure, a kill or 30 s without a sign of life, but not for a
bad file or a mode outside the datasheet. The last level returns, never below 1%.
It is written once it has stood for five seconds, and at the end.

For more flags, write /etc/panelctl/_PANEL_.env:

```
OPTIONS=--pattern /usr/share/product/splash.png --fit
```

## Two panels

Each needs a card of its own, and takes /etc/panelctl/board-_PANEL_.toml if that
exists. For two of one kind, copy the panel file to /etc/panelctl/panels/ under
two names.

## Suspend

*panelctl-sleep@*_PANEL_ is enabled with the unit, and runs *off* before sleep
and *on* after it. While an application holds the display, *off* can only darken
it, so VDD stays on while the kernel stops the signal. Where the datasheet forbids
that, stop the application around sleep too.

## The kernel's command line

*drm_kms_helper.fbdev_emulation=0*
	Keeps the console from starting the signal before the unit and after it.

*systemd.restore_state=0*
	With *backlight.device*, keeps *systemd-backlight* from lighting the panel.

# GROUPS

*panelctl*
	Members may use the daemon's socket, and so every command that needs it.

*panelctl-hw*
	The udev rules give members every GPIO chip, PWM and backlight. Together with
	*video*, that lets them run *panelctl up* without root. The unit needs neither.

# SANDBOX

The daemon runs as root without any capability, and may open only DRM and GPIO
devices. *systemd-analyze security* of systemd 252 gives it an exposure of 1.9.
It names the process that holds the display only where debugfs is mounted.

Do not add *ProtectKernelTunables=*, which makes the PWM read-only, or
*PrivateDevices=*. Do not change *KillMode=*: the guard must outlive the daemon.

# SEE ALSO

*panelctl*(1), *panelctl-board*(5), *panelctl-socket*(7)
