panelctl-formats(7)

# NAME

panelctl-formats - the timings and init code that panelctl imports

# SYNOPSIS

*panelctl import* _FILE_ [*--init* _CODE_] [*--select* _TIMING_] [*--list*] [*-I* _DIR_] [*-o* _FILE_]

# DESCRIPTION

*import* detects the format of _FILE_ (*-* is standard input) and prints a panel
file with its timing. *panelctl-export*(1) does the reverse.

```
panelctl import imx6q-board.dts -o lcd.toml
panelctl import /proc/device-tree --list
panelctl import panel-simple.c --select auo,g133han01
panelctl import timing.dts --init vendor-init.c -o lcd.toml
```

# OPTIONS

*--init* _CODE_
	Add the steps from the file _CODE_: see INIT CODE. _FILE_ may then be a panel file.

*--list*
	Only list the timings.

*--select* _TIMING_
	Choose a timing by its number in the list, its size (*800x480*), or part of
	its name, node path, label or compatible string. The default is the timing
	that the source prefers: *native-mode*, an EDID's first, or an enabled node.
	If several remain, *import* lists them and exits with status 2.

*-I*, *--include* _DIR_[,_DIR_]
	Also search these folders for included files and kernel drivers.

*-o*, *--output* _FILE_
	Write to _FILE_.

*--json*
	Print *format*, *name*, *source*, *preferred*, *disabled*, *mode*,
	*warnings*, *notes* and *panel_file*. With *--list*, print an array of the
	first six. An unusable timing has *error* in place of *mode*.

# THE PANEL FILE

- A value without a range becomes *{ typ = 40 }*. Add the datasheet's limits
  yourself. If the source's min, typ and max are equal, only *typ* is written.
- If sync plus back porch is the same at min, typ and max, that sum becomes
  *h_start* or *v_start*.
- The clock is rounded down to whole kHz.
- For a two-channel link, the clock and the horizontal counts are halved.
- A missing value gets a cautious default, listed as *assumed*. The default link
  is LVDS, or parallel RGB with init code.

Interlaced modes, and modes without a clock or blanking, are refused.

Warnings go to standard error and into the file's comments. One names every
property and flag that was not used, except zeros and generic properties such as
*reg*. Others report a zero porch or sync, a range out of order, a stated refresh
rate that is wrong by over 1% and 0.5 Hz, and back porches that seem to include
the syncs.

# INIT CODE

*import* turns a panel maker's SPI commands, delays and reset pulses into a
*[sequence]* (see *panelctl-panel*(5)). A file that also has the timing, like this
one, needs no *--init*:

```
// Resolution: 480x640  PCLK: 21MHz
// HFP: 26  HSPW: 6  HBP: 34  VFP: 17  VSPW: 3  VBP: 14
LCD_RST(0); Delay(15); LCD_RST(1); Delay(120);
WriteComm(0x3A); WriteData(0x66);
WriteComm(0x11); Delay(120); WriteComm(0x29);
```

Check everything marked *assumed* against the datasheet, especially *[spi]*:
9-bit words in mode 0 are always assumed. Try the result with
*panelctl up ./lcd.toml --simulate*. In the board file, fill in *[spi]*, and add the
line named *reset* to *[lines]*.

*Calls*
	C or Python calls, recognised by names such as *LCD_WR_REG*, *write_data* and
	*delay_ms*. Each takes one byte or one time. *import* follows calls into the file's
	own functions, but refuses one that sends its arguments.

*C tables*
	Rows of *{command, {data}, length, delay}*; of *{command, {data}, length}*,
	where 0x80 adds a delay and 0xFF ends the table; or of *{command, length,
	{data}}*, with macros for delays and the end.

*9-bit words*
	A C array in which data has 0x100 set, and -1 is a delay.

*Linux drivers*
	The *prepare*, *enable*, *disable* and *unprepare* callbacks of the selected
	panel. If they cannot be read, only the timing is imported, with a warning.

*panel-mipi-dbi text*
	Lines such as *command 0x3A 0x66* and *delay 120*.

A function or table named *init*, *setup* or the like becomes the power-up. One
named *sleep*, *suspend* or *off* becomes the power-down. Warnings name what was
left out.

*import* never guesses a byte. It stops, and names the line, at a loop that is not
over a table, a run-time condition, an *#if* on an undefined macro, or an unknown
statement between two commands. Copy the part for your panel into its own file,
and import that. The formats of Arduino_GFX, CircuitPython and ESPHome are
refused: rewrite those as panel-mipi-dbi text.

# PASTED TEXT

Text may be copied from a PDF or a terminal; *panelctl*(1) lists the encodings.
Timings may be in any letter case. If a comment hides a needed value, the error
names that comment.

