panelctl-panel(5)

# NAME

panelctl-panel - a panel's datasheet, as panelctl reads it

# DESCRIPTION

A panel file is TOML, with the unit in each key. Keys and choices match in any
letter case, and an unknown key is an error. *panelctl import* writes one from
most timing formats. This is a whole file:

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

A _range_ has any of *min*, *typ* and *max*; what is left out is no limit. A bare
number is all three.

Each table but *straps* may have *assumed*: a list of its keys whose values the
datasheet does not give, or *true* for all of them. The defaults under *[link]*
and *[power]* count as assumed too. *panelctl show* marks them.

# TOP LEVEL

*format*
	1. Every later release reads it.

*model*
	The part number.

*vendor*, *datasheet*, *notes*
	Text for *show*; *notes* is a list.

# [timing]

As the datasheet has it: for one channel of a two-channel link.

*clock_mhz*
	A range. It needs a *typ* unless *refresh_hz* has one.

*h_active*, *v_active*
	Numbers.

*h_total*, *h_front_porch*, *h_sync*, *h_back_porch*, and the same with *v\_*
	Ranges. The total needs a *typ* unless the other three have one. The back
	porch does not include the sync.

*h_start*, *v_start*
	Ranges for sync plus back porch. A *typ* stays put when the total changes.

*line_us*, *line_khz*, *refresh_hz*
	Ranges for what follows from the rest. All limits bind together.

Blanking that the table does not divide becomes a quarter front porch, a quarter
sync and half back porch. A typical sync that outlasts the start becomes half the
start, since KMS cannot express it.

# [power]

Ranges, in the order of the sequence. The two ramps need a *max* and the others a
*min*.

[[ *Key*
:[ *Spans*
:[ *Default*
|  vdd_rise_ms
:  VDD's rise
:  max 10
|  vdd_to_signal_ms
:  its end to the signal
:  min 0
|  signal_to_backlight_ms
:  the first frame to the light
:  min 200
|  backlight_to_signal_off_ms
:  light off to signal off
:  min 200
|  signal_to_vdd_off_ms
:  signal off to VDD off
:  min 0
|  vdd_fall_ms
:  VDD's fall
:  max 10
|  vdd_off_ms
:  its end to the next rise
:  min 1000

The ramps are the board's doing, and are waited out. So *status* and traces, which
count from the VDD line, add them to the minimums that follow.

*[power.symbols]* gives the datasheet's names, by key without the unit:
*signal_to_backlight = "t5"*.

# [sequence]

*[power]* is short for two lists of steps. A panel that needs more gives them itself,
and keeps only the ramps and the off time in *[power]*. Suppose that a datasheet's
figure shows this:

. VDD rises. At least 20 ms later (t1), AVDD rises.
. 15 to 50 ms after AVDD (t3), RESX goes high.
. 120 ms after that comes Sleep Out (11h), and 120 ms later the porch setting
  (B2h, with five parameters).
. The video signal starts, and Display On (29h) is sent. Two frames later the
  backlight may come on.
. To power down: backlight off, Display Off (28h), five frames, signal off, Sleep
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
	*vdd*, *signal*, *light*, or a supply of any other name. The board file wires the
	names under *[lines]*.

*high*, *low*
	A logic pin, at the level that the datasheet draws. Pins start low.

*send*
	One command and its parameters, as hexadecimal bytes.

*wait_ms*, *wait_frames*
	The time from the step before to the step after. A bare number is a minimum, and
	*wait_ms* may have *min* and *max*. After *vdd* the time counts from the end of
	the rise. Frames are counted in time, at the mode's rate. *symbol* is the
	datasheet's name for the wait.

A list is refused, with its step, unless:

- *up* switches on *vdd*, *signal* and *light* in that order, and nothing off;
- *down* switches nothing on, and leaves nothing on or high;
- pins are high, commands are sent and the signal runs only while *vdd* is on;
- the light is on, and frames are counted, only while the signal runs.

## Part of a list

If *up* is cut short by a failure, a signal or a kill, *down* runs without the steps
that have nothing to undo. Its commands and pulses are sent only if *up* had begun
its commands, and only after the wait that *up* was in.

To restart the signal, for *tune* or after an application has stopped it, *down* runs
as far as *signal* and *up* from there. Both lists run whole if that would leave
something undone: a pin or a supply that this part of *down* moves and that part of
*up* does not, a command with none in return, MIPI's Sleep In without Sleep Out, or
its Software Reset. Commands that hold the mode, such as porches, are not rewritten.

# [spi]

How the panel takes commands. The panel is never read.

*words*
	*"9-bit"*: each byte follows a bit that is 0 for a send's first byte and 1 for
	the rest. *"8-bit"*, *"16-bit"*, *"32-bit"*: the bytes as they are, the most
	significant bit first.

*mode*
	0 (the default) to 3: twice the clock's idle level, plus 1 if the panel samples on
	the second edge.

*max_khz*
	The fastest clock. The default is 1000.

*select*
	*"send"* (the default) holds chip select for a whole send. *"word"* drops it after
	each word.

# [link]

*type*
	*"lvds"* (the default), *"parallel"*, *"dsi"* or *"edp"*. The last two are set up
	by their kernel driver.

*channels*
	1 (the default) or 2.

*bits*
	For each colour: 6, or 8 (the default). If the first of *mappings* carries another
	number, the mapping wins, with a warning.

*mappings*
	Those of *"vesa-24"*, *"jeida-24"* and *"jeida-18"* that it takes, the one
	for open straps first.

*hsync*, *vsync*, *de*
	The active level, *"low"* or *"high"*. The defaults are low, low and high. A
	sync's level is a limit unless it is assumed.

*samples_on*
	The clock edge, *"falling"* (the default) or *"rising"*. KMS can set neither
	this nor *de* nor the mapping: they go into the device tree by *export*.

# [backlight]

*pwm_hz*, *duty_percent*
	Ranges.

*min_on_us*, *min_off_us*
	The shortest pulses. 0% and 100% have none.

*uneven_below_percent*
	Below it, dimming gives a note.

*enable*
	*"push-pull"* (the default) or *"open-drain"*: how BLEN is driven.

# [straps]

Each key names an input that is held at one level while the panel runs. It has
*high_for* or *low_for*: a list of mappings, *"mirror-x"* and *"mirror-y"*.

```
sellvds = { high_for = ["jeida-24", "jeida-18"] }
```

# [glass]

*width_mm*, *height_mm*
	Of the active area.

*dot_order*
	*"rgb"* (the default) or *"bgr"*, from the left.

*rotation*
	How the panel is mounted, unless the board file says; see *panelctl-board*(5).

# [inspection]

See *panelctl-inspect*(1).

# SEE ALSO

*panelctl*(1), *panelctl-board*(5), *panelctl-formats*(7)
