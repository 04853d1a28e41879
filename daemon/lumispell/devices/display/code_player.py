"""Steps a code through the screen's refreshes, and reports which of its frames were shown."""

from lumispell.core.scene import CodeFlicker
from lumispell.core.tick import ShownFrames

SLOWEST_REFRESH = 40.0
"""In hertz. Below it a code is so drawn out that it is mostly slow, glaring flashes."""


def refreshes_a_frame(rate: float, refresh: float) -> int:
    """A whole number, since a frame that lasted now one refresh and now two would blur the code."""
    return max(1, round(refresh / rate))


class CodePlayer:
    """The count follows the time, so a late refresh skips a frame and the rest keep their place."""

    def __init__(self) -> None:
        self._number: int | None = None
        self._hold = 1
        self._refreshes = 0
        self._moment = 0.0
        self._reported = -1

    def levels(self, code: CodeFlicker | None, moment: float, interval: float) -> dict[int, float]:
        """The luminance of each lit target in the refresh that will be seen at `moment`."""
        if code is None:
            self._number = None
            return {}
        if code.number != self._number:
            self._number, self._refreshes, self._reported = code.number, 0, -1
            self._hold = refreshes_a_frame(code.rate, 1 / interval)
        else:
            self._refreshes += max(1, round((moment - self._moment) / interval))
        self._moment = moment
        frame = self._refreshes // self._hold
        return {
            target: code.brightness
            for target, bits in enumerate(code.codes)
            if bits and bits[frame % len(bits)] == "1"
        }

    def shown(self, moment: float) -> list[ShownFrames]:
        """Call it once the refresh has gone to the screen, at `moment`."""
        frame = self._refreshes // self._hold
        if self._number is None or frame == self._reported:
            return []
        if self._reported < 0:  # after a pause, the first refresh cannot be foretold
            self._moment = moment
        self._reported = frame
        return [ShownFrames(self._number, (frame,), (moment,), moment)]
