"""The sound of the cannot-call alarm: three falling notes, where a call has one steady pitch."""

from lumispell.core.events import Tone

NOTES = tuple(Tone(hertz, 0.262) for hertz in (2604.0, 1563.0, 977.0))
"""As firmware/lumispell_box/buzzer.c plays them: high, since a piezo disc is loudest there."""
ROUND_SECONDS = 4.2
"""From one first note to the next. It leaves room to hear what is said in between."""
