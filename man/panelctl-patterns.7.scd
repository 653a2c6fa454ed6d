panelctl-patterns(7)

# NAME

panelctl-patterns - test patterns, and how to read them

# SYNOPSIS

*panelctl up* _panel_ *--pattern* _pattern_++
*panelctl pattern* _pattern_++
*panelctl render* _panel_ _pattern_ *-o* _file.png_ [*--fault* _fault_]

# DESCRIPTION

A _pattern_ is one of the names below, a colour, or a PNG file. Names match in
any letter case. Each pattern is laid out for the panel's size. From 240x240 up
no text is cut off or drawn over a ramp or a texture. On a smaller panel, a
line that does not fit ends in "...".

On a new board, look at *card*, then *mapping*, then *transitions*. Solid
colours and *bars* look right with the wrong LVDS mapping, so they prove
little.

# PATTERNS FOR THE LINK

*card*
	Shows the model, mode and link, a circle, and four ramps labelled with their
	colours. The outermost pixels are white at the top, cyan on the right, magenta
	at the bottom and yellow on the left. A missing edge means an offset. Five
	dashes step inwards from the middle of each edge, a pixel at a time. Each
	missing dash is one more lost pixel, besides the edge itself. The square
	marked TOP LEFT shows mirroring.

	A model name of up to 48 characters always fits, on two lines if needed. A
	character outside ASCII shows as "?".

*mapping*
	Three gray ramps. Read the label above the one that rises smoothly, once,
	from end to end. Ramp 1: the mapping is right. Ramp 2: the board sends VESA
	and the panel expects JEIDA. Ramp 3: the board sends JEIDA and the panel
	expects VESA. If ramp 1 is smooth but the bar at the bottom is dark gray, 18
	bits go into a 24-bit VESA panel, or lane 3 is dead.

	A parallel panel gets two ramps. Ramp 2 is smooth if its six lines are wired
	to the low six bits of an eight-bit channel. A DSI or eDP panel gets only
	ramp 1.

	Ramps 2 and 3 need all eight bits, so RGB565 leaves them out. Turn off gamma
	tables and dithering in the display controller: both change the pixel values.

*bits*
	A patch for each bit of each colour, with its pin or its LVDS lane ("L2" on
	a narrow panel). The strip at the top has only that bit set, and the stripes
	under it differ in only that bit. A lost bit 7, 6 or 5 leaves its patch black.

	The other bits are striped on dark gray, in two halves that should have
	equal contrast. The lower half makes the same step with a carry into the next
	higher bit. A lost bit leaves the upper half flat and doubles the contrast of the
	lower half. Both halves are flat if the next higher bit is lost too, as with a dead
	lane, or if the room is too bright. Dim the room, or show the bit
	alone, as *#010000* does for R0, and put a probe on its pin.

	The lane labels follow the board file's *mapping*. Without one they follow the
	panel's default, or else VESA, and the heading says "assumed".
	Bits that RGB565 does not store are marked "n/a".

*transitions*
	Stripes of two neighbouring values, such as 7F and 80, between which nearly
	every bit changes. Each patch should look flat. Bright or dark lines, or
	sparkle, mean that the panel samples the data while it changes. In RGB565
	the two values lie further apart, so faint, even stripes remain.

*odd-even*
	For two-channel LVDS. Of the first two strips, read the label above the one
	with single lines, not pairs. The other two strips each light one channel's
	pixels. Pixels count from 1, so the leftmost is odd.

*grid*
	One-pixel lines through the centre and round the edge. Uneven lines mean
	scaling; lines that shake mean clock jitter.

*motion*
	A moving bar, flipped on each vblank, with counts of frames and of missed
	frames. A break in the bar is tearing.

# PATTERNS FOR LEVELS

*solid*
	Full white. For another level, give a colour.

*bars*
	White, yellow, cyan, green, magenta, red, blue and black at full level.

*smpte*
	Bars at 75%, in the usual layout and in full-range RGB. A panel has no level
	below black, so the three dark steps are 0, 2 and 4%.

