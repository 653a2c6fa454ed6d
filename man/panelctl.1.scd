panelctl(1)

# NAME

panelctl - bring up an LCD panel from its datasheet

# SYNOPSIS

*panelctl* _COMMAND_ [_OPTIONS_]

# DESCRIPTION

*panelctl* solves a KMS mode from a panel's timing table, switches its supplies
and backlight with the datasheet's delays, dims the backlight, and draws test
patterns. A panel file holds the datasheet; see *panelctl-panel*(5). A board file
holds the wiring that the device tree does not; see *panelctl-board*(5).

_PANEL_ is a short name, a part number in any letter case, or a path. _TIME_ has
a unit: *500ms*, *2s*, *30m*, *1h*.

Every command takes *--help*, and *--json* to print JSON in place of text. An
error is then also printed as *{"error": ..., "exit": ...}*. A flag that the
command never looks at, such as *--fit* without a PNG file, gets a warning.

Commands that talk to the daemon find it unaided if only one runs. Otherwise
give *--name* _NAME_. They wait for a sequence however long it is, but give up on
a daemon that answers nobody: after four seconds if the daemon is stopped, and
otherwise after a minute.

No command writes over a file that it reads, by whatever path, except that
*tune --save* patches the daemon's own panel file.

# RUNNING A PANEL

## up [PANEL]

Powers the panel up and stays in the foreground as its daemon. SIGTERM, SIGINT,
SIGHUP and SIGQUIT power the panel down in order; so does any failure. *up* takes
the *BOARD FLAGS* and the *MODE FLAGS*.

Without _PANEL_, *up* runs the first mode that the kernel lists for the connector.
That panel has no limits, and the default delays of *panelctl-panel*(5).

```
panelctl up --detach
panelctl up tcg104 --brightness 60 --pattern smpte --for 10s
```

*--brightness* _PERCENT_
	The default is the last level above 0, or else the board file's.

*--pattern* _NAME_, *--fit*
	As for *pattern*. The default is *card*.

*--saver* _TIME_
	Move on to the next still pattern whenever one has stood this long.

*--for* _TIME_
	Power down this long after the first light.

*--detach*
	Return once the panel is lit, or with the status of what kept the panel dark.
	Later messages go to _NAME_.log beside the socket.

*--handover*
	Do a *release* once lit.

*--wait* _TIME_
	Wait this long for a card, chip or line that is not there yet, and for another
	process, such as a boot splash, to let go of the display.

*--simulate*
	Use a simulated board, on which work takes no time and waits are exact.
	Without a board file or wiring flags, every input of the panel is wired.

*--snapshot* _FILE_.png
	Save the buffer that is scanned out, once lit and again at the end.

*--trace* _FILE_
	Save the sequence at the same two moments: as *.vcd* for a waveform viewer,
	as *.json*, or as an *.svg* timing diagram of its last 48 edges.

*--name* _NAME_
	Tells two panels' daemons apart. The default is *default*.

*--force*
	Warn of a mode, a measured clock, a PWM frequency or a board that is outside
	the datasheet, and go on.

## down, off, on

*down* powers down and ends the daemon. *off* powers down and keeps the daemon, and
*on* powers up again. Each returns when its sequence has ended.

```
panelctl off; panelctl on; panelctl down
```

An application's signal is not the daemon's to stop. While one runs, *down* and
*off* put the light out, wait for the backlight's delay, name the application and
fail. The state is then *dark*, and the power-down finishes by itself when the
signal stops. On a released display, *on* powers the panel and returns; the light
follows the application's signal.

*--follow*
	For *off*: being left *dark* is a success.

*--force*
	Cut VDD all the same, as a stop signal does. That is logged as a failure, and
	ends the daemon.

## status

Prints the state, the mode, the lines, the duty and the pattern. The state is
*off*, *powering-up*, *on*, *powering-down*, *dark*, or *blanked* while the daemon
waits for an application's signal.

Then come the last _intervals_ beside their limits, but only those of which both
ends were seen. Every other rule is listed as _unchecked_, with the reason.
*--watch* prints one line for each change instead.

```
panelctl status --json | jq '.unchecked[].reason'
```

## backlight [get], backlight [set] VALUE

_VALUE_ is *50*, *12.5%*, *+10%*, *10%-*, *off*, or *on* for the last level
above 0. A percentage is the duty, as a scope would show it. 0 turns BLEN off. A
level that the datasheet forbids moves to the nearest allowed one, with a note.
*get* prints one bare number.

```
panelctl backlight 40% --fade 500ms
```

*--perceptual*
	The number is CIE lightness: 50 looks half as bright, and is 18.4% duty.

*--fade* _TIME_
	Move there evenly in lightness. The command returns at once. A newer level
	replaces the fade, and a step counts from the fade's target.

## pattern NAME

Shows a pattern, a colour or a PNG file, which *--fit* scales to the panel; see
*panelctl-patterns*(7). *--list* lists the patterns. *--cycle* _TIME_ steps
through them. *status* gives the frames that *motion* has missed.

