"""Cuts a stream that comes in any amounts into equal hops, which line up with each question."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.signals import Samples
from lumispell.decoding.filters import bridged

HOP_SECONDS = 0.125
"""The step by which Akce, Norton and Bretl (2015) slide their window."""

_MENDABLE_SHARE = 0.2
"""Of a hop's samples. Interpolating more would invent signal; a judgement."""


@dataclass(frozen=True, slots=True, eq=False)
class Hop:
    """An eighth of a second of EEG, and its place in the question."""

    eeg: Floats
    rate: float
    joined: bool
    """It follows straight on from the last one. The first hop of a question never does."""
    elapsed: float | None
    """Seconds from the question's start to the hop's end. None before that start."""


class Hops:
    """Cuts the stream into hops, starting afresh at each question and each break."""

    def __init__(self) -> None:
        self._waiting: list[Floats] = []
        self._count = 0
        self._size = 0
        self._next = 0
        self._joined = False
        self._start = math.inf
        self._begun = False

    def begin(self, start: float) -> None:
        self._start, self._begun = start, False

    def cut(self, samples: Samples) -> Iterator[Hop]:
        if not samples.count:
            return
        rate = samples.rate
        # Only another board changes the size, and never the wobble of a measured rate.
        resized = abs(rate * HOP_SECONDS - self._size) > 1 + 0.03 * self._size
        if resized:
            self._size = max(1, int(rate * HOP_SECONDS + 0.25))
        if resized or samples.first != self._next:
            self._waiting, self._count, self._joined = [], 0, False
        self._next = samples.first + samples.count
        self._waiting.append(samples.eeg)
        self._count += samples.count
        if self._count < self._size:
            return
        eeg = np.concatenate(self._waiting, axis=1, dtype=np.float64)
        origin = samples.end - self._count / rate
        first = 0
        while first + self._size <= self._count:
            if not self._begun and self._start < origin + (first + self._size - 0.5) / rate:
                first = max(first, math.ceil((self._start - origin) * rate - 1e-3))
                self._begun, self._joined = True, False
                continue
            first += self._size
            elapsed = origin + first / rate - self._start if self._begun else None
            yield Hop(_mended(eeg[:, first - self._size : first]), rate, self._joined, elapsed)
            self._joined = True
        self._waiting, self._count = [eeg[:, first:]], self._count - first


def _mended(eeg: Floats) -> Floats:
    """Bridges a few lost samples, or a radio that drops one in twenty would leave no hop whole."""
    finite = np.isfinite(eeg)
    if finite.all():
        return eeg
    mendable = finite.mean(axis=1) >= 1 - _MENDABLE_SHARE
    eeg = np.full(eeg.shape, np.nan) if not mendable.any() else bridged(eeg, finite)
    eeg[~mendable] = np.nan
    return eeg