From a patch, the new side is read. Each file, each hunk outside C files, and each
level of quoting in a mail is read separately. Files that a patch adds may include
each other.

# DEVICE TREES

*import* reads source files, overlays, fragments, blobs, and folders such as
/proc/device-tree. Any node with *hactive* is a timing. The panel's node gives the
model, size, *rotation*, colour depth, LVDS mapping and channels. For
*ti,tilcdc,panel*, *invert-pxl-clk* gives the clock edge.

The first of these that applies gives the link:

. *rockchip,output* or *dsi,lanes*.
. A generic compatible string, the parent bus, or the connected device. An LVDS
  mapping overrides a parallel output.
. A word such as *dsi*, *lvds* or *rgb* in the name or label of that device, the
  panel or its parent.
. A parallel *bus-format*, or *fsl,pcr*.

*import* has its own C preprocessor, without the *#* operator; if a board needs
that, import its .dtb. Included files are searched for beside the file, in the
*--include* folders, and then in the kernel source that contains the file or those
folders. A missing one matters only if the timing needs it.

If the tree has no timing, the panel's compatible string is looked up in that
kernel's _drivers/gpu/drm/panel_, or in the *--include* folders. Qualcomm's and
Amlogic's panel nodes are refused.

## Vendors' delays, GPIO lines and commands

*prepare-delay-ms*, *enable-delay-ms*, *disable-delay-ms* and
*unprepare-delay-ms* go into *[power]*. A node that also has GPIO lines, more
delays or commands becomes a *[sequence]*, in the order of Rockchip's driver:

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

Its power-up is:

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

For the pins *reset* and *enable*, high and low mean the voltage. An active-low
enable line becomes a supply, which you wire with *active_low*.

Commands become *send* steps for *simple-panel-spi* and *rockchip,cmd-type =
"spi"*. Others, such as DSI commands, become comments, and their delays stay. A
damaged list, or one with a delay inside a command, is left out with a warning.

# OTHER SOURCES

*Driver*
	A whole driver, or a *display_timing*, *drm_display_mode*, *DRM_MODE()* or
	*fb_videomode* initialiser. A descriptor such as *panel_desc* gives the size,
	the bus and the delays.

*Labelled values*
	Lines such as *HBP: 43* or *#define LCD_HBP 43*. The example under INIT CODE
	has every label; macros may use *WIDTH* and *HEIGHT*.

*Allwinner*
	The *lcd_* keys of a FEX file or a device tree. Their back porches include
	the syncs. Up to the A20, *lcd_vt* is twice the total. It is halved if it is
	at least twice *lcd_y* and no key shows a later SoC.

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
	sync. *sync:3* counts as assumed, because the converter from FEX always writes
	it.

```
x:800,y:480,pclk_khz:30000,le:46,ri:70,up:21,lo:20,hs:36,vs:4,sync:3
```

*Raspberry Pi config.txt*
	*dtoverlay=vc4-kms-dpi-generic* with its *dtparam* lines and defaults,
	*dpi_timings*, and *hdmi_timings*, also quoted in a script. On DPI, a sync is
	active low if either its polarity field or its *dpi_output_format* bit is set,
	but not both. On HDMI, 1 is assumed to mean active high. Filters such as
	*[pi4]* are ignored.

*EDID*
	Binary; hex from C, *xxd*, *hexdump -C*, *i2cdump*, *xrandr* or Xorg's log; or
	*edid-decode*'s text. It gives the detailed timings, including CTA-861's, the
	name, the size, and the range limits that the timing meets. DisplayPort is
	taken as eDP.

*Modeline*
	From xorg.conf, *cvt*, *xrandr --newmode*, Xorg's or the kernel's log, or
	DRM's *state* file in debugfs.

*fbset*
	Its output, its command line, or fb.modes. With a DRM driver it shows only
	zeros: use *panelctl probe*.

*kmsprint*, *modetest*, *xrandr --verbose*
	Their mode lists, and the custom modes of *kmstest -r* and *modetest -s*. The
	connector's name gives the link.

*Rockchip's summary*
	/sys/kernel/debug/dri/0/summary. The requested clock is imported, and a note
	gives the real one.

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
:  256 in an expression, 500 000 in tables or init code

Beyond these limits, *import* exits with status 2. A property with over 32 KiB of commands,
or too many steps, is left out with a warning. Outside source code, lines over
128 KiB are ignored.

# SEE ALSO

*panelctl*(1), *panelctl-export*(1), *panelctl-panel*(5), *panelctl-board*(5),
*dtc*(1), *edid-decode*(1)
