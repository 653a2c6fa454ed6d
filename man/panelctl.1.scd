panelctl(1)

# NAME

panelctl - bring up an LCD panel from its datasheet

# SYNOPSIS

*panelctl* _COMMAND_ [_OPTIONS_]

# DESCRIPTION

*panelctl* solves a KMS mode from a panel's timing table, switches its supplies
and backlight with the datasheet's delays, dims it, and draws test patterns. A
panel file holds the datasheet; see *panelctl-panel*(5). A board file holds the
wiring; see *panelctl-board*(5).

_PANEL_ is a short name, a part number in any letter case, or a path. _TIME_ has
a unit: *500ms*, *2s*, *30m*, *1h*.

Every command takes *--help*, and *--json* to print JSON in place of text. An
error is then also printed as *{"error": ..., "exit": ...}*.

Commands that talk to the daemon find it unaided if only one runs. Otherwise
give *--name* _NAME_.

# RUNNING A PANEL

## up PANEL

Powers the panel up and stays in the foreground as its daemon. SIGTERM, SIGINT,
SIGHUP and SIGQUIT power it down in order; so does any failure. It takes the
*BOARD FLAGS* and the *MODE FLAGS*.

*--brightness* _PERCENT_
	The default is the last level above 0, or else the board file's.

*--pattern* _NAME_, *--fit*
	As for *pattern*. The default is *card*.

*--saver* _TIME_
	Move on to the next still pattern whenever one has stood this long.

*--for* _TIME_
	Power down this long after the first light.

*--detach*
	Return once the panel is lit, or with the status of what kept it dark. Later
	messages go to _NAME_.log beside the socket.

*--handover*
	Do a *release* once lit.

*--wait* _TIME_
	Wait this long for a card, chip or line that is not there yet.

*--simulate*
	Use a simulated board, on which work takes no time and waits are exact.
	Without a board file or wiring flags, it has VDD, BLEN, a PWM and the straps.

*--snapshot* _FILE_.png
	Save the buffer that is scanned out, once lit and again at the end.

*--trace* _FILE_
	Save the sequence at the same two moments: as *.vcd* for a waveform viewer,
	as *.json*, or as an *.svg* timing diagram of its last 26 edges.

*--name* _NAME_
	Tells two panels' daemons apart. The default is *default*.

*--force*
	Warn of a mode, a PWM frequency or a board that is outside the datasheet,
	and go on.

## down, off, on

*down* powers down and ends the daemon. *off* powers down and keeps it, and *on*
powers up again. Each returns when its sequence has ended.

While another process is DRM master, its signal cannot be stopped. *down* and
*off* then turn only the backlight off, name that process, and fail; the state
is *dark* until *on* or *reclaim*. With *--force*, and at a stop signal, VDD is cut
all the same, which is logged as a failure and ends the daemon.

## status

Prints the state (*off*, *powering-up*, *on*, *powering-down* or *dark*), the
mode, the lines, the duty, the pattern, and the last intervals beside their
limits. *--watch* prints one line for each change.

## backlight [get], backlight [set] VALUE

_VALUE_ is *50*, *12.5%*, *+10%*, *10%-*, *off*, or *on* for the last level
above 0. A percentage is the duty, as a scope would show it. 0 turns BLEN off. A
level that the datasheet forbids moves to the nearest allowed one, with a note.
*get* prints one bare number.

*--perceptual*
	The number is CIE lightness: 50 looks half as bright, and is 18.4% duty.

*--fade* _TIME_
	Move there evenly in lightness. The command returns at once. A newer level
	replaces the fade, and a step counts from the fade's target.

## pattern NAME

Shows a pattern, a colour or a PNG file, which *--fit* scales to the panel; see
*panelctl-patterns*(7). *--list* lists the patterns. *--cycle* _TIME_ steps
through them. *status* gives the frames that *motion* has missed.

## release, reclaim

*release* gives up DRM master, so that an application can take the display. The
picture stays until it does; power and dimming stay with the daemon. *reclaim*
takes the display back once the application has ended.

The daemon cannot keep an application's mode within the datasheet, nor stop it
from switching the signal off, as some drivers do when it exits. *status* tells
of both.

