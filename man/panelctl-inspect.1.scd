panelctl-inspect(1)

# NAME

panelctl-inspect - accept or reject a panel by its datasheet's inspection

# SYNOPSIS

*panelctl inspect* _PANEL_ [_OPTION_...]

*panelctl inspect* _PANEL_ *--defects* _FILE_ [_OPTION_...]

# DESCRIPTION

The first form lights the panel and guides you through the inspection in a
terminal. The second judges a list of defects and needs no hardware. Both print
each rule with its count, and then the verdict. If the datasheet has several tables
of rules, the panel must pass them all.

A table may have no rule for a defect: its kind or colour is not listed, or it is
larger than every size class. Such a defect is reported, and does not reject
the panel. If no table judges a defect, or a reading has no limit, the verdict line
says so.

The exit status is 0 to accept and 3 to reject. It is 2 for a bad command line or
file, and 1 if the system failed or the inspection was left unfinished.

# EXAMPLES

Inspect the panel on the bench, and print a page for the supplier:

```
panelctl inspect tcg121 --lot 4A-12 --report 4A-12.html
```

Judge a list of defects:

```
$ cat found.csv
kind,x,y,color,diameter_mm
bright,40,30,red
panel-dent,,,,20
$ panelctl inspect tcg121 --defects found.csv | tail -n 1
Verdict: ACCEPT; not judged by any rule: panel-dent
```

# OPTIONS

*--defects* _FILE_
	Judge this list; *-* is standard input.

*--lot* _TEXT_
	The lot number, for the report.

*--luminance* _A_,_B_,_C_,_D_,_E_
	The luminance of white in cd/m2 at the top left, top right, centre, bottom left
	and bottom right points. The outer points lie a quarter of the way in from the
	edges. Uniformity is the lowest reading divided by the highest.

*--report* _FILE_
	Write an HTML page with the verdict, the rules and a map of the defects. For the
	built-in panels it prints on one A4 or Letter sheet. The map shows every
	defect that has a position, and the first 28 are listed.

*--restart*
	Set an unfinished inspection aside, and start a new one.

*--json*
	Print *verdict*, *ok*, *not_judged*, *defects*, *luminance* and *tables*. Each
	of a table's *rules* has *rule*, *count*, *max*, *ok*, *assumed*, and the
	indices of the *defects* that it counted.

For the board flags, *--simulate* and *--name*, see *panelctl*(1).

# IN A TERMINAL

If the daemon is running, *inspect* uses it and restores its pattern afterwards. It
refuses flags and files that differ from the daemon's settings. With no daemon,
*inspect* powers the panel up, and down again at the end. It prints the viewing
conditions, shows black, white, red, green and blue at full brightness, and then
asks for the luminance readings.