```
panelctl pattern splash.png --fit
```

## release, reclaim

*release* gives up DRM master, so that an application can take the display. The
picture stays until then. Power and dimming stay with the daemon, and the light
follows the application's signal; see *panelctl-service*(8). *reclaim* takes the
display back once the application has ended.

```
panelctl release; kmscube; panelctl reclaim
```

The daemon cannot keep an application's mode within the datasheet. *status* tells
of one that is outside.

# BRINGING UP A BOARD

## probe [PANEL]

Lists the board's devices and who owns each part of its panel, or checks all that
_PANEL_ needs. See *panelctl-probe*(1).

## tune

Applies the *MODE FLAGS* to the running panel. With no flag at all, *tune* takes
arrow keys in a terminal, and elsewhere prints the mode. The backlight is off
around each change for as long as the datasheet asks. If the driver refuses the
mode, gives no frame in it, or gives a clock outside the datasheet, the last good
mode returns.

```
panelctl tune --clock 36 --htotal 1000 --save mypanel.toml
```

*--save* _FILE_
	Write the panel's file with the mode as its typical values, at once and without
	asking for keys; among the keys, *s* saves. If _FILE_ is the daemon's own panel
	file, only those values change in it, so edits since *up* are kept.

*--force*
	Leave the datasheet.

## measure

Fits a line to the timestamps of *--frames* _COUNT_ vblanks, 120 by default, and
prints the refresh rate with three standard errors, and the clock that follows
if the totals are as asked. The verdict is one of:

