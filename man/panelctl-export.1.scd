panelctl-export(1)

# NAME

panelctl-export - write a panel as a device tree, or for another tool

# SYNOPSIS

*panelctl export* _PANEL_ *--format* _FORMAT_ [_OPTIONS_]

*panelctl export* _PANEL_ *--format dtb --tree* _FILE_ *-o* _FILE_ [*--take-lines* _FILE_]

# DESCRIPTION

*export* writes the panel in another format. It lists the datasheet rules and
sequence steps that the format cannot express on standard error, and in a comment
if the format has comments.

It takes the mode flags of *panelctl*(1), such as *--clock*. If the mode, the LVDS
mapping or the PWM frequency is outside the datasheet, it exits with status 3,
unless *--force* is given.

*-f*, *--format* _FORMAT_
	One of the *FORMATS*.

*--board* _FILE_, *--pwm-frequency* _HZ_
	The wiring; see *panelctl-board*(5).

*--mapping* _MAPPING_
	The LVDS mapping, which also sets the colour depth. The default is the board
	file's mapping, or else the first one in the panel file.

*-o*, *--output* _FILE_
	Write to _FILE_. *dtb* requires this flag.

*--json*
	Print *format*, *mode*, *text* (hex for an EDID, the changes for a dtb),
	*needs* (kernel options), *warnings* and *not_carried* (the rules left out).
	*--take-lines* adds *board_file*.

# FORMATS

*dtb*
	The board's own device tree with the panel in it; see *FITTING A PANEL INTO A TREE*.

*dts*, *overlay*
	With *--tree*, the same changes as source. Otherwise see *WITHOUT A TREE*.

*panel-simple*
	A *display_timing* and a *panel_desc* for the kernel's panel-simple.c. Where
	the datasheet has no limit, the typical value stands in for it.

*rpi*
	Lines for a Raspberry Pi's config.txt, using *vc4-kms-dpi-generic*.

*modeline*, *kmstest*
	A line for xorg.conf, or the argument of *kmstest -r*.

*fbset*
	An entry for fb.modes. The clock period is rounded to whole picoseconds.

*edid*
	128 bytes of EDID 1.4 for *drm.edid_firmware*, printed as hex on a terminal.
	The clock is rounded to 10 kHz, and sRGB is assumed. An EDID holds at most
	655.35 MHz, 4095 pixels, and a front porch or sync of 1023 clocks or 63 lines.
	A clock under 10 MHz or a zero porch needs *--force*, because
	*edid-decode --check* rejects them.

A clock is rounded in the direction that the datasheet allows. A DSI or eDP panel
needs its own driver, so only the last four formats can describe it.

# FITTING A PANEL INTO A TREE

```
panelctl export tcg104 --format dtb --tree board.dtb -o new.dtb \\
    --take-lines board.toml
```

To fit a panel is to put it into the device tree that the board boots. *export*
needs no source for that tree. It prints its changes as source, which you can
append to the board's .dts. They list every property that the old panel's node
loses, with a warning if it names a GPIO line or a supply.

*--tree* _FILE_
	A .dtb of up to 8 MiB, a .dts or a folder. Prefer the file in /boot to the
	running tree, which the bootloader has changed.

*--endpoint* _NODE_[,_NODE_]
	The panel to replace or the output to use, by path or label. The default is
	the only RGB or LVDS panel, or else the only enabled output that is free. An
	output of the panel's own link type is preferred. If several remain, *export*
	lists them and exits with status 2.

