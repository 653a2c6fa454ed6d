panelctl-formats(7)

# NAME

panelctl-formats - the timings that panelctl imports and exports

# SYNOPSIS

*panelctl import* _FILE_ [*--select* _TIMING_] [*--list*] [*-I* _DIR_] [*-o* _FILE_]

*panelctl export* _PANEL_ *--format* _FORMAT_ [*--board* _FILE_] [_OPTIONS_]

# IMPORT

*import* detects the format of _FILE_ (*-* is standard input) and prints a panel
file whose typical mode is the source's.

```
panelctl import imx6q-board.dts -o lcd.toml
panelctl import /proc/device-tree --list
panelctl import panel-simple.c --select auo,g133han01
cvt 1024 600 | panelctl import -
```

*--list*
	Only list the timings.

*--select* _TIMING_
	Take one of several: by its number in the list, by size (*800x480*), or by
	all or part of its name, node path, label or compatible string. Without it,
	*import* takes the one that the source prefers (*native-mode*, an EDID's
	first, a node that is not disabled) and lists the others. If that leaves a
	choice, it lists them and exits with status 2.

*-I*, *--include* _DIR_[,_DIR_]
	More folders to search for included files.

*-o*, *--output* _FILE_
	Write there, not to standard output.

*--json*
	Print *format*, *name*, *source*, *preferred*, *disabled*, *mode*,
	*warnings*, *notes* and *panel_file*. With *--list*, print an array of the
	first six, with *error* in place of *mode* for a timing that is unusable.

## What the panel file holds

- A value without a range becomes *{ typ = 40 }*, which *tune* may move. Add the
  datasheet's limits yourself. A triple of three equal values counts as no range.
- Where the back porch falls as the sync grows, their fixed sum becomes *h_start*
  or *v_start*.
- The clock drops any fraction of a kHz, as it does in the kernel.
- For a two-channel link, the clock and the horizontal counts are halved.
- What the source lacks, such as power delays, gets a cautious value that is
  listed as *assumed*.

Warnings go to standard error and into the file's comments: a stated refresh
rate that is more than 1% and 0.5 Hz from the real one, a zero porch or sync, a
triple out of order. Interlaced modes, and modes without a clock or without
blanking, are refused.

Text may be UTF-8, UTF-16 or Windows-1252, in any letter case, with the spaces,
quotes and minus signs of a PDF, a terminal's colours, or a mail's quoting. Of a
patch, the new side is read.

## Sources

*Device tree*
	A board file, an overlay or a pasted fragment; a .dtb or .dtbo; or a folder
	such as /sys/firmware/devicetree/base. Any node with *hactive* is a timing.
	The panel's node gives the model, the size, *data-mapping* (or
	*fsl,data-mapping*), dual links, and vendor kernels' *prepare-delay-ms* and
	the like.

	Macros, conditionals and includes work as in a kernel build. An include is
	looked for beside the file, in the *--include* folders, and then in the
	kernel tree around the file. One that is missing matters only if the timing
	needs it.

*Kernel driver*
	A *display_timing*, *drm_display_mode* or *DRM_MODE()* initialiser, with or
	without its braces, or a whole driver. A *panel_desc* that points at it gives
	the size, the bus and the delays.

*Modeline*
	From xorg.conf, Xorg's log, *cvt*, *xrandr --newmode*, the kernel's log, or
	the DRM *state* file in debugfs.

*fbset*
	Its output, fb.modes, or its command line. On a DRM driver *fbset* shows only
	zeros: use *panelctl probe*.

*kmstest*, *kmsprint*, *modetest*
	Their lists of modes, and the custom modes of *kmstest -r* and
	*modetest -s*.

*Raspberry Pi config.txt*
	*dtoverlay=vc4-kms-dpi-generic* with its *dtparam* lines, *dpi_timings* with
	*dpi_output_format*, and *hdmi_timings*. A parameter that is left out has the
	overlay's default. In the two older forms a polarity of 1 is assumed to mean
	active high. Section filters such as *[pi4]* are ignored.

*EDID*
	Binary, or hex as a C array or from *xxd*, *hexdump -C*, *i2cdump*, *xrandr*
	or Xorg's log. It gives the detailed timings of the base block and of CTA-861
	extensions, the name, the size, and those range limits that the timing keeps
	to.