|[ *Key*
:< *Action*
|  arrows
:  Move the crosshair by one step; with Shift, by ten
|  s
:  Change the step: 1, 10 or 100 pixels
|  t
:  Type a position to go to
|  c
:  Hide or show the crosshair
|  r, g, b
:  Mark that dot of the pixel: as bright on the black screen, and otherwise as black
|  m
:  Mark any other kind of defect, and type its size
|  d
:  Delete the marks under the crosshair
|  u
:  Undo the last mark
|  l
:  List the marks
|  i
:  Type the five luminance readings, on the last screen
|  Enter, p
:  Go to the next screen, or the previous one
|  q, Ctrl-C
:  Stop for now

Each mark is saved as it is made, and the same command resumes the inspection. A finished
inspection's file gets the date in its name. It is a defect list that also holds the
lot number and the readings, so *--defects* can judge it again. A file that is
damaged, or of another lot or format, is refused and left unchanged.

# THE DEFECT LIST

A CSV file with a header and one row for each defect:

```
kind,x,y,color,diameter_mm,width_mm,length_mm
bright,40,30,red
black,200,120,green
spot,100,200,,0.25
scratch,,,,,0.2,4.5
```

*kind*, *x* and *y* must be in the header. Pixels count from 0 at the top left.
Columns may come in any order and letter case, and other columns are ignored. Cells may
be separated by semicolons or tabs, with decimal commas. Titles above the header,
empty rows and rows that start with *#* are skipped.

A *dot* is a subpixel: one colour of one pixel. It needs *x*, *y* and *color* (red, green or
blue), and counts once if it is listed twice.

|[ *bright*
:< Lit on a black screen
|  *half-bright*
:  Lit on a black screen, but only from some angles
|  *black*
:  Dark when it should be lit

A *blemish* needs *diameter_mm* if it is round, or else *width_mm* and
*length_mm*. Its position may be left out. *serious* (yes or no) is for tables
that leave a scratch or a wrinkle to the inspector's judgement. A serious blemish
needs no size; in a terminal, press Enter when asked for one.

|[ *spot*
:< A white or dark spot in the glass
|  *particle*
:  Foreign matter, a stain, or a scratch under the polarizer
|  *scratch*, *bubble*, *wrinkle*, *dent*
:  In the polarizer
|  *panel-dent*
:  In the panel itself

The other kinds have no size. List them only if they are clearly visible.

|[ *line*
:< A row or column that is stuck
|  *mura*
:  Uneven brightness or colour
|  *clump*
:  Particles that touch
|  *damage*
:  A wire, connector, label or part that is broken or missing

# THE PANEL FILE

The *[inspection]* table of *panelctl-panel*(5) is optional. *panelctl check*
validates it.

```
[inspection]
notes = ["Printed with every verdict."]

[inspection.luminance]
cd_m2 = { min = 350, typ = 500 }
rated_on = "center"            # or "average", of the five points
uniformity_percent = { min = 70 }
warm_up_minutes = 30

[[inspection.table]]           # once for each table
name = "Section 12"
conditions = ["Look from 300 mm, in 500 lux or more."]
round_particle_width_mm = { over = 0.1 }
rules = [
  { of = "bright", max = 4 },
  { of = "bright", spacing_mm = 5, max = 0 },
  { of = ["bright", "black"], joined = { min = 3 }, max = 0 },
  { of = "spot", diameter_mm = { over = 0.2, to = 0.4 }, max = 5 },
  { of = "spot", diameter_mm = { over = 0.4 }, max = 0 },
]
```

A rule selects defects, counts them, and fails if the count exceeds *max*. A defect
that no rule selects is allowed. *assumed = true* marks a rule that the datasheet does not state
clearly. These keys select defects:

*of*
	A kind, or a list of kinds.

*colors*
	Only dots of these colours.

*diameter_mm*, or *width_mm* and *length_mm*
	Only round, or only linear, blemishes in this size class. Give the lower limit as
	*over* or *from*, and the upper limit as *under* or *to*. *from* and *to* are
	inclusive.

*serious = true*
	Only those listed as serious.

If a table has only round, or only linear, classes for a kind, every blemish of that
kind is converted to that shape. A linear blemish's diameter is the mean of its width and length.
A round blemish's width and length are its diameter. A particle whose width is in
*round_particle_width_mm* is classed as round.

Each selected defect counts as one, unless the rule has one of these keys:

*joined*
	Count the groups of this many dots: a number, or *{ min = 3 }*. Dots join if
	they touch at an edge or a corner, and are both lit or both dark.

*spacing_mm*
	Count the pairs of groups that are closer than this; a lone dot is a group.
	With *same_color = true*, only dots of one colour are compared.

*circle_mm*
	Count the most dots that any circle of this diameter holds.

Distances are measured between the dots' centres, using the file's *[glass]* size and
*dot_order*.

# FILES

_inspections/_ in the state folder
	The marks. For *inspect*, the state folder is *$PANELCTL_STATE_DIR* if set.
	Otherwise it is _/var/lib/panelctl_ for root, and _panelctl_ in *$XDG_STATE_HOME*
	or _~/.local/state_ for other users.

# LIMITS

A list may have 8 MiB, 256 columns and 100000 defects. A distance rule that
selects more than 200 dots fails without measuring them. A panel file may have 8
tables of 100 rules.

# SEE ALSO

*panelctl*(1), *panelctl-panel*(5)
