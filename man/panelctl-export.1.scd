panelctl-export(1)

# NAME

panelctl-export - write a panel for the kernel or another tool

# SYNOPSIS

*panelctl export* _PANEL_ *--format* _FORMAT_ [*--board* _FILE_] [_OPTIONS_]

*panelctl export* _PANEL_ *--format dtb --tree* _FILE_ *-o* _FILE_ [*--take-lines* _FILE_]

# DESCRIPTION

*export* writes the panel in another format. It lists the datasheet's rules and
the sequence's steps that the format cannot carry on standard error, and in a
comment where the format has comments.

```
panelctl export tcg104 --format modeline --refresh 55
```

It takes the mode flags of *panelctl*(1), such as *--clock* and *--hfp*. A mode,
a mapping or a PWM frequency outside the datasheet ends with status 3, unless
*--force* is given.

*-f*, *--format* _FORMAT_
	One of the *FORMATS*.

*--board* _FILE_, *--pwm-frequency* _HZ_
	The wiring; see *panelctl-board*(5).

*--mapping* _MAPPING_
	The LVDS mapping, which also sets the colour depth in every format. The
	default is the board file's, then the panel's first.

*-o*, *--output* _FILE_
	Write there, not to standard output. No input is ever written over.

*--json*
	Print *format*, *mode* as the format holds it, *text* (hex for an EDID, the
	changes for a dtb), *warnings*, *not_carried* and, with *--take-lines*,
	*board_file*.

# FORMATS

*dtb*
	The board's own tree with the panel in it; see *FITTING A TREE*.

*dts*, *overlay*
	With *--tree*, the same changes as source. Otherwise see *WITHOUT A TREE*.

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

A clock is rounded to the side that the datasheet allows. A DSI or eDP panel needs
a driver of its own, so it has only the last four formats.

# FITTING A TREE

```
panelctl export tcg104 --format dtb --tree board.dtb -o board-tcg104.dtb \\
    --take-lines board.toml
```

This takes the blob that the board boots, with no source and no labels, and writes
it again with a *panel-lvds* or *panel-dpi* node. It prints what it changed as
source, which can be appended to the board's .dts. Nothing else changes. The
kernel needs CONFIG_DRM_PANEL_LVDS or CONFIG_DRM_PANEL_SIMPLE.

*--tree* _FILE_
	A .dtb of up to 8 MiB, a .dts or a folder. Prefer the file in /boot to the
	running tree, which has the bootloader's additions.

*--endpoint* _NODE_[,_NODE_]
	The panel to replace or the output to use, by path or label. Without it,
	*export* takes the only RGB or LVDS panel, or else the only free output that
	is enabled. Where there is a choice, it lists the choices and exits with
	status 2.

*--take-lines* _FILE_
	Free the panel's lines and PWM, and write their board file there.

## The link

- An LVDS panel on a parallel output gets an *lvds-encoder*, which needs
  CONFIG_DRM_LVDS_CODEC. An *lvds-decoder* before the old panel is taken out.
- A transmitter's wiring sets its mapping. So behind one that the tree has, the
  old panel's mapping stays, unless *--mapping* gives another.
- Both ports of a two-channel panel are linked.
- Where the controller's own properties beat the panel's, they are set:
  *fsl,data-mapping*, *fsl,data-width*, *fsl,dual-channel*, *interface-pix-fmt*,
  *bus-width* and *data-lines*.
- What the driver in Linux 6.12 cannot do is refused, such as a parallel panel on
  an LVDS output. What it ignores, such as a clock edge, gets a warning. So does
  a controller that *export* does not know.

## With --take-lines

panelctl gets the supply's switch, the enable line, the backlight's enable and
supply, and the PWM, and so can keep the whole datasheet. Their nodes are deleted,
or disabled if another node names them, and their pad groups move to the panel's
node. The board file names each chip by its path, which holds whatever the order
of probing. If nothing else switches VDD, the enable line is wired as VDD.

