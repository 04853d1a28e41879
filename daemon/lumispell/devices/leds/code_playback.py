"""Loads codes into the LED box, and works out from its reports when each frame appeared."""

from lumispell.core.code_frames import FrameCounter
from lumispell.core.scene import CodeFlicker
from lumispell.core.tick import ShownFrames
from lumispell.devices.leds.link import Link
from lumispell.devices.leds.messages import BoxCode, BoxReport, Cause, Kind, pack_code


class CodePlayback:
    """The box reports the onset and the start of every round. The frames between are counted."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._loaded = b""
        self._asked: tuple[CodeFlicker, BoxCode] | None = None
        self._counter: FrameCounter | None = None

    def load(self, code: CodeFlicker, encoded: BoxCode) -> BoxCode:
        """Gives `encoded` back, once its frames have been sent if the box lacks them."""
        self._asked = code, encoded
        if encoded.frames != self._loaded:
            self._loaded = encoded.frames
            for payload in pack_code(encoded.frames):
                self._link.send(Kind.CODE, payload)
        return encoded

    def forget(self) -> None:
        """The box has restarted or gone."""
        self._loaded, self._counter = b"", None

    def hear(self, report: BoxReport, time: float) -> list[ShownFrames]:
        """Gives the last frames of a code that has ended."""
        if report.cause is Cause.CODE_MISSING:
            self._loaded = b""
        elif report.cause is Cause.SYNC_FALL:
            last, self._counter = self.shown(time), None
            return last
        elif self._asked and report.detail == self._asked[1].number:
            code, encoded = self._asked
            if report.cause is Cause.SYNC_RISE:
                self._counter = FrameCounter(code.number, time, code.rate)
            elif report.cause is Cause.CODE_ROUND and self._counter:
                self._counter.came_round(time, len(encoded.frames))
        return []

    def shown(self, now: float) -> list[ShownFrames]:
        frames = self._counter and self._counter.until(now)
        return [frames] if frames else []