# EXPORT

*export* prints the panel's mode in another format. It lists the datasheet's
rules that the format cannot carry on standard error, and in a comment where the
format has comments.

It takes the mode flags of *panelctl*(1), such as *--clock* and *--hfp*. A mode,
a mapping or a PWM frequency outside the datasheet ends with status 3, unless
*--force* is given.

*-f*, *--format* _FORMAT_
	One of those below.

*--board* _FILE_, *--pwm-frequency* _HZ_
	The wiring; see *panelctl-board*(5).

*--mapping* _MAPPING_
	The LVDS mapping. The default is the board file's, then the panel's first.

*-o*, *--output* _FILE_
	Write there, not to standard output.

*--json*
	Print *format*, *mode* as the format holds it, *text* (hex for an EDID),
	*warnings* and *not_carried*.

## Formats

*dts*, *overlay*
	A *panel-lvds* or *panel-dpi* node; see *DEVICE TREES*.

*panel-simple*
	A *display_timing* and a *panel_desc* with its delays, for the kernel's
	panel-simple.c. Where the datasheet has no limit, the triple repeats the
	typical value.

*rpi*
	Lines for config.txt, using *vc4-kms-dpi-generic*.

*modeline*
	One line for xorg.conf.

*kmstest*
	The argument of *kmstest -r*.

*fbset*
	An entry for fb.modes. The clock is rounded to a period of whole picoseconds.

*edid*
	128 bytes of EDID 1.4, as *drm.edid_firmware* loads them; hex on a terminal.
	The clock is rounded to 10 kHz, and the colour space is assumed to be sRGB.
	The format ends at 655.35 MHz and 4095 pixels, and at a front porch or sync
	of 1023 clocks or 63 lines. A clock under 10 MHz or a zero porch needs
	*--force*, since *edid-decode --check* rejects them.

A clock is rounded to the side that the datasheet allows.

# DEVICE TREES

```
panelctl export tcg104 --format dts --endpoint lcdc_out \\
    --vdd-gpio gpio1:5 --blen-gpio gpio1:6 --pwm-node pwm1:0 >> board.dts
```

*--endpoint* _LABEL_[,_LABEL_]
	The display controller's endpoint, which is linked in both directions. A
	two-channel panel takes two, the odd pixels' first.

*--vdd-gpio*, *--transmitter-gpio*, *--blen-gpio*, *--lamp-gpio* _LABEL_:_OFFSET_
	The lines for VDD, the transmitter's supply, the backlight's enable and the
	backlight's supply. Their polarity comes from the board file.

*--pwm-node* _LABEL_:_CHANNEL_
	The backlight's PWM.

A part is written if the board file or a flag names it. A board file's _CHIP_
serves as the label if it looks like one, as *gpio1* does. For any other line
the output has a label such as *PLACEHOLDER_VDD*, and a warning names the flag to
give. GPIO controllers are taken to have two cells, and PWM controllers three.

With any of these flags, *dts* is a fragment to append to the board's file. With
none, it starts with */dts-v1/;* and stand-in controllers, so that it compiles
alone. *overlay* is always a whole file.

Each supply becomes a *regulator-fixed*. VDD's has the datasheet's rise and off
times, and the transmitter's is its input. A PWM becomes a *pwm-backlight* with
levels 0 to 100, each the allowed duty nearest to that percentage. An enable
line without a PWM becomes a *gpio-backlight*.

The panel's node points at the backlight, so *a modeset lights it*. The kernel
waits the datasheet's time first only if there is both a PWM and an enable line,
and then also whenever the brightness goes to or from 0. The kernel owns these
lines from then on: take them out of the board file, and name the backlight as
its *backlight.device*.

# LIMITS

[[ File size
:[ 8 MiB, and 8 MiB more in up to 4096 includes
|  Timings in a file
:  4096
|  Nesting of nodes, braces, includes, conditionals and macros
:  64
|  Nodes, labels and panel properties
:  100 000
|  Macros
:  100 000, expanding to 1 MiB
|  Tokens
:  256 in an expression, 500 000 in a driver's tables

Past these, *import* exits with status 2. Outside source code, a line longer than
128 KiB is passed over.

# SEE ALSO

*panelctl*(1), *panelctl-panel*(5), *panelctl-board*(5), *dtc*(1),
*edid-decode*(1)
