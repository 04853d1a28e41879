"""Has the LED box sound the cannot-call alarm, with either firmware."""

from lumispell.devices.alarm_notes import NOTES, ROUND_SECONDS
from lumispell.devices.leds.link import Link
from lumispell.devices.leds.messages import Kind, Relay, pack_tone, pack_watch

_RENEWAL_SECONDS = 1.0
"""A WATCH that was lost on the line, or in a restart of the box, is made good this soon."""


class BoxAlarm:
    """Tells the box whether the alarm stands. Firmware 1 knows none, so it is sent each note."""

    def __init__(self, link: Link, relay: Relay) -> None:
        self._link = link
        self._relay = relay
        self._sounding = False
        self._due = -float("inf")
        self._note = 0

    def follow(self, sounding: bool, now: float) -> None:
        """Call it on every turn."""
        if sounding != self._sounding or self._link.identity is None:
            self._sounding, self._due, self._note = sounding, now, 0
        if now < self._due or self._link.identity is None:
            return
        if self._link.speaks(2):
            self._link.send(Kind.WATCH, pack_watch(sounding, True, self._relay))
            self._due = now + _RENEWAL_SECONDS
        elif sounding:
            self._send_note(now)

    def stand_down(self) -> None:
        """The speller is stopping on purpose, so its silence will be no reason for an alarm."""
        if self._link.speaks(2):
            self._link.send(Kind.WATCH, pack_watch(False, False, self._relay))

    def _send_note(self, now: float) -> None:
        note = NOTES[self._note]
        self._link.send(Kind.TONE, pack_tone(note.frequency, note.seconds))
        self._note = (self._note + 1) % len(NOTES)
        # A little early, since the next turn of the loop may be up to an eighth of a second away.
        wait = 0.9 * note.seconds if self._note else ROUND_SECONDS - (len(NOTES) - 1) * note.seconds
        self._due = now + wait