A supply stays with the kernel if it feeds something else, is always on or is no
GPIO. So does a backlight with a driver of its own, and a line that another node
has too. A regulator that would be left with no user becomes always-on, or the
kernel would switch it off. A warning names each.

## Without --take-lines

The kernel keeps the lines, which is the last step of a bring-up. VDD's
*regulator-fixed* gets the datasheet's rise and off times, unless it feeds
something else. A *pwm-backlight* gets the two delays if it has an enable line,
and a period and levels that the panel takes. Longer delays that are there stay.

## Overlays

An overlay can delete nothing, so it disables the old nodes, and is refused where
a property has to go. For a tree without *\_\_symbols\_\_* it holds that build's
phandles.

# BOOTING THE NEW TREE ONCE

Copy the new blob beside the old one, and leave the old one as it is. Stop U-Boot
on the serial console, and do not run *saveenv*:

```
=> setenv fdtfile board-tcg104.dtb
=> boot
```

Some boards call that variable *fdt_file*. If the boot script ignores it, load
both files yourself, with the board's *bootargs* set, and *booti* on arm64:

```
=> load mmc 0:1 ${kernel_addr_r} zImage
=> load mmc 0:1 ${fdt_addr_r} board-tcg104.dtb
=> bootz ${kernel_addr_r} - ${fdt_addr_r}
```

The next reset boots the old tree, so a mistake locks nobody out. Once *panelctl
probe* shows the new panel and the picture is right, make the change for good.

# NEW NODES

```
panelctl export tcg104 --format dtb --tree board.dtb -o new.dtb \\
    --vdd-gpio /soc/gpio@209c000:5 --pwm-node /soc/pwm@2080000:0
```

A part that the tree lacks gets a node if the board file or a flag names it. With
*--take-lines* it goes into the new board file instead.

*--vdd-gpio*, *--transmitter-gpio*, *--enable-gpio*, *--blen-gpio*, *--lamp-gpio* _CHIP_:_OFFSET_
	The lines for VDD, the transmitter's supply, the panel's enable, the
	backlight's enable and the backlight's supply. _CHIP_ is a label. With
	*--tree*, a path or a line's name will do too. The polarity comes from the
	board file.

*--pwm-node* _CHIP_:_CHANNEL_
	The backlight's PWM.

Each supply becomes a *regulator-fixed*. VDD's has the datasheet's rise and off
times, and the transmitter's is its input. A PWM becomes a *pwm-backlight* with
levels 0 to 100, each the allowed duty nearest to that percentage. An enable
line without a PWM becomes a *gpio-backlight*.

The panel's node points at the backlight, so *a modeset lights it*. The kernel
waits the datasheet's time first only if there is both a PWM and an enable line,
and then also whenever the brightness goes to or from 0. The kernel owns these
lines from then on, so take them out of the board file.

# WITHOUT A TREE

```
panelctl export tcg104 --format dts --endpoint lcdc_out \\
    --vdd-gpio gpio1:5 --blen-gpio gpio1:6 --pwm-node pwm1:0 >> board.dts
```

*export* then knows nothing of the controller, and only links the label that
*--endpoint* gives. A two-channel panel takes two, the odd pixels' first.

A board file's _CHIP_ serves as the label if it looks like one, as *gpio1* does.
For any other line the output has a label such as *PLACEHOLDER_VDD*, and a warning
names the flag to give. GPIO controllers are taken to have two cells, and PWM
controllers three.

With *--endpoint* or a flag for a line, *dts* is a fragment to append to the
board's file. With none, it starts with */dts-v1/;* and stand-in controllers, so
that it compiles alone. *overlay* is always a whole file.

# SEE ALSO

*panelctl*(1), *panelctl-probe*(1), *panelctl-board*(5), *panelctl-formats*(7),
*dtc*(1), *edid-decode*(1)
