panelctl(1)

# NAME

panelctl - bring up an LCD panel from its datasheet

# SYNOPSIS

*panelctl* _COMMAND_ [_OPTIONS_]

# DESCRIPTION

*panelctl* computes a KMS mode from a panel's timing table, switches its supplies
and backlight with the datasheet's delays, dims the backlight, and draws test
patterns. A panel file holds the datasheet; see *panelctl-panel*(5). A board file
holds the wiring that the device tree does not; see *panelctl-board*(5).

_PANEL_ is a short name, a part number in any letter case, or a path. _TIME_ has
a unit: *500ms*, *2s*, *30m*, *1h*.

Every command takes *--help*, and *--json* to print JSON instead of text. An
error is then also printed as *{"error": ..., "exit": ...}*. A flag that has no
effect, such as *--fit* without a PNG file, gives a warning.

If several daemons run, choose one with *--name* _NAME_. *down*, *off*, *on*,
*status*, *release*, *reclaim*, *tune* and *measure* also accept its _PANEL_. A
command waits until a power sequence has ended, however long that takes. If the
daemon hangs, the command fails after a minute, or after four seconds if the
daemon's process is stopped.

# RUNNING A PANEL

## up [PANEL]

Powers the panel up and stays in the foreground as its daemon. SIGTERM, SIGINT,
SIGHUP, SIGQUIT and any failure run the power-down sequence. *up* takes the
*BOARD FLAGS* and the *MODE FLAGS*.

Without _PANEL_, *up* uses the first mode that the kernel lists for the connector,
with no limits and the default delays of *panelctl-panel*(5).

```
panelctl up --detach
panelctl up tcg104 --brightness 60 --pattern smpte --for 10s
```

*--brightness* _PERCENT_
	The backlight level. The default is the saved level, or else the board file's.

*--pattern* _NAME_, *--fit*
	As for *pattern*. The default is *card*.

*--saver* _TIME_
	Switch to the next still pattern after _TIME_, to prevent image retention.

*--for* _TIME_
	Power down _TIME_ after the panel is first lit.

*--detach*
	Return once the panel is lit, or with the error that kept it dark. Later
	messages go to _NAME_.log beside the socket. _NAME_.log.1 keeps the last 64 KiB
	from earlier runs.

*--handover*
	When the panel is lit, release the display, as *release* does. An unreadable
	*--pattern* file then gives a warning and a black screen instead of an error.

*--wait* _TIME_
	Wait this long for a missing card, chip or GPIO line, and for another process,
	such as a boot splash, to release the display.

*--simulate*
	Use a simulated board instead of hardware. Its delays are exact.
	Without a board file or wiring flags, every input of the panel is wired.

*--snapshot* _FILE_.png
	Save the scanned-out picture when the panel is lit, and again at exit.

*--trace* _FILE_
	Save the power sequence at the same two moments: as *.vcd* for a waveform
	viewer, as *.json*, or as an *.svg* timing diagram of its last 48 edges.

*--name* _NAME_
	Name the daemon. The default is *default*.

*--force*
	Continue with a warning if the mode, the measured clock, the PWM frequency or
	the board is outside the datasheet.

## down, off, on

*down* powers the panel down and stops the daemon. *off* powers down and keeps the
daemon, and *on* powers up again. Each returns when its sequence has ended.

The daemon cannot stop an application's video signal. While an application sends
one, *down* and *off* switch the backlight off, wait for its delay, and fail with an
error that names the application. The state is then *dark*, and the power-down
finishes when the video signal stops. On a released display, *on* powers the panel
and returns without waiting for a video signal.

*--follow*
	For *off*: succeed once the backlight is off, even if an application still sends
	video.

*--force*
	Switch VDD off even while an application sends video, as SIGTERM does. The daemon
	logs that as a failure, and exits.

## status

Prints the state, the mode, the GPIO lines, the backlight level with any fade's
target, and the pattern. The state is *off*, *powering-up*, *on*, *powering-down*,
*dark* (waiting for an application to stop its video signal) or *blanked* (waiting
for an application to start it).

*status* then prints the _intervals_ that it has measured between power steps,
beside their limits. Every other datasheet rule is listed as _unchecked_, with the
reason. *--watch* prints one line for each change instead.

```
panelctl status --json | jq '.unchecked[].reason'
```

