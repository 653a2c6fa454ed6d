panelctl-probe(1)

# NAME

panelctl-probe - list a board's devices, and check what a panel needs

# SYNOPSIS

*panelctl probe* [_PANEL_] [*--tree* _FILE_] [*--json*] [_OPTIONS_]

*panelctl probe --init* [*--tree* _FILE_]

# DESCRIPTION

*probe* shows each panel of the device tree as a chain, and lists the cards,
connectors, GPIO lines, PWM chips and backlight devices. It claims no line. It
does not open a card that has fbdev emulation, since closing that would wake the
console, and so lists only the names of that card's modes.

```
$ panelctl probe --tree imx6q-sabresd.dtb
Panel /panel (hannstar,hsd100pxn1)
  controller  kernel  /soc/ipu@2400000 (fsl,imx6q-ipu)
  bridge      kernel  /ldb/lvds-channel@1
  link        kernel  lvds, jeida-18 by lvds-channel@1
  supply      nobody  none is named
  backlight   kernel  /backlight-lvds (pwm-backlight)
  ...
```

The second column says who switches the part: the *kernel*, *panelctl* by its
board file, or *nobody*. The mapping is the one that is sent, so an i.MX LDB
channel's beats the panel's. What a panel's driver has in its own tables is not
in the tree, and is not shown. Nor is an LVDS transmitter that has no node: that
link shows as parallel.

# OPTIONS

*--tree* _FILE_
	Read a .dtb, a .dts or a folder such as a copy of
	/sys/firmware/devicetree/base, and touch no hardware. Source text is read as
	*panelctl-formats*(7) describes, within the limits there and with at most 64
	panels.

*--init*
	Print a board file to start from, with the connector and all that the tree
	states. The lines and the PWM that the kernel holds are in comments, since
	only one owner can have each; *panelctl-export*(1) frees them.

	*panelctl probe --init >/etc/panelctl/board.toml*

*--json*
	Print *version*, *kernel*, *cards*, *gpio_chips*, *pwm_chips*, *backlights*
	and *panels*; with *--tree*, only the first and the last. _PANEL_ adds
	*model*, *ok* and *checks*. Attach this output to a bug report.

*probe* also takes *--name*, the *BOARD FLAGS* and the *MODE FLAGS* of
*panelctl*(1).

# CHECKS

```
panelctl probe tcg104
panelctl probe tcg104 --tree new.dtb --board board.toml
```

With _PANEL_, *probe* checks all that *up* needs. Each check is ok, a warning or a
failure, with its fix. A check that could see nothing is left out, or warns. The
exit status is that of the worst failure.

[[ *mode*, *board*
:[ The mode and the board file against the datasheet
|  *display*, and the board file's keys
:  Each device is there, may be opened and is free
|  *wiring*
:  The panel's inputs that nobody switches
|  *pad*
:  A line's pad that is not muxed as a GPIO
|  *master*, *fbdev*, *video*, *driver*
:  What else could hold the card, or change the signal
|  *link*, *device-tree*, *mapping*
:  The tree's link, timing and mapping
|  *order*, *backlight.frequency_hz*
:  The kernel switches VDD after the signal, or has a PWM period that is forbidden

With *--tree*, only the first row and the last two are checked.

*pad* needs root, debugfs and *gpio-ranges* in the tree. It warns of a pad that
another device has muxed, and of one that nothing has muxed where claiming a line
does not, as on i.MX and AM335x. Which function a pad group selects, debugfs does
not tell, so *pad* is never ok.

# PANELS IN JSON

Nodes are given by their paths. What the tree does not state is null.

*node*, *compatible*, *rotation*
	The panel.

*sources*, *live*
	The controller and then each bridge, and whether that output is enabled.

*link*, *channels*, *mapping*
	*link* is *parallel*, *lvds*, *dsi* or *edp*.

*supply*, *supply_switch*, *supply_line*, *supply_shared_with*
	VDD's regulator; the one that switches it, which may be its input and is null
	if VDD is always on; that one's GPIO; and another node that it feeds.

*enable_line*, *backlight_line*
	A line has *chip*, *offset*, *active_low* and *open_drain*.

*backlight*, *backlight_supply*, *pwm*, *levels*
	*pwm* has *chip*, *channel*, *period_ns* and *inverted*.

*parts*
	The rows of the text, each with *part*, *owner* and *is*.

# SEE ALSO

*panelctl*(1), *panelctl-export*(1), *panelctl-board*(5)
