panelctl-panel(5)

# NAME

panelctl-panel - a panel's datasheet, as panelctl reads it

# DESCRIPTION

A panel file is TOML, with the unit in each key. Keys and choices match in any
letter case, and an unknown key is an error. *panelctl import* writes one from
most timing formats. This is a complete file:

```
format = 1
model = "EXAMPLE-104"

[timing]
clock_mhz = { min = 30, typ = 40, max = 48 }
h_active  = 800
h_total   = { min = 860, typ = 1056, max = 1395 }
v_active  = 600
v_total   = { min = 610, typ = 628, max = 1024 }
```

A _range_ has any of *min*, *typ* and *max*; a missing *min* or *max* means no limit.
A bare number sets all three.

Each table except *straps* may have *assumed*: a list of its keys whose values the
datasheet does not give, or *true* for all of them. The defaults under *[link]*
and *[power]* count as assumed too. *panelctl show* marks them.

# TOP LEVEL

*format*
	Must be 1. Every later release reads format 1.

*model*
	The part number.

*vendor*, *datasheet*, *notes*
	Text for *show*; *notes* is a list.

# [timing]

Copy the values from the datasheet. On a two-channel link, they are for one channel.

*clock_mhz*
	A range. It needs a *typ* unless *refresh_hz* has one.

*h_active*, *v_active*
	The size in pixels.

*h_total*, *h_front_porch*, *h_sync*, *h_back_porch*, and the same with *v\_*
	Ranges. The total needs a *typ* unless the other three have one. The back
	porch does not include the sync.

*h_start*, *v_start*
	Ranges for sync plus back porch. A *typ* here stays fixed when the total changes.

*line_us*, *line_khz*, *refresh_hz*
	Ranges for the line time, line rate and refresh rate. A mode must meet all
	limits at once.

If the table gives only totals, the blanking is split into a quarter front porch, a
quarter sync and half back porch. KMS cannot express a sync that is longer than
*h_start* or *v_start*, so such a typical sync becomes half of that value.

# [power]

These ranges are the delays of the power sequence, in order. VDD's two ramps need a
*max*, and the others a *min*.

