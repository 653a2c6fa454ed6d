panelctl-socket(7)

# NAME

panelctl-socket - the daemon's control protocol

# DESCRIPTION

The daemon listens on the Unix stream socket /run/panelctl/_NAME_.sock, which its
owner and the group *panelctl* may use. A request is one line with a JSON object,
and the daemon answers each request with one such line, in order.

```
$ echo '{"command":"backlight","value":"+10%"}' | socat - UNIX:/run/panelctl/tcg104.sock
{"ok":true,"brightness":60.0,"target":60.0,"lightness":81.838}
```

A refusal is *{"ok":false,"error":*_TEXT_*,"exit":*_STATUS_*}*, with an exit status
of *panelctl*(1). Later releases may add keys to replies. Unknown keys in a
request are ignored.

# COMMANDS

Unless stated otherwise, the reply is the status, sent once the change has reached
the panel.

*status*
	The object that *panelctl status --json* prints. *brightness* is the current level,
	*target* is where a fade will end, *temporary* is true or false, and *duty_percent*
	is what the PWM outputs.

	Each of *intervals* has *name*, *label*, *ms*, *limit_ms*, *ok* and *verdict*, and each of
	*unchecked* has *name*, *label* and *reason*. *measured_hz* is present if the clock
	was checked. *pwm_hz* is null if a kernel backlight's frequency is unknown.

*watch*
	Replies with *panel*, *state*, *brightness*, *pattern*, *released*,
	*sudden_blanks* and *mode*, and again at each change. Here *brightness* is a
	fade's target. The connection takes no more requests.

*on*, *off*, *down*, *release*, *reclaim*
	These work like the commands. *off* and *down* take *force*, and *off* takes *follow*.

*backlight*
	Optionally takes *value*: a number, a _VALUE_ of the command, or *"restore"*.
	*perceptual*, *temporary*, *min* and *fade_ms* work like the command's flags. Replies
	at once with *brightness*, *lightness*, the fade's *target*, and sometimes a *note*.

*pattern*
	*name* is a pattern or a colour, and never a path. *cycle_ms*, and
	*crosshair* with *x* and *y*, are optional.

	With *picture_bytes*, that many bytes follow the line, and *name* is only a
	label. They cover the whole panel, row by row, each pixel 0x00RRGGBB in the
	machine's byte order.

	With *borrow*, the daemon pauses *--saver* and remembers the old picture. A request
	that has *give_back* and no pattern restores that picture. A pattern without
	*borrow* discards it.

*tune*
	Takes *mode*, as in the status, and optionally *force*.

*send*, *pin*
	*send* takes *bytes* as hexadecimal text. *pin* takes *name*, and *high* as true or
	false. The reply comes after the panel's wait for that step.

*measure*
	Takes *frames*. Replies with *source* (*hardware*, *timer* or *none*), *display*,
	*mode*, and *vblanks*: for each vblank, the frames and nanoseconds since the first.

*panel*
	Replies with the panel file's *origin*, its absolute *path* and its text as
	*source*; the *wiring*, as the keys and values of a board file; and the *rotation*.

# LIMITS

The daemon never waits for a client, and runs any due power step between two
requests.

- A request has at most 4096 bytes. A longer one ends the connection, and so does
  a wrong *picture_bytes*.
- The daemon stops reading from a client that does not read its replies.
- With 64 clients connected, a new one replaces the one that has been silent longest.
- 16 clients may watch. One that falls 64 KiB behind is dropped.
- The daemon receives one picture at a time. A newer one ends the older one's
  connection.

# SEE ALSO

*panelctl*(1), *panelctl-service*(8)