## backlight [get], backlight [set] VALUE, backlight restore

_VALUE_ is a level (*50*, *12.5%*), a step (*+10%*, *10%-*), *off*, or *on* for the
saved level. A level is the PWM duty, and 0 also turns BLEN (backlight enable) off.
A level that the datasheet forbids becomes the nearest allowed one, with a note. A
step stops silently at a limit. *get* prints the current level as a bare number.

The _saved level_ is the last level above 0 that was not temporary. It is written to
disk after five seconds without a change, and at exit.

*--temporary*
	Leave the saved level unchanged. *restore* returns to the level from before the
	temporary changes, even if that was off. After a change without *--temporary*, it
	does nothing.

*--min* _PERCENT_
	A step down stops at this level.

*--round*
	For *get*: print a whole number. It is 0 only if the backlight is off.

*--perceptual*
	Levels, and *--min*, are CIE lightness: 50 looks half as bright, and is 18.4% duty.

*--fade* _TIME_
	Fade evenly in lightness. The command returns at once. A newer level replaces
	the fade, and a step counts from the fade's target.

## pattern NAME

Shows a pattern, a colour or a PNG file, which *--fit* scales to the panel; see
*panelctl-patterns*(7). *--list* lists the patterns, and *--cycle* _TIME_ shows each
in turn. For the moving pattern, *motion*, *status* counts missed frames.

## release, reclaim

*release* gives up DRM master, so that an application can take the display. The
picture stays until then. The daemon still controls power and dimming, and the
backlight follows the application's video signal; see *panelctl-service*(8).
*reclaim* takes the display back once the application has ended.

```
panelctl release; kmscube; panelctl reclaim
```

The daemon cannot control an application's mode, but *status* reports one that is
outside the datasheet.

# DIMMING RECIPES

An idle hook runs the first command when the user is idle, and the second on a
touch. The first dims to 10%, and leaves a lower level as it is. After a restart or
a power cut, the panel starts at the saved level.

```
panelctl backlight 100%- --min 10 --temporary --fade 1s
panelctl backlight restore
```

These brightness keys step evenly, and never make the screen black:

```
panelctl backlight +10% --perceptual
panelctl backlight 10%- --perceptual --min 30
```

This loop follows a light sensor. Its levels are temporary, so it never writes to flash:

```
sensor=/sys/bus/iio/devices/iio:device0/in_illuminance_raw
while sleep 0.1 && read -r light < $sensor; do
    level=$((light > 900 ? 100 : 10 + light / 10))
    panelctl backlight $level --temporary --fade 100ms
done
```

# CHECKING A PANEL