[[ *Key*
:[ *Spans*
:[ *Default*
|  vdd_rise_ms
:  VDD's rise
:  max 10
|  vdd_to_signal_ms
:  end of rise to video signal
:  min 0
|  signal_to_backlight_ms
:  first frame to backlight on
:  min 200
|  backlight_to_signal_off_ms
:  backlight off to video signal off
:  min 200
|  signal_to_vdd_off_ms
:  video signal off to VDD off
:  min 0
|  vdd_fall_ms
:  VDD's fall
:  max 10
|  vdd_off_ms
:  end of fall to next rise
:  min 1000

The board's circuit determines the ramps, and panelctl waits for them to end. *status* and traces
count from the switching of VDD, so their limits include the ramp: a 10 ms fall and
1000 ms off show as 1010 ms.

*[power.symbols]* gives the datasheet's name for each key, without the unit:
*signal_to_backlight = "t5"*.

# [sequence]

A panel that needs more steps than *[power]* describes lists them in *up* and *down*,
its power-up and power-down sequences. *[power]* then holds only the ramps and the
off time. Suppose that a datasheet's figure shows this:

. VDD rises. At least 20 ms later (t1), AVDD rises.
. 15 to 50 ms after AVDD (t3), RESX goes high.
. 120 ms after that comes Sleep Out (11h), and 120 ms later the porch setting
  (B2h, with five parameters).
. The video signal starts, and Display On (29h) is sent. Two frames later the
  backlight may come on.
. To power down: backlight off, Display Off (28h), five frames, video signal off, Sleep
  In (10h), 120 ms, and then RESX, AVDD and VDD fall in that order.

The panel file says the same:

```
[spi]
words = "9-bit"

[sequence]
up = [
  { on = "vdd" },    { wait_ms = 20, symbol = "t1" },
  { on = "avdd" },   { wait_ms = { min = 15, max = 50 }, symbol = "t3" },
  { high = "resx" }, { wait_ms = 120 },
  { send = "11" },   { wait_ms = 120 },
  { send = "B2 0C 0C 00 33 33" },
  { on = "signal" }, { send = "29" }, { wait_frames = 2 },
  { on = "light" },
]
down = [
  { off = "light" }, { send = "28" }, { wait_frames = 5 },
  { off = "signal" }, { send = "10" }, { wait_ms = 120 },
  { low = "resx" }, { off = "avdd" }, { off = "vdd" },
]
```

*on*, *off*
	*vdd*, *signal* (the video signal), *light* (or *backlight*), or a supply of any
	other name. The board file wires other supplies and pins under *[lines]*.

*high*, *low*
	A logic pin, at the level that the datasheet draws. Pins start low.

*send*
	One command and its parameters, as hexadecimal bytes.

*wait_ms*, *wait_frames*
	The time from the step before to the step after. A bare number is a minimum, and
	*wait_ms* may have *min* and *max*. After *vdd* the time counts from the end of
	the rise. Frames are converted to time at the mode's refresh rate. *symbol* is the
	datasheet's name for the wait.

panelctl refuses the file, and names the step, unless:

- *up* switches on *vdd*, *signal* and *light* in that order, and nothing off;
- *down* switches nothing on, and leaves nothing on or high;
- pins are high, commands are sent and the video signal runs only while *vdd* is on;
- the backlight is on, and frames are counted, only while the video signal runs.

## Partial sequences

If the *up* sequence fails or is interrupted, the *down* sequence skips the steps
that have nothing to undo. It sends its commands and pulses only if *up* had begun
to send commands, and only after the interrupted wait has ended.

To restart the video signal, for *tune* or after an application has stopped it, *down*
runs as far as *signal*, and *up* runs from there. Both sequences run in full instead if
that part of *down*:

- switches a pin or a supply that the rest of *up* does not;
- sends a command, and the rest of *up* sends none;
- sends MIPI's Software Reset, or Sleep In with no Sleep Out to follow.

*tune* does not rewrite commands that contain timing, such as porches.

# [spi]

How the panel receives commands. panelctl never reads from the panel.

*words*
	*"9-bit"*: each byte follows a bit that is 0 for a command's first byte and 1 for
	the rest. *"8-bit"*, *"16-bit"*, *"32-bit"*: the bytes as they are, the most
	significant bit first.

*mode*
	The SPI mode, 0 (the default) to 3. It is 2 x CPOL + CPHA.

*max_khz*
	The fastest clock. The default is 1000.

*select*
	*"send"* (the default) holds chip select for a whole command. *"word"* releases it after
	each word.

# [link]

*type*
	*"lvds"* (the default), *"parallel"*, *"dsi"* or *"edp"*. The kernel's driver sets
	up DSI and eDP panels.

*channels*
	1 (the default) or 2.

*bits*
	Bits per colour: 6, or 8 (the default). If the first of *mappings* has another
	depth, that depth is used, with a warning.

*mappings*
	The LVDS mappings that the panel accepts: *"vesa-24"*, *"jeida-24"* or
	*"jeida-18"*. Start with the one that the panel uses when its straps are
	not connected.

*hsync*, *vsync*, *de*
	The active level, *"low"* or *"high"*. The defaults are low, low and high. A mode
	must match a sync polarity that is not assumed.

*samples_on*
	The clock edge, *"falling"* (the default) or *"rising"*. KMS cannot set
	*samples_on*, *de* or the mapping, so *export* writes them into the device tree.

# [backlight]

*pwm_hz*, *duty_percent*
	Ranges for the PWM's frequency and duty.

*min_on_us*, *min_off_us*
	The shortest PWM pulses. They do not apply at 0% and 100%.

*uneven_below_percent*
	Dimming below this level prints a note.

*enable*
	*"push-pull"* (the default) or *"open-drain"*: how BLEN is driven.

# [straps]

Each key names an input that is held at one level while the panel runs. It has
*high_for* or *low_for*: a list of the conditions for that level. A condition is a
mapping, *"mirror-x"* or *"mirror-y"*.

```
sellvds = { high_for = ["jeida-24", "jeida-18"] }
```

# [glass]

*width_mm*, *height_mm*
	The size of the active area.

*dot_order*
	*"rgb"* (the default) or *"bgr"*: the subpixels from left to right.

*rotation*
	How the panel is mounted, unless the board file overrides it; see *panelctl-board*(5).

# [inspection]

See *panelctl-inspect*(1).

# SEE ALSO

*panelctl*(1), *panelctl-board*(5), *panelctl-formats*(7)
