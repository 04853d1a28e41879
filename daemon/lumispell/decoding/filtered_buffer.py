"""The last few seconds of a stream, filtered, and found by the time on the loop's clock."""

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.signals import Samples
from lumispell.decoding.filters import BandPass

KEPT_SECONDS = 4.0
"""More than any epoch and a late burst of samples together."""

_ANOTHER_RATE = 0.03
"""A share. A measured rate wobbles by far less, so more means another board."""


class FilteredBuffer:
    """A ring of band-passed samples, from which epochs are cut."""

    def __init__(self, low: float, high: float, order: int) -> None:
        self.rate = 0.0
        self.end = float("-inf")
        """The time at which the next sample will be taken."""
        self._band = low, high, order
        self._filter: BandPass | None = None
        self._ring = np.zeros((0, 1))
        self._next = 0

    def feed(self, samples: Samples) -> None:
        if not samples.count:
            return
        broken = samples.first != self._next or abs(self.rate / samples.rate - 1) > _ANOTHER_RATE
        if self._filter is None or broken:
            self._filter = BandPass(len(samples.eeg), samples.rate, *self._band)
            self._ring = np.full((len(samples.eeg), round(KEPT_SECONDS * samples.rate)), np.nan)
        size = self._ring.shape[1]
        filtered = self._filter.apply(samples.eeg)[:, -size:]
        self._next, self.end, self.rate = samples.first + samples.count, samples.end, samples.rate
        self._ring[:, np.arange(self._next - filtered.shape[1], self._next) % size] = filtered

    def stretch(self, start: float, count: int) -> Floats:
        """(channels, count) from the time `start`. Whatever is not in memory is NaN."""
        size = self._ring.shape[1]
        back = round((start - self.end) * self.rate) + np.arange(count)
        return np.where(
            (back >= -size) & (back < 0), self._ring[:, (self._next + back) % size], np.nan
        )
