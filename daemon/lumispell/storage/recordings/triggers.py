"""Turns a trigger or marker channel into events."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.source import MOST_EVENTS

_LONGEST_PULSE_SECONDS = 0.25
"""A judgement: longer than a trigger box's pulse, and shorter than a trial."""
_LEAST_PULLED_HIGH = 15
"""Four inputs that are all high. A lower code is more likely a class."""


def events_of_triggers(
    names: Sequence[str], blocks: Iterable[Floats], rate: float
) -> tuple[list[Annotation], list[str]]:
    """The events of whole channels, which `blocks` gives stretch by stretch, and any warnings."""
    channels = [TriggerChannel() for _ in names]
    for block in blocks if names else ():
        for channel, values in zip(channels, block, strict=True):
            channel.feed(values)
    noisy = [name for name, channel in zip(names, channels, strict=True) if channel.noisy]
    return [e for channel in channels for e in channel.events(rate)], list(map(too_noisy, noisy))


def too_noisy(name: str) -> str:
    return f"'{name}' changes too often to be read as events"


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

    def events(
        self, rate: float, idle: float | None = None, texts: Mapping[float, str] | None = None
    ) -> list[Annotation]:
        """Onsets count stored samples. A pulse has no duration; a code that is held has one.

        `idle` is found if it is not given. `texts` are the labels that codes stand for.
        """
        if self.noisy or not self._codes:
            return []
        lengths = np.diff([*self._starts, self._count]).tolist()
        if idle is None:
            idle = self._idle(lengths, rate)
        return [
            Annotation(
                start / rate,
                length / rate if length / rate > _LONGEST_PULSE_SECONDS else 0.0,
                (texts or {}).get(code) or f"{code:.10g}",
            )
            for start, length, code in zip(self._starts, lengths, self._codes, strict=True)
            if code != idle
        ]

    def _idle(self, lengths: list[int], rate: float) -> float:
        """Zero, unless the amplifier pulls its inputs high and so never shows it."""
        if 0.0 in self._codes:
            return 0.0
        held: Counter[float] = Counter()
        for code, length in zip(self._codes, lengths, strict=True):
            held[code] += length
        usual = held.most_common(1)[0][0]
        runs = zip(self._codes, lengths, strict=True)
        others = [length / rate for code, length in runs if code != usual]
        if not others or min(others) <= _LONGEST_PULSE_SECONDS:
            return usual
        # Codes that are all held are classes, unless one of them stands between the others.
        between = all(usual in pair for pair in pairwise(self._codes))
        is_high = usual >= _LEAST_PULLED_HIGH and math.log2(usual + 1).is_integer()
        return usual if between and (len(held) > 2 or is_high or usual > 127) else 0.0
