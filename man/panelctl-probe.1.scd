panelctl-probe(1)

# NAME

panelctl-probe - list a board's devices, and check what a panel needs

# SYNOPSIS

*panelctl probe* [_PANEL_] [*--tree* _FILE_] [*--kernel* _PATH_] [_OPTIONS_]

*panelctl probe --init* [*--tree* _FILE_]

# DESCRIPTION

*probe* shows each panel in the device tree with the parts that feed it. Then it
lists the DRM cards, connectors, GPIO lines, PWM chips and backlight devices. It
changes nothing. Closing a card that has fbdev emulation would switch the console
on, so *probe* does not open such a card, and lists only the names of its modes.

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

The second column says who switches the part: the *kernel*, *panelctl* through its
board file, or *nobody*. The LVDS mapping is the one that the output really sends.
Values that only the panel's driver holds are not shown. An LVDS transmitter without
a node is not shown either, so its link appears as parallel.

# OPTIONS

*--tree* _FILE_
	Read a .dtb, a .dts or a folder such as a copy of
	/sys/firmware/devicetree/base, and do not look at the hardware.
	*panelctl-formats*(7) describes how source is read. A tree may have at most 64
	panels.

*--kernel* _PATH_
	Check that this kernel has the drivers that the tree's panels need. _PATH_ is
	as in *panelctl-export*(1). On the board, run *panelctl probe --tree new.dtb
	\--kernel /* before you boot a new tree.

*--init*
	Print a board file to start from, with the wiring of the tree's present panel and,
	on the board, its connector. GPIO lines and a PWM that the kernel owns are
	commented out; *panelctl export* with *--take-lines* frees them.

	*panelctl probe --init >/etc/panelctl/board.toml*

*--json*
	Print *version*, *kernel*, *cards*, *gpio_chips*, *pwm_chips*, *backlights*
	and *panels*. With *--tree*, only *version* and *panels* are printed. A tree
	written for a framebuffer driver adds *framebuffer*. Checks add *ok* and
	*checks*, and _PANEL_ adds *model*. Attach this output to a bug report.

*probe* also takes *--name*, the *BOARD FLAGS* and the *MODE FLAGS* of
*panelctl*(1).

# CHECKS

```
panelctl probe tcg104
panelctl probe tcg104 --tree new.dtb --board board.toml
```

With _PANEL_, *probe* checks everything that *up* needs. Each check reports ok, a
warning or a failure, and says how to fix it. A check that has nothing to look at is
left out or gives a warning. The exit status is that of the worst failure.

[[ *mode*, *board*
:[ The mode and the board file agree with the datasheet
|  *display*, and the board file's keys
:  Each device exists, has a driver, may be opened and is free
|  *wiring*
:  Something switches each of the panel's inputs
|  *pad*
:  Each GPIO line's pad is muxed as a GPIO
|  *master*, *fbdev*, *video*, *driver*
:  Nothing else holds the card or changes the video signal
|  *link*, *device-tree*, *mapping*
:  The tree's link, timing and LVDS mapping suit the panel
|  *order*, *backlight.frequency_hz*
:  The kernel's order of switching and its PWM period suit the panel
|  *kernel*
:  With *--kernel*: the kernel has the drivers

With *--tree*, only the checks that need no hardware are made.

*pad* needs root, debugfs and *gpio-ranges* in the tree. It warns if another device
has muxed the pad. On SoCs where requesting a line does not mux it, such as i.MX and
AM335x, it also warns if nothing has. It never reports ok, because debugfs does not
say which function a pinctrl group selects.

# PANELS IN JSON

Nodes are given by their paths. What the tree does not state is null.

*node*, *compatible*, *rotation*
	The panel.

*sources*, *live*
	The controller and then each bridge, and whether that output is enabled.

*link*, *channels*, *mapping*
	*link* is *parallel*, *lvds*, *dsi* or *edp*.

*supply*, *supply_switch*, *supply_line*, *supply_shared_with*
	*supply* is VDD's regulator. *supply_switch* is the regulator that switches it,
	which may be its input, and is null if VDD is always on. The other two are that
	regulator's GPIO line, and another node that it feeds.

*enable_line*, *backlight_line*
	A line has *chip*, *offset*, *active_low* and *open_drain*.

*backlight*, *backlight_supply*, *pwm*, *levels*
	*pwm* has *chip*, *channel*, *period_ns* and *inverted*.

*parts*
	The rows of the text output, each with the keys "part", "owner" and "is".

# SEE ALSO

*panelctl*(1), *panelctl-export*(1), *panelctl-board*(5)
