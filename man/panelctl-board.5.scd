panelctl-board(5)

# NAME

panelctl-board - how a panel is wired to a board

# SYNOPSIS

/etc/panelctl/board.toml

# DESCRIPTION

A board file is TOML, read as a panel file is. Only *format = 1* is required.
Wiring is never guessed. What the device tree ties to the panel needs no key: the
kernel's backlight and its frequency, the kernel's supply, the mapping and the
rotation. A key overrides the tree. Any other part that is left out is skipped, and
*up* says so. *panelctl probe --init* prints a file to start from, and examples are
installed in share/doc/panelctl/examples.

A _line_ is a GPIO line's name, or *"CHIP:OFFSET"* with the chip's label, device
name, device-tree path or number. A name that two lines have is refused. For more,
use a table:

```
vdd = { line = "gpiochip2:5", active_low = true, open_drain = false }
```

Claiming a line never switches its part on. A line that is an output keeps its
level. An input that reads as active may be holding its part on, and is left until
its turn in the power-down that follows; before Linux 5.5 it is made inactive at
once.

# [display]

*device*
	The card: its device (*"32e00000.lcdif"*), driver, name, number or path.
	Numbers follow the order of probing, so prefer the first two.

*connector*
	Such as *"LVDS-1"*. Without these two keys, a panel's connector goes before a
	monitor's and a connected one before the rest. If more than one is left, they
	are listed.

*mapping*
	What the LVDS transmitter sends: the device tree's *data-mapping*. It sets
	the level of a strap such as SELLVDS, and does not change what is sent.

*mirror_x*, *mirror_y*
	*true* sets the panel's straps to mirror the picture.

*pixel_format*
	*"xrgb8888"* or *"rgb565"*. The default is the first that the driver takes.

*rotation*
	0, 90, 180 or 270, as the device tree's *rotation*. A PNG is turned to match;
	test patterns are not. The default is the tree's, or else the panel file's.

# [power]

*vdd*, *transmitter*
	The lines that switch the panel's and the transmitter's supplies.

*vdd_rise_ms*, *vdd_fall_ms*
	As measured on this board. The defaults are the panel file's maximums. A ramp
	outside the panel file's range is refused, unless that range is only assumed.

*enable*
	The line for the panel's own enable pin, which is active while VDD is good.

*when_blanked*
	What VDD does while an application has stopped the signal. *"dark"* leaves VDD
	on. *"off"* runs the whole power-down, with the transmitter's supply, and powers
	up again after the off time once the signal is back; until then that signal runs
	into an unpowered panel. So that a modeset costs no power cycle, VDD first stays
	for half of the time that the datasheet allows without a signal, or 500 ms. The
	default is *"off"* if the panel file has a maximum between VDD and the signal,
	and otherwise *"dark"*.

# [backlight]

*blen*, *supply*
	The lines for the backlight's enable and its supply.

*pwm*
	*"CHIP:CHANNEL"*, with the chip's device (*"2080000.pwm"*), device-tree path,
	name or number. Off is duty 0, and the channel stays exported and enabled after exit, since
	the level of a disabled PWM is undefined.

*frequency_hz*
	The default is 1000 if the panel takes that, and otherwise its typical or nearest
	frequency. For the kernel's backlight the default is the device tree's.

*inverted*
	*true* if the backlight is lit while the PWM's pin is low.

*device*
	In place of *pwm*, a device in /sys/class/backlight. One that is named here is
	left at brightness 0 after exit. A step's
	duty comes from the tree's *brightness-levels*. Without those it is assumed
	even in duty, or on a *non-linear* scale even in CIE lightness.

*brightness*
	The level until one has been saved. The default is 100.

# [straps]

A line for each strap that the board drives, by its name in the panel file:
*sellvds*, *rl*, *ud*. Straps are low while VDD is off.

# [lines]

A line for each supply and pin that the panel's *[sequence]* names, but for *vdd*.
Give *active_low* where a high line switches a supply off, or an inverter stands
before a pin. One that is left out is named and skipped, and its waits are kept.

```
[lines]
resx = "LCD_RST"
avdd = { line = "gpiochip2:7", active_low = true }
```

# [spi]

A panel that takes commands needs either *device* or the three lines.

*device*
	A device that is bound to spidev, such as *"spi0.0"*. Its controller must be able
	to send 9-bit words if the panel takes those; Raspberry Pi's, Allwinner's and
	Rockchip's cannot. The controller's pins stay at their idle levels while the panel
	has no power.

*sck*, *mosi*, *cs*
	Lines to bit-bang on; a low *cs* selects. They are low while VDD is off. A bit takes
	two system calls, and a word up to three more. Put *sck* and *mosi* on one chip, with
	the same *active_low* and *open_drain*: otherwise each change of the data takes a call of
	its own. Where the calls could outrun the panel's *max_khz*, the clock is watched too.

*dc*
	With 8-bit words, on either kind of bus: low for a send's first byte, then high.

# PULL RESISTORS

While *panelctl* runs, it holds its lines. If it is killed or crashes, a second
process, *panel-guard*, still holds them and powers down in order. If the guard
dies first, the daemon powers down and ends.

Nothing in software covers the time before the start and after the exit, the two
killed at once (*systemctl kill -s KILL*), a kernel panic or a loss of power. The
driver of a released line may make it an input, or may keep driving it, as
Raspberry Pi's kernels do. So:

- Pull VDD's switch, BLEN and the supplies' switches to off. They then fall
  together and not in order, but the panel does not stay powered and lit.
- Pull an inverted PWM's pin high.
- Let VDD's switch also gate the transmitter or the RGB buffers, so that a signal
  that keeps running cannot feed an unpowered panel.

The *doh274*'s inverter is *on when its on/off pin is open*, so a released line
lights the lamp. Switch its supply too, or drive the pin through a transistor
that conducts at rest, with *active_low = true, open_drain = false*.

# SEE ALSO

*panelctl*(1), *panelctl-panel*(5), *panelctl-service*(8)
