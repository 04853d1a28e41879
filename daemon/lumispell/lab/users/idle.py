"""Someone who attends to nothing: a recording is played straight through, whatever is shown."""

from collections.abc import Sequence

from lumispell.core.arrays import Floats
from lumispell.core.code_frames import FrameCounter
from lumispell.core.events import Event
from lumispell.core.scene import Scene
from lumispell.core.signals import Recording
from lumispell.core.tick import Onset, Report, Tick
from lumispell.lab.users.simulated_user import SimulatedUser
from lumispell.lab.users.streams import SampleStream

_FLASH_PERIOD_SECONDS = 0.025
"""Turns of the loop must be this fine for flashes to keep their pace."""


class IdleUser(SimulatedUser):
    """Streams a recording once, and reports each flash and frame as a faultless output would."""

    def __init__(self) -> None:
        super().__init__()
        self._stream: SampleStream | None = None
        self._left: Floats | None = None
        self._onsets: list[Report] = []
        self._frames: FrameCounter | None = None

    @property
    def finished(self) -> bool:
        return self._left is None or not self._left.size

    def play(self, recording: Recording) -> None:
        """Begin at the next turn of the loop."""
        self._stream, self._left = SampleStream(recording.rate), recording.eeg

    def poll(self, now: float) -> Sequence[Report]:
        reports, self._onsets = self._onsets, []
        if self._frames and (shown := self._frames.until(now)):
            reports.append(shown)
        return [*reports, *(self._stream.until(now, self._next) if self._stream else ())]

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        before, flash, code = self.scene, scene.flash, scene.code_flicker
        super().present(tick, scene, events)
        if flash and (before.flash is None or flash.number != before.flash.number):
            self._onsets.append(Onset(flash.number, tick.now))
            self.period = _FLASH_PERIOD_SECONDS
        if code is None:
            self._frames = None
        elif before.code_flicker is None or code.number != before.code_flicker.number:
            self._frames = FrameCounter(code.number, tick.now, code.rate)

    def _next(self, times: Floats) -> Floats:
        assert self._left is not None
        piece, self._left = self._left[:, : len(times)], self._left[:, len(times) :]
        return piece