*ramps*
	Red, green, blue and gray, from black to full, with one step for each value that the link can carry.

*gray*
	Three rows of 16 steps, numbered with the panel's values: the darkest 16, the
	whole range, and the lightest 16. On a narrow panel the rows become columns.
	Steps that merge show clipping, unless the pixel format is RGB565, which has
	fewer levels than the panel.

# PATTERNS FOR IMAGE QUALITY

*checker*
	Black and white squares, for contrast. Follow *checker* with *#808080* to
	look for image retention.

*flicker*
	Three fields, each of which lights only the subpixels that share a polarity under
	dot, line or column inversion. The field that flickers shows the panel's
	inversion scheme, and the strength of the flicker shows how far VCOM is off.

*crosstalk*
	A white and a black box on gray. Look for shadows beside, above and below
	them.

*points*
	White, with circles at the centre and at the four quarter points, for a
	luminance meter. See *panelctl-inspect*(1) for uniformity. The positions
	come from the TCG121 datasheet, and are assumed for other panels.

# COLOURS

*black*, *white*, *red*, *green*, *blue*, *cyan*, *magenta*, *yellow*, or hex
digits: *#ff8000*, *#f80*, *0xff8000* or *ff8000*. Quote a *#* in the shell.

# PICTURES

A _pattern_ that contains a dot or a slash is a PNG file, and *-* is standard
input. The picture is centred on black, and cropped if it is larger than the
panel. *--fit* scales the picture to the largest size that fits, and keeps its
shape.

On a panel that is mounted rotated, a picture is rotated to appear upright. The
*rotation* in *panelctl-board*(5) says by how many degrees counter-clockwise the
panel is mounted, as a device tree's *rotation* does. At 90 the picture's top lies
along the panel's right edge, and at 270 along its left. Test patterns are never
rotated.

Every PNG colour type, depth and interlacing is supported. Transparency shows as black. Gamma
and colour profiles are ignored, so the file's values reach the panel unchanged.

A file may have 32 MiB, 16384 pixels each way and 40 million pixels in all. A
larger or damaged file is refused with exit status 2, and the panel keeps its
picture.

# FAULTS

*render --fault* draws what a panel with that fault would show. The faults are
models, and have not been compared with hardware. A fault that the panel's link
cannot have is refused.

*vesa-to-jeida*
	VESA is sent to a JEIDA panel. Each value is rotated left by two bits, so a
	ramp repeats four times.

*jeida-to-vesa*
	JEIDA is sent to a VESA panel. Each value is rotated right by two bits, so a
	ramp has fine stripes.

*18-to-24*
	Each value is shifted right by two bits: the picture is smooth but dim.

*low-bits*
	A parallel panel is wired to bits 0 to 5 of each channel instead of 2 to 7.

*swap-red-blue*
	Red and blue are swapped.

*dead-lane-0*, *dead-lane-1*, *dead-lane-2*, *dead-lane-3*
	One LVDS pair reads as zeros, in the mapping that *--mapping* names. Lane 2
	also carries DE, so without lane 2 there is no picture.

*swap-odd-even*
	The two channels of the link are swapped.

*clock-edge*
	The panel samples on the wrong clock edge, so falling bits are a pixel late.

*mirror-x*, *mirror-y*
	The scan runs from the right, or from the bottom.

*offset*
	Both back porches are too long, so the picture is shifted right and down.

# EXAMPLES

Bring a panel up with the mapping test, then step to the next pattern:

	panelctl up tcg104 --pattern mapping --detach++
panelctl pattern transitions

Show a middle gray, and then a logo that fills the panel:

	panelctl pattern '#808080'++
panelctl pattern logo.png --fit

Preview the logo on a board's rotated panel:

	panelctl render tcg104 logo.png --board board.toml -o preview.png

Draw what a JEIDA panel shows when lane 3 is dead, to compare with your panel:

	panelctl render tcg104 bits --mapping jeida-24 --fault dead-lane-3 -o lane3.png

# SEE ALSO

*panelctl*(1), *panelctl-board*(5)
