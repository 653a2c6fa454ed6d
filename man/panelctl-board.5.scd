panelctl-board(5)

# NAME

panelctl-board - how a panel is wired to a board

# SYNOPSIS

/etc/panelctl/board.toml

# DESCRIPTION

A board file is TOML, with the same syntax rules as a panel file. Only *format = 1* is
required. *panelctl probe --init* prints a file to start from, and
share/doc/panelctl/examples has examples.

The device tree provides the kernel's backlight and its frequency, the kernel's
supply, the LVDS mapping and the rotation. A key in the file overrides the tree.
*panelctl* never guesses wiring: *up* skips any other part that the file leaves out,
and says so.

A GPIO line is given by name, or as *"CHIP:OFFSET"* with the chip's label, device
name, device-tree path or number. An ambiguous name is refused. To set a line's
polarity or drive, use a table:

```
vdd = { line = "gpiochip2:5", active_low = true, open_drain = false }
```

Claiming a line never switches anything on. If the bootloader left a line active,
*up* first runs the power-down sequence, and the line stays active until its turn.
Before Linux 5.5, an active-low line that the kernel lists as an input is made
inactive at once.

# [display]

*device*
	The DRM card, by device (*"32e00000.lcdif"*), driver, name, number or path.
	Prefer the first two, because numbers depend on the probe order.

*connector*
	A name such as *"LVDS-1"*, or the device-tree path of the panel, its bridge or its
	controller, such as *"/panel"*. A path does not depend on the probe order.

	By default *panelctl* prefers a panel's connector to a monitor's, then a
	connected one, then one with the panel's link type and resolution. If two are
	equally likely, it lists them and exits. It chooses a monitor's connector, such as
	HDMI, only if the tree has no panel, and only after *--wait* has run out.

*mapping*
	What the LVDS transmitter sends, as in the tree's *data-mapping*. It sets a strap
	such as SELLVDS, and does not change what is sent.

*mirror_x*, *mirror_y*
	*true* sets the panel's straps to mirror the picture.

*pixel_format*
	*"xrgb8888"* or *"rgb565"*. The default is the first that the driver accepts.

*rotation*
	0, 90, 180 or 270. A PNG is rotated to match; test patterns are not. The default
	is the tree's *rotation*, or else the panel file's.

# [power]

*vdd*, *transmitter*
	The lines that switch the panel's and the transmitter's supplies.

*vdd_rise_ms*, *vdd_fall_ms*
	VDD's ramp times on this board. The defaults are the panel file's maximums. A time
	outside the panel file's range is refused, unless the range is marked as assumed.

*enable*
	The line for the panel's enable pin. It is active while VDD is stable.

*when_blanked*
	What VDD does while an application has stopped the video signal. *"dark"* switches
	only the backlight off, and leaves VDD on. *"off"* runs the whole power-down,
	including the transmitter's supply. When the signal returns, the panel is powered
	up after its minimum off time; until then the signal runs into an unpowered panel.

	With *"off"*, the power-down starts after half the time that the datasheet allows
	without a signal, or after 500 ms if it has no limit. This avoids a power cycle at
	each modeset. The default is *"off"* if the datasheet has that limit, and otherwise
	*"dark"*.

# [backlight]

*blen*, *supply*
	The lines for the backlight's enable pin and its supply.

*pwm*
	*"CHIP:CHANNEL"*, with the chip's device (*"2080000.pwm"*), device-tree path,
	name or number. After exit the channel stays exported and enabled at 0%, because
	a disabled PWM's level is undefined.

*frequency_hz*
	The default is 1000 if the panel allows it, or else the panel's typical or nearest
	frequency. For the kernel's backlight, the default is the tree's frequency.

*inverted*
	*true* if the backlight is on while the PWM pin is low. *panelctl* sets the PWM's
	polarity to match, or inverts the duty cycle if the driver cannot do that.

*device*
	A device in /sys/class/backlight, in place of *pwm*. If it is named here, it stays
	at brightness 0 after exit. The tree's *brightness-levels* give each step's duty
	cycle. Without them, the steps are assumed to be evenly spaced in duty cycle, or in
	CIE lightness if the device's scale is *non-linear*.

*brightness*
	The backlight level in percent, until a level has been saved. The default is 100.

# [straps]

The line for each strap that the board drives, by its name in the panel file:
*sellvds*, *rl*, *ud*. Straps are low while VDD is off.

# [lines]

The line for each supply and pin in the panel's *[sequence]*, except *vdd*. Set
*active_low* if a high line switches a supply off, or drives a pin through an
inverter. A line that is left out is reported and skipped, but its delays remain.

```
[lines]
resx = "LCD_RST"
avdd = { line = "gpiochip2:7", active_low = true }
```

# [spi]

A panel with SPI commands needs either *device*, or *sck*, *mosi* and *cs*.

*device*
	A spidev device, such as *"spi0.0"*. If the panel takes 9-bit words, the controller
	must support them; Raspberry Pi's, Allwinner's and Rockchip's do not. Its pins stay
	at their idle levels while the panel is unpowered.

*sck*, *mosi*, *cs*
	Lines for bit-banging; a low *cs* selects the panel. All are low while VDD is off.
	A bit takes two system calls, and a word up to three more. Each change of the data
	takes another, unless *sck* and *mosi* have the same chip, *active_low* and
	*open_drain*. If the calls could exceed the panel's *max_khz*, they are slowed down.

*dc*
	For 8-bit words on either bus: low for a command's first byte, then high.

# PULL RESISTORS

If the daemon is killed or crashes, a second process, *panel-guard*, still holds the
lines and powers down in order. If the guard dies first, the daemon powers down and
exits.

Software cannot protect the panel before *panelctl* starts, after it exits, when both
processes are killed at once (*systemctl kill -s KILL*), in a kernel panic or in a
power loss. A line that no process holds may become an input, or may stay driven, as
on Raspberry Pi's kernels. So:

- Pull BLEN and every supply's switch to the off level. They then switch off together,
  not in order, but the panel does not stay on.
- Pull an inverted PWM's pin high.
- Let VDD's switch also gate the transmitter or the RGB buffers, so that no video
  signal can feed an unpowered panel.

The *doh274*'s backlight is *on when its enable pin is open*. Switch its supply too,
or drive the pin through a transistor that conducts at rest, with *active_low =
true, open_drain = false*.

# SEE ALSO

*panelctl*(1), *panelctl-panel*(5), *panelctl-service*(8)
