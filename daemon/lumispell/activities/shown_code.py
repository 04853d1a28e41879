"""Follows one showing of coded flicker, so that it is marked as it really appeared."""

from collections.abc import Sequence
from itertools import count

from lumispell.core.events import Mark
from lumispell.core.scene import CodeFlicker
from lumispell.core.signals import Annotation
from lumispell.core.tick import ShownFrames, Tick
from lumispell.decoding.code.sequences import FRAME_RATE, code_label

# One count for all activities, so that a late report is never taken for another showing's.
_NUMBERS = count(1)


class ShownCode:
    """The flicker to put in a scene, and the onset and frame rate that its output reports."""

    def __init__(self, codes: Sequence[str], brightness: float = 1.0) -> None:
        self.flicker = CodeFlicker(next(_NUMBERS), tuple(codes), FRAME_RATE, brightness)
        self._first: tuple[int, float] | None = None
        self._last = 0, 0.0

    def take(self, tick: Tick) -> list[ShownFrames]:
        """Give those of the tick's reports that are about this showing."""
        reports = [shown for shown in tick.shown if shown.number == self.flicker.number]
        for shown in reports:
            if shown.frames:
                self._first = self._first or (shown.frames[0], shown.times[0])
                self._last = shown.frames[-1], shown.times[-1]
        return reports

    def trial_for(self, target: int) -> Annotation | None:
        """A look at `target` so far, on the loop's clock. None if it never flickered."""
        code = self.flicker.codes[target]
        if not code or self._first is None or self._last[1] <= self._first[1]:
            return None
        rate = (self._last[0] - self._first[0]) / (self._last[1] - self._first[1])
        onset = self._first[1] - self._first[0] / rate
        return Annotation(onset, (self._last[0] + 1) / rate, code_label(rate, code))

    def marks(self, target: int, prefix: str = "") -> list[Mark]:
        trial = self.trial_for(target)
        return [Mark(trial.onset, trial.duration, prefix + trial.text)] if trial else []