[[ *delivered*
:[ Within 0.5% of what was asked
|  *not-delivered*
:  Status 1, and blanking that suits the real clock
|  *inconclusive*
:  Status 1: the timestamps scatter too much
|  *not-measured*
:  The driver has no vblank, or only a timer

What comes out outside the datasheet gives status 3.

```
panelctl measure --frames 600
```

## cycle PANEL

Power-cycles the panel *--count* _N_ times (10), lit for *--hold* _TIME_ each
(500ms), with every delay at its minimum. Prints the least, median and greatest
of each interval that was seen, and lists the unchecked rules. An interval out of
bounds gives status 3. Ctrl-C ends *cycle* after the power-down.

```
panelctl cycle tcg104 --count 500 --hold 2s
```

*cycle* takes the *BOARD FLAGS*, the *MODE FLAGS*, *--simulate* and *--force* as *up*
does. If the panel's daemon runs, *cycle* uses that, and refuses a flag, a panel file
or a *--board* file that would drive the panel otherwise than the daemon does.

## send BYTES, pin PIN high|low

For trying a register or a pin without a restart. *send* takes one command as a
*send* step of a panel file does. *pin* moves a pin of the panel's sequence, but no
supply. Both work only while the state is *on*, and a pin that is left high is
lowered before VDD.

If the panel's lists wait after the same level of that pin, or after a command with
the same first byte, *pin* and *send* return only after the longest such wait. Until
then another *send* or *pin* is refused, and a power-down holds its commands back.

```
panelctl send "36 60"
panelctl pin resx low; panelctl pin resx high; panelctl send 11
```

# WITHOUT HARDWARE

*list*
	Lists the panels: those that are compiled in, and
	/etc/panelctl/panels/\*.toml, which override them by name.

*show* _PANEL_
	Prints each value beside its range, and marks those that are assumed. The
	duty range and the strap levels are for *--board* and *--pwm-frequency*.
	*show* takes the *MODE FLAGS*, and gives status 3 outside the datasheet unless
	*--force* is given.

*check* _PANEL_
	Only says whether the file is sound, its lists harmless, its waits possible and
	its mode within its limits. With *--board*, *check* also holds that board to the
	datasheet, and names each input of the panel that the board does not wire.

*render* _PANEL_ _PATTERN_ *-o* _FILE_.png
	Draws a pattern to a file, or with *-o -* to standard output. *--fault* _NAME_
	shows the pattern as a panel with that fault would; see *panelctl-patterns*(7).
	*--mapping* names the LVDS mapping that is sent, and *--format* is *xrgb8888*
	or *rgb565*. *--board* gives the rotation, the mapping and the pixel format;
	without that flag no board file is read. *render* takes *--fit* and the *MODE FLAGS*.

*bench* _PANEL_
	Times each pattern beside a memset of the same buffer. *--size* _WxH_,
	*--format* and *--simd* choose another size, one pixel format and the kernels.
	*--device* [_CARD_], with *--connector* if need be, uses a real dumb buffer.

*import*, *export*, *inspect*
	See *panelctl-formats*(7), *panelctl-export*(1) and *panelctl-inspect*(1).

```
panelctl list
panelctl show tcg104 --refresh 55
panelctl check mypanel.toml --board board.toml
panelctl render tcg104 mapping --fault vesa-to-jeida -o wrong.png
panelctl bench tcg104 --format rgb565
```

# BOARD FLAGS

*--board* _FILE_
	The default is /etc/panelctl/board-_NAME_.toml if *--name* is given and that
	exists, and otherwise /etc/panelctl/board.toml if that does.

*--device* _CARD_, *--connector* _NAME_, *--vdd* _LINE_, *--blen* _LINE_, *--pwm* _CHIP_:_CHANNEL_, *--pwm-frequency* _HZ_
	Override the board file. A line keeps the polarity that the file gives it.

# MODE FLAGS

All are in KMS's terms, so twice the datasheet's clock and horizontal counts on a
two-channel panel.

*--clock* _MHZ_, *--refresh* _HZ_
	With one, the blanking stays if the mode is legal with it. Otherwise, and with
	both, the blanking is the legal one that comes nearest the refresh rate: the one
	asked for, or else the typical. Only among equals do the totals move least. For
	a rate that no blanking gives, the nearest that works is named.

*--hfp*, *--hsync*, *--hbp*, *--htotal* _CLOCKS_; *--vfp*, *--vsync*, *--vbp*, *--vtotal* _LINES_
	Front porch, sync width, back porch and total. A total moves the front porch
	first.

*--hsync-polarity*, *--vsync-polarity* *high*|*low*

# THE SEQUENCE

Everything is found, claimed, drawn and tested first. What is found on is powered
down. Then, once the off time since the last run has passed, the panel's *up* list
runs; see *panelctl-panel*(5). The board adds to either list:

- The transmitter's supply comes on first and goes off last.
- The straps, the enable pin and the SPI lines rise once VDD has, and fall just
  before VDD.
- The light is the backlight's supply, the PWM and BLEN, and the reverse for off.
  That order is assumed.

A driver that is too slow for a maximum does not stop the sequence: the overrun
shows in the log, in *status* and in the trace. The signal counts as started one
frame before the first flip completes, which can be a frame late. A commit that
gives no frame within two seconds is a failure.

## The clock check

Where the vblank is the hardware's, the frames before the light are timed. That
takes six frames, so it delays the light only on a panel that waits less. If the
median frame is outside the datasheet, 40 are timed. If four in five of those are
outside by more than 0.5%, the panel is powered down with status 3 and blanking
that suits the real clock. A clock that only differs, or frames too uneven to
tell, give a warning. A wait with a maximum is never stretched for the check.

## Where the kernel owns the power

What the device tree ties to the panel is used with no board file.

The kernel's backlight is held at 0 across every modeset, for the datasheet's
delays, and dims the panel. At the end it gets its old brightness back, and stays
dark until the next modeset. If its PWM runs at a frequency that the datasheet
forbids, the only levels are off and 100%, unless *--force* is given.

The kernel switches its VDD with the signal, and starts the signal first. *up*
warns of that; *panelctl-export*(1) can free the lines. The daemon reads the
regulator's state, and holds the signal back until VDD has been off for the off
time. The figure in *status* is a lower bound, since the kernel switches within a
modeset. Any program may have cut VDD just before, so a first power-up waits the
whole off time. panel-simple cuts VDD a second after the signal: *off* waits for
that, and *tune* restarts before it. A list's pins and commands then come after
the signal's start and before its end, so that they have power.

## A crash

If the daemon dies, a second process finishes the power-down. For what that does
not cover, see *panelctl-board*(5) under *PULL RESISTORS*.

# TEXT FILES

Any text may be UTF-8, UTF-16 or Windows-1252, with any line ending. No-break
spaces and typographic quotes and minus signs count as their plain forms.

# LIMITS

[[ Panel or board file
:[ 1 MiB, nested 64 deep, with 16 straps
|  Active size
:  16 to 8192 each way
|  Totals
:  65535
|  Clock
:  0.1 to 2000 MHz
|  PWM frequency
:  20 Hz to 1 MHz
|  A delay
:  60 s, or 600 frames
|  A sequence
:  1024 steps a list, 16 supplies and pins, 1024 bytes a send
|  A fade, or a step of *--cycle*
:  24 h
|  Frames to measure
:  3600

The pages for pictures, imports, inspection and the socket give their own.

# EXIT STATUS

[[ 0
:[ Done
|  1
:  The system or the hardware failed
|  2
:  A bad command line or file
|  3
:  Outside the datasheet

# ENVIRONMENT

*PANELCTL_RUNTIME_DIR*
	Holds the socket and the off time. The default is /run/panelctl. A simulated
	run, or one without root, uses $XDG_RUNTIME_DIR/panelctl or else
	/tmp/panelctl-_UID_, and so does not see the off time of a run as root.

*PANELCTL_STATE_DIR*
	Holds the last level. The default is /var/lib/panelctl, or the runtime folder
	for a simulated run or one without root.

*PANELCTL_CONFIG_DIR*
	In place of /etc/panelctl.

*PANELCTL_NO_ATOMIC*
	If set, use the legacy KMS API even where there is the atomic one.

# SEE ALSO

*panelctl-probe*(1), *panelctl-export*(1), *panelctl-inspect*(1),
*panelctl-board*(5), *panelctl-panel*(5), *panelctl-formats*(7),
*panelctl-patterns*(7), *panelctl-socket*(7), *panelctl-service*(8)
