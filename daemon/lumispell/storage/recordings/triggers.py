"""Turns a trigger or marker channel into events."""

from collections import Counter

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.source import MOST_EVENTS

_LONGEST_PULSE_SECONDS = 0.25
"""A judgement: longer than a trigger box's pulse, and shorter than a trial."""


class TriggerChannel:
    """Collects the events of a trigger channel, which it is fed in order.

    Each run of a code other than the idle one is an event.
    """

    def __init__(self) -> None:
        self._starts: list[int] = []
        self._codes: list[float] = []
        self._count = 0

    @property
    def noisy(self) -> bool:
        """It changes too often to be a list of events."""
        return len(self._starts) > MOST_EVENTS

    def feed(self, values: Floats) -> None:
        if self.noisy:
            return
        codes = np.nan_to_num(values)
        changes = np.flatnonzero(np.diff(codes, prepend=self._codes[-1:] or np.nan) != 0)
        self._starts += (changes + self._count).tolist()
        self._codes += codes[changes].tolist()
        self._count += len(codes)

    def events(self, rate: float) -> list[Annotation]:
        """Onsets count stored samples. A pulse has no duration; a code that is held has one."""
        if self.noisy or not self._codes:
            return []
        lengths = np.diff([*self._starts, self._count]).tolist()
        held: Counter[float] = Counter()
        for code, length in zip(self._codes, lengths, strict=True):
            held[code] += length
        # Some amplifiers pull their trigger inputs high, and so never show zero.
        idle = 0.0 if 0.0 in held else held.most_common(1)[0][0]
        return [
            Annotation(
                start / rate,
                length / rate if length / rate > _LONGEST_PULSE_SECONDS else 0.0,
                f"{code:.10g}",
            )
            for start, length, code in zip(self._starts, lengths, self._codes, strict=True)
            if code != idle
        ]
