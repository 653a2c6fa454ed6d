panelctl-service(8)

# NAME

panelctl-service - run a panel from boot under systemd

# SYNOPSIS

*systemctl enable --now panelctl@*_PANEL_

# DESCRIPTION

Check the board first with *panelctl probe* _PANEL_. After *meson install*,
create the groups with *systemd-sysusers*; the Debian package does that itself.

The unit runs *panelctl up* _PANEL_ *--name* _PANEL_ *--handover --wait 30s* early in
the boot. It is ready once the panel is lit and the display is released. The 30 s are
for devices that probe late, and for a boot splash that still holds the display.

The unit restarts 3 s after a failure, a kill or a 30 s hang. That delay keeps it
below systemd's start limit. It does not restart after a bad file or a mode outside the
datasheet.

The backlight starts at its saved level, but at no less than 1%. If /var/lib is
read-only, the daemon lights the panel, and says once that the level will not be
saved.

For more flags, write /etc/panelctl/_PANEL_.env:

```
OPTIONS=--pattern /usr/share/product/splash.png --fit
```

# BESIDE A COMPOSITOR

After the display is released, the application controls the video signal, and the daemon follows it.

- The signal stops when the application blanks the screen, exits, crashes or sets a
  mode. The backlight then goes off at once, and the state is *blanked*.
- VDD stays on or goes off, as *power.when_blanked* says; see *panelctl-board*(5).
- When the signal returns, the backlight comes on after the datasheet's delay. The
  daemon checks for this every 50 ms. While the panel is lit, it does not poll.
- The daemon never reclaims the display by itself, so the application can restart.

*panelctl status --watch* and *systemctl status* show each change. Drivers without
vblank events, such as bochs, do not report blanking; *status* lists it as unchecked.

## Rules that the daemon cannot enforce

An application stops the video signal without warning. So the backlight goes off just
_after_ the signal, although the datasheet wants it off first. *status* counts these
events as *sudden_blanks*. If the kernel switches VDD, the application also decides
VDD's off time. The kernel switches its own backlight on after a modeset, unless the
daemon has already set it to 0.

To meet every datasheet rule, tell the daemon first:

```
panelctl off --follow    # returns after the backlight's off delay
systemctl stop weston    # or blank the output; VDD follows the signal

panelctl on              # returns once the panel is powered
systemctl start weston   # the backlight follows the signal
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

*mode=current* keeps the mode that *panelctl* has set. After a crash there may be no
current mode, and Weston takes the kernel's. So put the same timing into the device
tree with *panelctl export*, or set *mode* to what *panelctl export* _PANEL_
*--format modeline* prints after the mode's name.

## Qt and other KMS applications

. Give the application *After=panelctl@*_PANEL_*.service*, so that it starts once the
  display is free and stops before the power-down.
. Make it use the panel's mode. For Qt's eglfs, set *"mode": "current"* for the output
  in the file that *QT_QPA_EGLFS_KMS_CONFIG* names. *status* reports a mode outside
  the datasheet, but the daemon cannot refuse it.
. Dim with *panelctl backlight* or the socket, and not through /sys/class/backlight.

Qt has not been tested.

# SETTING UP

## Two panels

Each panel needs its own DRM card, and uses /etc/panelctl/board-_PANEL_.toml if that
exists. For two panels of one model, copy the panel file to /etc/panelctl/panels/
under two names.

## Suspend

*panelctl-sleep@*_PANEL_ is enabled with the unit. It runs *off* before sleep and *on*
after it. While an application controls the video signal, *off* switches only the
backlight off, so VDD stays on when the kernel stops the signal. If the datasheet
forbids that, stop the application during sleep too.

## The kernel's command line

*drm_kms_helper.fbdev_emulation=0*
	Set this on every board. Otherwise the kernel's console sends a video signal to the
	unpowered panel before *panelctl* starts, and again whenever the DRM card is closed.

*systemd.restore_state=0*
	Set this if the kernel owns the backlight, so that *systemd-backlight* does not
	switch it on.

# GROUPS

*panelctl*
	Members may run every command that uses the daemon's socket.

*panelctl-hw*
	The udev rules give members access to every GPIO chip, PWM, backlight and spidev
	device. Members who are also in *video* can run *panelctl up* without root. The
	unit needs neither group.

# SANDBOX

The daemon runs as root without any capability, and may open only DRM, GPIO and
spidev devices. *systemd-analyze security* of systemd 252 gives the unit an
exposure of 1.9. The daemon can name the process that holds the display only if
debugfs is mounted.

Do not add *ProtectKernelTunables=*, which makes the PWM read-only, or
*PrivateDevices=*. Do not change *KillMode=*, because the guard must outlive the daemon.

# SEE ALSO

*panelctl*(1), *panelctl-board*(5), *panelctl-socket*(7)
