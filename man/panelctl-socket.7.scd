panelctl-socket(7)

# NAME

panelctl-socket - the daemon's control protocol

# DESCRIPTION

The daemon listens on the Unix stream socket /run/panelctl/_NAME_.sock, which its
owner and the group *panelctl* may use. A request is one line with a JSON object,
and each gets one such line in reply, in order.

```
$ echo '{"command":"backlight","value":"+10%"}' | socat - UNIX:/run/panelctl/tcg104.sock
{"ok":true,"brightness":60.0,"target":60.0,"lightness":81.838}
```

A refusal is *{"ok":false,"error":*_TEXT_*,"exit":*_STATUS_*}*, with an exit status
of *panelctl*(1). Later releases may add keys to replies. Unknown keys in a
request are ignored.

# COMMANDS

Unless another reply is given, it is the status, sent once the change has reached
the panel.

*status*
	The object that *panelctl status --json* prints. Its *brightness* is the
	level that was set, and *duty_percent* what the PWM has now. Each of
	*intervals* has *name*, *label*, *ms*, *limit_ms*, *ok* and *verdict*, and each of
	*unchecked* has *name*, *label* and *reason*. *measured_hz* is there if the clock
	was checked. *pwm_hz* is null for a kernel backlight that does not say.

*watch*
	Replies with *panel*, *state*, *brightness*, *pattern*, *released*,
	*sudden_blanks* and *mode*, and again at each change. The connection takes no more
	requests.

*on*, *off*, *down*, *release*, *reclaim*
	As the commands. *off* and *down* take *force*, and *off* takes *follow*.

*backlight*
	Optionally *value*, as on the command line or as a number, with *perceptual*
	and *fade_ms*. Replies at once with *brightness*, *lightness*, the fade's
	*target*, and perhaps a *note*.

*pattern*
	*name* is a pattern or a colour, and never a path. Optionally *cycle_ms*, and
	*crosshair* with *x* and *y*.

	With *picture_bytes*, that many bytes follow the line, and *name* is only a
	label. They are the whole panel, row by row, each pixel 0x00RRGGBB in the
	machine's byte order.

	With *borrow*, the saver waits and what was shown is remembered, until a request
	with only *give_back* restores that, or one without *borrow* replaces it.

*tune*
	*mode*, as in the status, and optionally *force*.

*send*, *pin*
	*bytes*, as hexadecimal text; and *name* with *high*, true or false. The reply comes
	after the panel's wait for that step.

*measure*
	*frames*. Replies with *source* (*hardware*, *timer* or *none*), *display*,
	*mode*, and *vblanks*: pairs of frames and nanoseconds since the first.

*panel*
	Replies with the panel file's *origin*, its absolute *path* and its text as
	*source*; the *wiring* by the board file's keys; and the *rotation*.

# LIMITS

The daemon never waits for a client, and sees to the panel between any two
requests.

- A request has at most 4096 bytes. A longer one ends the connection, and so does
  a wrong *picture_bytes*.
- A client that does not read its replies is not read from.
- Of 64 clients, the one silent longest makes room for the next.
- 16 may watch. One that falls 64 KiB behind is dropped.
- One picture comes in at a time. A newer one ends the older one's connection.

# SEE ALSO

*panelctl*(1), *panelctl-service*(8)