[[ *Command*
:[ *Use it to*
|  *show*
:  Read a panel's values beside their limits
|  *check*
:  Validate a panel file, a mode and a board file, without hardware
|  *probe*
:  Check the board's devices or its device tree too; see *panelctl-probe*(1)

*show* _PANEL_
	Marks the values that are assumed. The duty range and the strap levels depend
	on *--board* and *--pwm-frequency*. Outside the datasheet, the exit status is 3
	unless *--force* is given.

*check* _PANEL_
	Checks that the file parses, that its sequences switch things in a safe order,
	that its delays can be met, and that the mode is within its limits. It says so
	if nothing limits the clock. With *--board*, it lists each error in that file that
	can be found without hardware, and each panel input that is not wired.

All three take the *MODE FLAGS*.

```
panelctl show tcg104 --refresh 55
panelctl check mypanel.toml --board board.toml
```

# BRINGING UP A BOARD

## tune

Applies the *MODE FLAGS* to the running panel. Without flags, *tune* lets you edit the
mode with the arrow keys, or prints the mode if it has no terminal. The backlight is off around each
change for as long as the datasheet requires. panelctl restores the last good mode if the
driver refuses the new one, delivers no frame, or delivers a clock outside the
datasheet.

```
panelctl tune --clock 36 --htotal 1000 --save mypanel.toml
```

*--save* _FILE_
	Save the mode as a panel file's typical values, and do not start the editor. In the
	editor, the key *s* saves. If _FILE_ is a panel file of the same model, only those
	values change. Any other existing file is refused.

*--force*
	Continue even if a datasheet limit is exceeded.

## measure

Times *--frames* _COUNT_ vblanks, 120 by default, with a least-squares fit. Prints
the refresh rate, its uncertainty (three standard errors), and the pixel clock that
this rate implies for the requested totals. The verdict is one of:

[[ *delivered*
:[ Within 0.5% of the requested rate
|  *not-delivered*
:  Exit status 1, with blanking suggested for the real clock
|  *inconclusive*
:  Exit status 1: the timestamps vary too much
|  *not-measured*
:  The driver has no vblank, or only a timer

A result outside the datasheet gives exit status 3.

## cycle PANEL

Power-cycles the panel *--count* _N_ times (10), lit for *--hold* _TIME_ each
(500ms), with every delay at its minimum. Prints the minimum, median and maximum
of each interval that it saw, and lists the unchecked rules. An interval outside its
limits gives exit status 3. Ctrl-C ends *cycle* after the power-down.

```
panelctl cycle tcg104 --count 500 --hold 2s
```

*cycle* takes the *BOARD FLAGS*, the *MODE FLAGS*, *--simulate* and *--force* as *up*
does. If the panel's daemon is running, *cycle* uses it, and refuses flags and files
that differ from the daemon's settings.

## send BYTES, pin PIN high|low

Use these to try a register value or a pin level while the state is *on*. *send*
sends one SPI command. *pin* sets a pin of the panel's sequence, but not a supply. A
pin that is left high goes low before VDD does.

If the panel's sequences wait after the same pin level or command byte, *pin* and
*send* also wait, for the longest such time. Until then, another *send* or *pin* is
refused, and a power-down delays its commands.

```
panelctl send 36 60
panelctl pin reset low; panelctl pin reset high; panelctl send 11
```

# OTHER COMMANDS

*list*
	Lists the built-in panels and those in /etc/panelctl/panels/\*.toml, which
	override them by name.

*render* _PANEL_ _PATTERN_ *-o* _FILE_.png
	Draws a pattern to a file, or with *-o -* to standard output. *--fault* _NAME_
	simulates a fault; see *panelctl-patterns*(7). *--mapping* names the LVDS mapping
	that is sent, and *--format* is *xrgb8888* or *rgb565*. *--board* gives the
	rotation, the mapping and the pixel format; without that flag no board file is
	read. *render* takes *--fit* and the *MODE FLAGS*.

*bench* _PANEL_
	Times each pattern against a memset of the same buffer. *--size* _WxH_,
	*--format* and *--simd* choose the size, the pixel format and the instruction set.
	*--device* [_CARD_], with *--connector* if needed, uses a real dumb buffer.

*import*, *export*, *inspect*
	See *panelctl-formats*(7), *panelctl-export*(1) and *panelctl-inspect*(1).

```
panelctl render tcg104 mapping --fault vesa-to-jeida -o wrong.png
```

# BOARD FLAGS

*--board* _FILE_
	The default is /etc/panelctl/board-_NAME_.toml if *--name* is given and that file
	exists, and otherwise /etc/panelctl/board.toml if it exists.

*--device* _CARD_, *--connector* _NAME_, *--vdd* _LINE_, *--blen* _LINE_, *--pwm* _CHIP_:_CHANNEL_, *--pwm-frequency* _HZ_
	Override the board file; see *panelctl-board*(5). A GPIO line keeps the polarity
	that the file gives it.

# MODE FLAGS

On a two-channel panel, give twice the datasheet's clock and horizontal counts, as
KMS does. A signed value, as in *--hfp +4*, is a step from the typical
mode, or for *tune* from the running mode.

*--clock* _MHZ_, *--refresh* _HZ_
	If you give only one of the two, panelctl keeps the blanking where the datasheet
	allows that. Otherwise it picks the allowed blanking that comes closest to the
	requested refresh rate, or else to the typical one. If several are equally close,
	the smallest change of totals wins. If a rate is impossible, panelctl names the
	nearest possible one.

*--hfp*, *--hsync*, *--hbp*, *--htotal* _CLOCKS_; *--vfp*, *--vsync*, *--vbp*, *--vtotal* _LINES_
	Front porch, sync width, back porch and total. If the porches have no limits, a
	smaller total shrinks both in proportion. Otherwise a total changes the front porch
	first.

*--hsync-polarity*, *--vsync-polarity* *high*|*low*
	The active level of each sync pulse.

Where the panel file has no limit, a clock or refresh rate more than 20% from the
typical one gives a warning.

# THE POWER SEQUENCE

*up* first finds and claims every device, draws the picture and tests the mode. It
powers down whatever is already on, and waits until the off time since the last run
has passed. Then it runs the panel's power-up sequence; see *panelctl-panel*(5).
The board adds these steps:

- The transmitter's supply comes on first and goes off last.
- The straps (inputs held at one level, such as SELLVDS), the enable pin and the SPI
  lines rise after VDD, and fall just before VDD.
- The backlight comes on in the order supply, PWM, BLEN, and goes off in reverse.
  That order is assumed.

If the panel has a maximum delay, panelctl locks itself in memory, so that no step
waits for storage. Without root, that needs a large enough *ulimit -l*.

If a slow driver exceeds a maximum delay, the sequence continues, and the log,
*status* and the trace show the overrun. The video signal counts as started one
frame before the first page flip completes, which can be a frame late. A commit that
gives no frame within two seconds is a failure.

If the daemon dies, a guard process finishes the power-down. For what that does
not cover, see *panelctl-board*(5) under *PULL RESISTORS*.

## The clock check

If the driver has hardware vblank, panelctl times six frames before it switches the
backlight on. This adds a delay only if the panel's own delay is shorter. If the median
frame is outside the datasheet, 40 are timed. If four in five of those are outside
by more than 0.5%, *up* powers down, suggests blanking for the real clock, and exits
with status 3. A clock that differs but is legal, or frames too uneven to judge, give
a warning. The check never lengthens a delay that has a maximum.

## Where the kernel owns the power

The supply and backlight that the device tree gives the panel need no board file.

panelctl dims through the kernel's backlight device, and holds it at 0 around every
modeset for the datasheet's delays. At exit the device gets its old level back, and
stays dark until the next modeset. If the datasheet forbids its PWM frequency, the
only levels are off and 100%, unless *--force* is given.

If the kernel switches VDD, *up* warns about the order; see *panelctl-export*(1).
The daemon reads the regulator's state, and delays the video signal until the off
time has passed. *status* shows a lower bound for that time, since the kernel
switches VDD within a modeset. The first power-up waits the whole off time, since
another program may just have switched VDD off. panel-simple switches VDD off a
second after the video signal: *off* waits for that, and *tune* restarts the signal
sooner, so that VDD stays on. A sequence's pins and commands run while the video
signal is on, so that they have power.

# FILES

Text input may be UTF-8, UTF-16 or Windows-1252, with any line ending. No-break
spaces and typographic quotes and minus signs count as their plain forms.

No output replaces a read-only file or an input of the same command. An
existing .toml file is replaced only by a panel file of the same model. If the two differ,
the old one is kept as _FILE_.~1~, or with the next free number. *tune --save* and
*export --take-lines* change only their own keys in an existing file.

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
:  1024 steps, 16 supplies and pins, 1024 bytes per command
|  *--fade*, *--cycle*
:  24 h
|  Frames to measure
:  3600

Other pages list their own limits.

# EXIT STATUS

[[ 0
:[ Success
|  1
:  The system or the hardware failed
|  2
:  A bad command line or file
|  3
:  Outside the datasheet

# ENVIRONMENT

*PANELCTL_RUNTIME_DIR*
	Holds the socket, the log and the time when VDD went off. The default is /run/panelctl. A
	simulated or non-root run uses $XDG_RUNTIME_DIR/panelctl or else
	/tmp/panelctl-_UID_, and so does not know when root's daemon switched VDD off.

*PANELCTL_STATE_DIR*
	Holds the saved level of each daemon name. The default is /var/lib/panelctl, or the
	runtime folder for a simulated or non-root run. If it is read-only, the daemon
	warns once and runs without saving the level.

*PANELCTL_CONFIG_DIR*
	Replaces /etc/panelctl.

*PANELCTL_NO_ATOMIC*
	If set, use the legacy KMS API even if the driver has the atomic one.

# SEE ALSO

*panelctl-probe*(1), *panelctl-export*(1), *panelctl-inspect*(1),
*panelctl-board*(5), *panelctl-panel*(5), *panelctl-formats*(7),
*panelctl-patterns*(7), *panelctl-socket*(7), *panelctl-service*(8)
