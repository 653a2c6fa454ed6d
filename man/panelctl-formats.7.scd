panelctl-formats(7)

# NAME

panelctl-formats - the timings that panelctl imports

# SYNOPSIS

*panelctl import* _FILE_ [*--select* _TIMING_] [*--list*] [*-I* _DIR_] [*-o* _FILE_]

# DESCRIPTION

*import* detects the format of _FILE_ (*-* is standard input) and prints a panel
file whose typical mode is the source's. For the other direction, see
*panelctl-export*(1).

```
panelctl import imx6q-board.dts -o lcd.toml
panelctl import /proc/device-tree --list
panelctl import board.dtb -I ~/linux
panelctl import panel-simple.c --select auo,g133han01
git show | panelctl import - --select lcd7.dtso
cvt 1024 600 | panelctl import -
```

# OPTIONS

*--list*
	Only list the timings.

*--select* _TIMING_
	Take one of several: by its number in the list, by size (*800x480*), or by
	all or part of its name, node path, label or compatible string. Without this
	option, *import* takes the timing that the source prefers (*native-mode*, an
	EDID's first, a node that is not disabled) and lists the others. If that
	leaves a choice, *import* lists the timings and exits with status 2.

*-I*, *--include* _DIR_[,_DIR_]
	More folders to search for included files, or the kernel's sources.

*-o*, *--output* _FILE_
	Write there, not to standard output.

*--json*
	Print *format*, *name*, *source*, *preferred*, *disabled*, *mode*,
	*warnings*, *notes* and *panel_file*. With *--list*, print an array of the
	first six, with *error* in place of *mode* for a timing that is unusable.

# THE PANEL FILE

- A value without a range becomes *{ typ = 40 }*, which *tune* may move. Add the
  datasheet's limits yourself. A triple of three equal values counts as no range.
- Where the back porch falls as the sync grows, their fixed sum becomes *h_start*
  or *v_start*.
- The clock drops any fraction of a kHz, as it does in the kernel.
- For a two-channel link, the clock and the horizontal counts are halved.
- What the source lacks, such as power delays, gets a cautious value that is
  listed as *assumed*. If nothing shows the link, a note says that LVDS is assumed.

Interlaced modes, and modes without a clock or without blanking, are refused.

## Warnings and notes

These go to standard error and into the file's comments. One warning names every
property, member, key and flag that *import* did not use:

```
panelctl: warning: lcd.dts:31: not carried into the panel file: avdd-supply
panelctl: the wiring belongs in a board file: backlight, power-supply
```

That warning leaves out what any device has, such as *reg*, *clocks* and
*pinctrl-0*, and a zero that means the same as no value. Past 40 names, the
rest are counted.

Other warnings are for a stated refresh rate that is more than 1% and 0.5 Hz from
the real one, a zero porch or sync, and a triple out of order. A note gives the
mode that was probably meant if the back porches seem to include the syncs.

# PASTED TEXT

Text may be UTF-8, UTF-16 or Windows-1252, in any letter case, with the spaces,
quotes and minus signs of a PDF, or a terminal's colours. A comment that hides a
needed value is named, as when a forum has dropped the star of its end.

Of a patch, the new side is read. Each file is read by itself, and so is each
hunk unless the file is C. The files that a patch adds may include each other. In
a mail, each depth of quoting is read by itself.

# DEVICE TREES

A board file, an overlay or a pasted fragment; a .dtb or .dtbo; or a folder such
as /sys/firmware/devicetree/base. Any node with *hactive* is a timing. The
panel's node gives the model, the size, *rotation*, the depth, the LVDS mapping
and dual links.

The link comes from the first of these that shows one:

. *rockchip,output* or *dsi,lanes*.
. A generic compatible string, the parent bus, or the device at the other end of
  the graph. A stated LVDS mapping outweighs a parallel output.
. A word such as *dsi*, *edp*, *lvds* or *rgb* in the name or label of that
  device, the panel or its parent. An overlay has no more to go by.
. A parallel *bus-format*.

For *ti,tilcdc,panel*, the clock's edge comes from *invert-pxl-clk*.

Macros, conditionals and includes work as in a kernel build, but for macros that
make a string with *#* or take any number of arguments: give the .dtb of a board
that needs those. An include is looked for beside the file, in the *--include*
folders, and then in a kernel tree around either. One that is missing matters only
if the timing needs it.

If the tree has no timing, each panel's compatible string is looked for in
_drivers/gpu/drm/panel_ of such a kernel tree, or in the *--include* folders.
Qualcomm's *qcom,mdss-dsi-* nodes and Amlogic's *basic_setting* are refused.

## Vendors' delays, lines and commands

*prepare-delay-ms*, *enable-delay-ms*, *disable-delay-ms* and
*unprepare-delay-ms* alone go into *[power]*. A vendor's node that also has
lines, more delays or commands becomes a *[sequence]* (see *panelctl-panel*(5)),
in the order of Rockchip's driver:

```
panel@0 {
    compatible = "simple-panel-spi";
    reset-gpios = <&gpio1 4 GPIO_ACTIVE_LOW>;
    prepare-delay-ms = <5>; reset-delay-ms = <10>; init-delay-ms = <30>;
    panel-init-sequence = [ 00 00 01 3a  01 00 01 66  00 78 01 11 ];
    enable-delay-ms = <40>;
    panel-timing {
        clock-frequency = <6500000>; hactive = <240>; vactive = <320>;
        hfront-porch = <40>; hsync-len = <10>; hback-porch = <30>;
        vfront-porch = <8>; vsync-len = <4>; vback-porch = <6>;
    };
};
```

This node goes up so:

```
up = [
  { on = "vdd" },      { wait_ms = 15 },
  { high = "reset" },  { wait_ms = 30 },
  { send = "3A 66" },
  { send = "11" },     { wait_ms = 120 },
  { on = "signal" },   { wait_ms = 40 },
  { on = "light" },
]
```

The pins *reset* and *enable* have their physical levels, and are low without
power. An enable line that is active low becomes a supply, to be wired with
*active_low*.

Commands become sends, with an *[spi]* table, for *simple-panel-spi* and for
*rockchip,cmd-type = "spi"*. All others, such as DSI's, stay in the lists as
comments with their waits, and get a warning. Commands that are damaged, or that
wait between a command and its data, are left out whole, with a warning.

# OTHER SOURCES

*Driver*
	A *display_timing*, *drm_display_mode*, *DRM_MODE()* or *fb_videomode*
	initialiser, with or without its braces, or a whole driver. An
	*fb_videomode* may go without designators. A *panel_desc* or the like that
	points at the timing gives the size, the bus and the delays. Code is not
	imported: a warning says if the driver drives lines, sends commands or waits.

*Allwinner*
	The *lcd_* keys of a FEX file or a device tree. Their back porches include
	the syncs. Up to the A20, *lcd_vt* is twice the total, so it is halved, with
	a note, if it is at least twice *lcd_y*.

```
lcd_dclk_freq = 30
lcd_x = 800
lcd_ht = 952
lcd_hbp = 82
lcd_hspw = 36
lcd_y = 480
lcd_vt = 1050
lcd_vbp = 25
lcd_vspw = 4
```

*U-Boot*
	The string of *CONFIG_VIDEO_LCD_MODE* or *video=ctfb:*, with every porch and
	sync. *sync:3* counts as assumed, since the converter from FEX always writes
	it. An argument such as *video=mxsfb:800x480M@60* has no timing.

```
x:800,y:480,pclk_khz:30000,le:46,ri:70,up:21,lo:20,hs:36,vs:4,sync:3
```

*Raspberry Pi config.txt*
	*dtoverlay=vc4-kms-dpi-generic* with its *dtparam* lines, *dpi_timings* with
	*dpi_output_format*, and *hdmi_timings*. A parameter that is left out has the
	overlay's default. In the two older forms a polarity of 1 is assumed to mean
	active high. Section filters such as *[pi4]* are ignored.

*EDID*
	Binary, or hex as a C array or from *xxd*, *hexdump -C*, *i2cdump*, *xrandr*
	or Xorg's log. An EDID gives the detailed timings of the base block and of
	CTA-861 extensions, the name, the size, and those range limits that the
	timing keeps to. A DisplayPort interface is taken as eDP. Without the hex,
	the detailed timings in *edid-decode*'s text are read.

*Modeline*
	From xorg.conf, Xorg's log, *cvt*, *xrandr --newmode*, the kernel's log, or
	the DRM *state* file in debugfs.

*fbset*
	Its output, fb.modes, or its command line. On a DRM driver *fbset* shows only
	zeros: use *panelctl probe*.

*kmsprint*, *modetest*, *xrandr --verbose*
	Their lists of modes, whose connector's name gives the link. Also the custom
	modes of *kmstest -r* and *modetest -s*.

*Rockchip's summary*
	/sys/kernel/debug/dri/0/summary in Rockchip's kernels. The clock is the one
	that was asked for, and a note gives the real one.

# LIMITS

[[ File size
:[ 8 MiB, 8 MiB more in up to 4096 includes, and 8 MiB of drivers
|  Timings in a file; files and hunks in a patch
:  4096
|  Values in a timing's or a panel's node, struct or section
:  512
|  Nesting of nodes, braces, includes, conditionals and macros
:  64
|  Nodes and labels; references; properties
:  100 000; 100 000; 250 000
|  Panels without a timing
:  16
|  Panels' nodes with their commands
:  2 MiB, counting a node for each of its timings
|  Macros
:  100 000, expanding to 1 MiB
|  Tokens
:  256 in an expression, 500 000 in a driver's tables

Past these, *import* exits with status 2. Commands past 32 KiB in one property,
or past the steps that a list may have, are left out with a warning. Outside
source code, a line longer than 128 KiB is passed over.

# SEE ALSO

*panelctl*(1), *panelctl-export*(1), *panelctl-panel*(5), *panelctl-board*(5),
*dtc*(1), *edid-decode*(1)