*--kernel* _PATH_
	The kernel that will boot the tree: its config, plain or gzipped, or a root
	folder that holds lib/modules or boot/config-\*. On the board, */* is the
	running kernel.

*--take-lines* _FILE_
	Give the panel's GPIO lines and PWM to panelctl, and write their wiring and
	the connector to the board file _FILE_. If _FILE_ exists, its other settings
	stay.

An overlay cannot delete anything. It disables the old nodes, and is refused if a
property must go. For a tree without *\_\_symbols\_\_*, it contains phandles and
so suits only that build of the tree.

## The binding

A vendor's kernel may have only the drivers that its own tree uses. So *export*
takes the first of these bindings that works with the output:

. The old panel's binding, if that can hold a timing.
. A generic binding of the panel-simple driver: *panel-dpi*, or *simple-panel* on
  Rockchip's kernel.
. *panel-lvds*, with a new *lvds-encoder* node if the output is parallel.

*export* always names the kernel options that the new nodes need. With *--kernel*
it skips a binding that the kernel lacks, and exits with status 2 if none is left.

## The link

- *export* enables the output and the controller behind it. It sets the LVDS
  mapping, the bus width and the channels wherever the driver reads them. On a
  parallel output, an existing *bus-format* stays, because it describes the wiring.
- An LVDS transmitter chip is wired for one mapping. If the tree has such a chip,
  the old mapping stays, unless *--mapping* gives another. An *lvds-decoder* is
  removed for an LVDS panel.
- What the driver cannot do is refused, such as a parallel panel on an LVDS
  output. On Rockchip, two channels need a tree that has them already. What the
  driver ignores, such as the clock edge, gets a warning.
- On a controller that is not in the table below, only the values of an existing
  panel are replaced, with a warning.
- A tree written for one of NXP's framebuffer drivers gets a warning. It is refused
  if *--kernel* shows that the DRM driver is missing.

## The pixel clock

A tree can pin the pixel clock, which means to fix its rate whatever the mode asks
for, with *assigned-clock-parents* or *assigned-clock-rates*. For LVDS, *export*
moves the i.MX6's clock to the video PLL, and retunes that PLL on i.MX8MP and
i.MX93. It warns if another enabled output shares the PLL, and of any other pinned
clock on the display path.

NXP's own i.MX8MP driver always sends 74.25 MHz, or 148.5 MHz for two channels above
100 MHz. A panel that forbids that clock is refused, unless *--force* is given.

## Supported controllers

"Source" means that the fit was checked against the driver's source, and never
booted. Mainline means Linux 6.12.

[[ *Output*
:[ *Kernel*
:[ *Tested*
|  Arm PL111
:  mainline
:  booted
|  i.MX6 LDB and parallel
:  mainline
:  booted
|  i.MX53, i.MX6SX, i.MX8MP and i.MX93 LDB; LCDIF; DCU
:  mainline
:  source
|  Allwinner TCON, Atmel HLCDC, Exynos FIMD, Raspberry Pi DPI, Renesas DU, LCDC and LVDS, Rockchip LVDS, ST-Ericsson MCDE, STM32 LTDC and LVDS, Tegra RGB
:  mainline
:  source
|  TI OMAP, DRA7, AM62A and AM65 DSS; tilcdc, also with *ti,tilcdc,panel*
:  mainline
:  source
|  Bridges: lvds-encoder
:  mainline
:  booted
|  Bridges: lvds-decoder, THC63LVDM83D, PTN3460, PS8622, SN65DSI83/84, TC358762/64/65/75
:  mainline
:  source
|  Rockchip LVDS and RGB
:  vendor
:  source
|  NXP i.MX8MP and i.MX93 LDB
:  vendor
:  source
|  TI AM62 LVDS, with or without *oldi* nodes
:  vendor
:  source
|  Raspberry Pi DPI, also on RP1
:  vendor
:  source

## With --take-lines

panelctl gets the lines of VDD, enable, reset, the backlight enable and the backlight
supply, and the PWM. It can then enforce the whole datasheet. Their old nodes are
deleted, or disabled if another node refers to them, and their pinctrl groups move to
the panel's node. The board file names each chip and the connector by device-tree
path, which does not depend on probe order. If nothing else switches VDD, the enable
line is used as VDD.

The kernel keeps a supply that feeds another device, is always on or has no GPIO
switch. It also keeps a backlight that has its own driver, and a line that another
node uses. A regulator that would lose its last user becomes always-on, so that the
kernel does not switch it off. A warning names each of these.

## Without --take-lines

The kernel keeps the lines, and gets the datasheet delays that it can enforce.
Rockchip's *simple-panel* has its own properties for the delays. Otherwise VDD's
*regulator-fixed* gets the rise and off times, unless it feeds another device, and a
*pwm-backlight* with an enable line gets the two backlight delays. Longer delays in
those nodes stay. The PWM period and the brightness levels change if the panel
forbids them.

*The kernel starts the video signal before it switches VDD on*, because DRM enables
the controller before it prepares the panel. Rockchip's own LVDS driver is an
exception. Most datasheets require VDD first, and a device tree cannot express that.
Only *--take-lines* gives the right order.

## New nodes

A part that the tree lacks gets a node if the board file or one of these flags names
it. With *--take-lines*, it goes into the board file instead.

*--vdd-gpio*, *--transmitter-gpio*, *--enable-gpio*, *--blen-gpio*, *--lamp-gpio* _CHIP_:_OFFSET_
	The GPIO lines of VDD, the transmitter's supply, the panel's enable, the backlight
	enable and the backlight supply, in that order. _CHIP_ is a label. With *--tree* it
	can be a path, or you can give the line's name alone. The polarity comes from the
	board file.

*--pwm-node* _CHIP_:_CHANNEL_
	The backlight's PWM, such as */soc/pwm@2080000:0*.

Each supply becomes a *regulator-fixed*, and the transmitter's regulator is the
input of VDD's. A PWM becomes a *pwm-backlight* with levels 0 to 100, each the
allowed duty nearest to that percentage. A backlight enable without a PWM becomes a
*gpio-backlight*.

*Every modeset then switches the backlight on.* The kernel waits the datasheet's
delay only if the backlight has both a PWM and an enable line. In that case it also
waits whenever the brightness changes to or from 0. The kernel now owns these lines,
so remove them from the board file.

# BOOTING THE NEW TREE ONCE

Copy the new tree beside the old one. Stop U-Boot on the serial console, and do not
run *saveenv*:

```
=> setenv fdtfile new.dtb
=> boot
```

Some boards call that variable *fdt_file*. If the boot script ignores it, set the
board's *bootargs* and load both files yourself. On arm64, use *booti*.

```
=> load mmc 0:1 ${kernel_addr_r} zImage
=> load mmc 0:1 ${fdt_addr_r} new.dtb
=> bootz ${kernel_addr_r} - ${fdt_addr_r}
```

The next reset boots the old tree, so a mistake cannot lock you out. Make the change
permanent when the picture is right.

# WITHOUT A TREE

```
panelctl export tcg104 --format dts --endpoint lcdc_out \\
    --vdd-gpio gpio1:5 --blen-gpio gpio1:6 --pwm-node pwm1:0 >> board.dts
```

Without *--tree*, *export* knows nothing about the controller. It writes a
*panel-lvds* or *panel-dpi* node and links it to the label that *--endpoint* gives. A
two-channel panel takes two labels, with the odd pixels first.

A _CHIP_ in the board file is used as a label if it looks like one, as *gpio1* does.
Any other chip becomes a label such as *PLACEHOLDER_VDD*, and a warning names the flag
to give. GPIO controllers are assumed to have two cells, and PWM controllers three.

With *--endpoint* or a flag for a line, *dts* is a fragment to append to the board's
source. Otherwise it is a whole file with stand-in controllers. *overlay* is always a
whole file.

# SEE ALSO

*panelctl*(1), *panelctl-probe*(1), *panelctl-board*(5), *panelctl-formats*(7),
*dtc*(1), *edid-decode*(1)
