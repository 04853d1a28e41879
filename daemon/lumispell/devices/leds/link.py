"""The conversation with the box: greeting it, numbering frames, and noticing silence."""

from lumispell.core.clock import Clock
from lumispell.devices.leds.box_clock import BoxClock
from lumispell.devices.leds.messages import (
    LATEST_PROTOCOL,
    PROTOCOL_VERSION,
    BoxReport,
    Cause,
    Flag,
    Identity,
    Kind,
    unpack_identity,
    unpack_report,
)
from lumispell.devices.leds.serial_frames import FrameReader, SerialFrame, encode
from lumispell.devices.leds.serial_line import SerialLine

HELLO = encode(SerialFrame(Kind.HELLO, 0))
"""Always the same bytes, none of which is a command to the bootloader that may hear them."""
_HELLO_LATEST = encode(SerialFrame(Kind.HELLO, 0, bytes([LATEST_PROTOCOL])))
"""Sent only to firmware that has answered the plain one, and so never to a bootloader."""
STARTING = "The LED box is starting."
SILENT = (
    "The LED box does not answer. Unplug it and plug it in again. "
    "A new box first needs 'lumispell flash'."
)
_HELLO_SECONDS = 0.25
"""Between greetings. A judgement: it adds little to the bootloader's own wait."""
_GREETING_SECONDS = 4.0
"""A bootloader takes up to about two."""
_SILENCE_SECONDS = 0.8
"""The box's own lease, so that each side gives the other up at about the same time."""


class Link:
    """Sends orders to a box that has been greeted, and takes in its reports."""

    def __init__(self, port: str, clock: Clock) -> None:
        self.identity: Identity | None = None
        """Set while a box that speaks this protocol is answering."""
        self.box_clock = BoxClock()
        self.line = SerialLine(port)
        self.lost_frames = 0
        self._clock = clock
        self._reader = FrameReader()
        self._complaint = STARTING
        self._waiting_since: float | None = None
        self._next_hello = -float("inf")
        self._asked_for_latest = False
        self._sequence = 0
        self._expected = 0
        self._sent: dict[int, float] = {}

    @property
    def trouble(self) -> str:
        if not self.line.is_open:
            return self.line.trouble
        return "" if self.identity else self._complaint

    def speaks(self, protocol: int) -> bool:
        """Whether a box is answering that knows the messages of this version."""
        return self.identity is not None and self.identity.protocol >= protocol

    def receive(self) -> list[BoxReport]:
        now = self._clock.now()
        frames = self._reader.feed(self.line.read())
        reports = [report for frame in frames if (report := self._take(frame))]
        if not self.line.is_open:
            self.identity = self._waiting_since = None
            self.line.search(now)
        elif self.identity is None:
            self._greet(now)
        elif self._waiting_since is not None and now - self._waiting_since > _SILENCE_SECONDS:
            self.identity, self._complaint = None, SILENT
        return reports

    def send(self, kind: Kind, payload: bytes) -> None:
        if self.identity is None:
            return
        self._sequence = (self._sequence + 1) % 256
        now = self._sent[self._sequence] = self._clock.now()
        self.line.write(encode(SerialFrame(kind, self._sequence, payload)))
        if self._waiting_since is None:
            self._waiting_since = now

    def _greet(self, now: float) -> None:
        if self._waiting_since is None:
            self._waiting_since = now
        if now - self._waiting_since > _GREETING_SECONDS:
            # Opening it again resets the board, or moves on to the next one.
            if self._complaint == STARTING:
                self._complaint = SILENT
            self.line.drop(self._complaint)
        elif now >= self._next_hello:
            self._next_hello = now + _HELLO_SECONDS
            self._sequence = 0
            self.line.write(HELLO)

    def _take(self, frame: SerialFrame) -> BoxReport | None:
        if self.identity:
            self.lost_frames += (frame.sequence - self._expected) % 256
        self._expected = (frame.sequence + 1) % 256
        if frame.kind == Kind.IDENTITY and not self.identity:
            self._meet(unpack_identity(frame.payload))
        if frame.kind != Kind.REPORT or not self.identity:
            return None
        report = unpack_report(frame.payload)
        if report is None:
            return None
        if not report.flags & Flag.GREETED:  # it has restarted
            self.identity = self._waiting_since = None
            return None
        if report.cause is Cause.REPLY and report.detail in self._sent:
            self._waiting_since = None
            self.box_clock.observe(self._sent.pop(report.detail), report.tick)
        return report

    def _meet(self, identity: Identity | None) -> None:
        if identity is None:
            return
        asked = LATEST_PROTOCOL if self._asked_for_latest else PROTOCOL_VERSION
        if not PROTOCOL_VERSION <= identity.protocol <= asked:
            self._complaint = (
                "The LED box has the firmware of another Lumispell release. "
                "Stop Lumispell and run 'lumispell flash'."
            )
            return
        # Firmware 1 ignores any other HELLO, and later firmware goes on to the latest protocol.
        if identity.protocol < LATEST_PROTOCOL and not identity.firmware.startswith("1."):
            self._asked_for_latest = True
            self.line.write(_HELLO_LATEST)
            return
        self.identity, self._complaint, self._waiting_since = identity, STARTING, None
        self._sent.clear()
        self.box_clock.restart()
