"""Streams of samples that keep pace with the loop's clock, generated or spliced from recordings."""

from collections.abc import Callable

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.signals import Samples


class SampleStream:
    """Gives out as many samples as the loop's clock has made due."""

    def __init__(self, rate: float) -> None:
        self._rate = rate
        self._origin: float | None = None
        self._sent = 0

    @property
    def next_time(self) -> float:
        """When the next sample is taken, once the stream has begun."""
        return (self._origin or 0.0) + self._sent / self._rate

    def until(self, now: float, source: Callable[[Floats], Floats]) -> list[Samples]:
        """The samples due by `now`. `source` gives the EEG for an array of their times."""
        if self._origin is None:
            self._origin = now
        first, self._sent = self._sent, max(self._sent, int((now - self._origin) * self._rate))
        if first == self._sent:
            return []
        times = self._origin + np.arange(first, self._sent) / self._rate
        return [Samples(source(times), first, float(times[0]), self._rate)]


# Whole cycles of both mains frequencies, and about as long as a high-pass filter remembers.
_LEVEL_SECONDS = 0.5


class SplicedPlayer:
    """Plays recorded EEG as one stream, however often it jumps from place to place."""

    def __init__(self, eeg: Floats, rate: float) -> None:
        self.position = 0
        self._eeg = eeg
        self._span = max(1, round(_LEVEL_SECONDS * rate))
        self._offsets = np.zeros((len(eeg), 1))

    def jump(self, eeg: Floats, position: int) -> None:
        """Electrodes drift, so the levels are matched: a step would ring in the filters."""
        if eeg is self._eeg and position == self.position:
            return
        self._offsets += np.nan_to_num(
            self._level(self._eeg, self.position) - self._level(eeg, position)
        )
        self._eeg, self.position = eeg, position

    def play(self, count: int) -> Floats:
        """The next (channels, count). Past the end of the recording there is a gap."""
        piece = self._eeg[:, self.position : self.position + count]
        self.position += count
        if piece.shape[1] < count:
            piece = np.pad(piece, ((0, 0), (0, count - piece.shape[1])), constant_values=np.nan)
        return piece + self._offsets

    def _level(self, eeg: Floats, position: int) -> Floats:
        end = min(max(position, self._span), eeg.shape[1])
        return np.asarray(eeg[:, max(0, end - self._span) : end].mean(axis=1, keepdims=True))
