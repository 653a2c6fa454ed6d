"""An SPI decoder for the kernel's trace, on the lines that the tests wire a panel's bus to."""

from dataclasses import dataclass

from waveform import edges

# The board's names for them.
SCK, MOSI, CS, DC, RESET = "tx", "vin", "sellvds", "rl", "spare"
BIT_BANGED = 'spi = { sck = "LCD_TX", mosi = "LCD_VIN", cs = "LCD_SELLVDS" }\n'


@dataclass
class Word:
    value: int
    first_ms: float
    last_ms: float
    opens: bool  # It is the first under its chip select.
    dc: int


def words(events, bits=9, mode=0, initial=None):
    """One that a chip select cuts short is dropped, as a panel drops it."""
    level = {}
    found = []
    shifted = []
    opens = True
    for event in edges(events, initial):
        level[event.wire] = event.value
        if event.wire == CS:
            shifted, opens = [], True
        elif event.wire == SCK and not level.get(CS) and event.value == (mode in (0, 3)):
            shifted.append((level.get(MOSI, 0), event.ms))
            if len(shifted) == bits:
                value = int("".join(str(bit) for bit, _ in shifted), 2)
                found.append(Word(value, shifted[0][1], event.ms, opens, level.get(DC, 0)))
                shifted, opens = [], False
    return found