# BRINGING UP A BOARD

## probe [PANEL]

Lists cards, connectors, GPIO lines, PWM chips and backlight devices. It claims
no line. It does not open a card that has fbdev emulation, since closing it would
wake the console, and so lists only the names of that card's modes. *--init*
prints a board file to start from.

With _PANEL_, and the *BOARD FLAGS* and *MODE FLAGS*, it checks all that *up*
needs, and the device tree's timing and mapping. Each check is ok, a warning or a
failure, with its fix. Attach the output of *--json* to a bug report.

## tune

Applies the *MODE FLAGS* to the running panel. Without any, it takes arrow keys
in a terminal, and elsewhere prints the mode. The backlight is off around each
change for as long as the datasheet asks. If the driver refuses the mode or gives
no frame in it, the last good one returns.

*--save* _FILE_
	Write the panel's file with the result as its typical values.

*--force*
	Leave the datasheet.

## measure

Fits a line to the timestamps of *--frames* _COUNT_ vblanks, 120 by default. It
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

## cycle PANEL

Power-cycles the panel *--count* _N_ times (10), lit for *--hold* _TIME_ each
(500ms), with every delay at its minimum. Prints the least, median and greatest
of each interval; an overrun gives status 3. Ctrl-C ends it after the
power-down. It uses the panel's daemon if that runs, and otherwise takes the
*BOARD FLAGS*, the *MODE FLAGS*, *--simulate* and *--force* as *up* does.

# WITHOUT HARDWARE

*list*
	Lists the panels: the four that are compiled in, and
	/etc/panelctl/panels/\*.toml, which override them by name.

*show* _PANEL_
	Prints each value beside its range, and marks those that are assumed. The
	duty range and the strap levels are for *--board* and *--pwm-frequency*. It
	takes the *MODE FLAGS*, and gives status 3 outside the datasheet unless
	*--force* is given.

*check* _PANEL_
	Only says whether the file is sound, and its mode within its limits.

*render* _PANEL_ _PATTERN_ *-o* _FILE_.png
	Draws a pattern to a file, or with *-o -* to standard output. *--fault* _NAME_
	shows it as a panel with that fault would; see *panelctl-patterns*(7).
	*--mapping* names the LVDS mapping that is sent, and *--format* is *xrgb8888*
	or *rgb565*. It takes *--fit* and the *MODE FLAGS*.

*bench* _PANEL_
	Times each pattern beside a memset of the same buffer. *--size* _WxH_,
	*--format* and *--simd* choose another size, one pixel format and the kernels.
	*--device* [_CARD_], with *--connector* if need be, uses a real dumb buffer.

*import*, *export*
	See *panelctl-formats*(7).

*inspect*
	See *panelctl-inspect*(1).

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
	With one, the blanking stays if it is legal, and otherwise moves as little as
	it can. With both, the blanking is chosen to fit.

*--hfp*, *--hsync*, *--hbp*, *--htotal* _CLOCKS_; *--vfp*, *--vsync*, *--vbp*, *--vtotal* _LINES_
	Front porch, sync width, back porch and total. A total moves the front porch
	first.

*--hsync-polarity*, *--vsync-polarity* *high*|*low*

# THE SEQUENCE

Everything is found, claimed, drawn and tested first. What is found on is powered
down. Then, once the off time since the last run has passed:

. The transmitter's supply, and VDD.
. After VDD's rise, the straps.
. After _vdd_to_signal_, the signal.
. _signal_to_backlight_ after the first whole frame, the backlight's supply, the
  PWM and BLEN. That order of the three is assumed.

Power-down is the reverse, with _backlight_to_signal_off_ and _signal_to_vdd_off_.
A driver that is too slow for a maximum does not stop the sequence: the overrun
shows in the log, in *status* and in the trace. The signal counts as started one
frame before the first flip completes, which can be a frame late. A commit that gives no frame
within two seconds is a failure.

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
:  60 s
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

*panelctl-board*(5), *panelctl-panel*(5), *panelctl-formats*(7),
*panelctl-patterns*(7), *panelctl-socket*(7), *panelctl-inspect*(1),
*panelctl-service*(8)
