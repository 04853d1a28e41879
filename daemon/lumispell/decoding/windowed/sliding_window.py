"""The latest clean, filtered EEG of a question."""

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.decoding.filters import BandPass
from lumispell.decoding.hops import Hop

_ARTEFACT_POWER = 30.0
"""A hop with this many times its channel's median power is no EEG; a judgement."""


class SlidingWindow:
    """Keeps a question's latest hops, band-passed.

    Filtering starts afresh with each question, so nothing from before it can ring.
    """

    def __init__(self, band: tuple[float, float], most_hops: int) -> None:
        self._band = band
        self._most_hops = most_hops
        self._filter: BandPass | None = None
        self._size = 0
        self._hops: list[Floats] = []
        self._live: list[Bools] = []

    def __len__(self) -> int:
        return len(self._hops)

    def add(self, hop: Hop) -> None:
        if self._filter is None or hop.eeg.shape[1] != self._size:
            self._filter = BandPass(len(hop.eeg), hop.rate, *self._band)
            self._size = hop.eeg.shape[1]
        spread = np.ptp(hop.eeg, axis=1)
        live = (spread > 0) & (spread < 1e100)
        if not hop.joined or not live.any():
            self._filter.restart()
            self._hops, self._live = [], []
        if live.any():
            filtered = self._filter.apply(np.where(live[:, None], hop.eeg, np.nan))
            self._hops = [*self._hops, filtered][-self._most_hops :]
            self._live = [*self._live, live][-self._most_hops :]

    def latest(self, hops: int) -> Floats:
        """(channels, samples). A channel with a gap or an artefact in this time is all zeros."""
        recent = np.stack(self._hops[-hops:], axis=1)
        powers = np.sort((recent**2).sum(axis=2), axis=1)
        calm = powers[:, -1] < _ARTEFACT_POWER * powers[:, powers.shape[1] // 2]
        live = calm & np.all(self._live[-hops:], axis=0)
        return np.where(live[:, None], recent.reshape(len(recent), -1), 0.0)
