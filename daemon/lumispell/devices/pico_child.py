"""The child process that says one text with SVOX Pico: `pico_child.py VOICE SPEED PITCH VOLUME`.

The text comes on stdin. Once it is synthesised the process becomes `aplay`, so that Python's
memory goes back while it plays, and one signal ends it at any stage. It is run by its path, and
imports nothing of Lumispell's, to start quickly on a small board.
"""

import os
import sys
from array import array

NOTHING_TO_SAY = 3
"""The exit status when Pico makes no sound of the text."""

_RATE = 16000
_PICO_VOLUME = 0.75
"""At its default of 1, loud vowels are clipped. Lower settings take hold late, with a burst."""
_SILENT_BELOW = 300
"""Of 32,767. Pico's pauses hold a little noise."""


def main(voice: str, speed: float, pitch: float, volume: float) -> None:
    """Does not return."""
    from py_nanotts import NanoTTS  # type: ignore[import-untyped]

    text = sys.stdin.buffer.read().decode()
    samples = array("h", NanoTTS().speak(text, voice, speed, pitch, _PICO_VOLUME))
    if max(samples, default=0) < _SILENT_BELOW:
        sys.exit(NOTHING_TO_SAY)
    # A file in memory, since the person's words must not reach the card.
    with os.fdopen(os.memfd_create("speech"), "w+b") as file:
        file.write(array("h", (int(sample * volume) for sample in samples)))
        file.seek(0)
        os.dup2(file.fileno(), sys.stdin.fileno())
    os.execvp("aplay", ["aplay", "-q", "-t", "raw", "-f", "S16_LE", "-c", "1", "-r", str(_RATE)])


if __name__ == "__main__":
    main(sys.argv[1], *map(float, sys.argv[2:]))
