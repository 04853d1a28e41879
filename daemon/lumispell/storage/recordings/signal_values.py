"""Tells from its values what a signal or a column holds."""

import numpy as np

from lumispell.core.arrays import Floats

FIRST_TEXT_CODE = 2.0**61
"""Cells of text are given codes from here up, beyond any number that a file may hold."""
TEXT_CODE_STEP = 512.0
"""The spacing of floats at that size."""

_MOST_LEVELS = 64
"""More than the targets of any speller, and far fewer than the values of any EEG."""
_LARGEST_CODE = 0xFFFF
_HELD_SHARE = 0.2
"""Of rows at which a code changes. Flashes 10 rows apart reach it, and EEG is near 1."""
_BOTH_WAYS_SHARE = 0.1
"""Of rows at which EEG rises, and at which it falls. A count that wraps falls far less often."""
_COUNTING_SHARE = 0.7
"""Of rows at which a counter takes its usual step, even on a link that loses many packets."""


class ValueSummary:
    """A few running figures on one signal. Feed it the signal in order; NaN is an empty cell."""

    def __init__(self, values: Floats | None = None) -> None:
        self.count = self.empty = self.texts = self.zeros = 0
        self.lowest, self.highest = np.inf, -np.inf
        self.whole = True
        """Every number is an integer."""
        self._rises = self._falls = self._ones = self._twos = 0
        self._travel = 0.0
        self._levels: set[float] = set()
        self._last: list[float] = []
        if values is not None:
            self.feed(values)

    def feed(self, values: Floats) -> None:
        if not len(values):
            return
        present = np.isfinite(values)
        filled = np.where(present, values, 0.0)
        numbers = values[present & (values < FIRST_TEXT_CODE)]
        steps = np.diff(filled, prepend=self._last or filled[:1])
        self._last = [float(filled[-1])]
        self.count += len(values)
        self.empty += len(values) - int(present.sum())
        self.texts += int(present.sum()) - len(numbers)
        self.zeros += len(numbers) - int(np.count_nonzero(numbers))
        self._rises += int(np.count_nonzero(steps > 0))
        self._falls += int(np.count_nonzero(steps < 0))
        self._ones += int(np.count_nonzero(steps == 1))
        self._twos += int(np.count_nonzero(steps == 2))
        self._travel += float(np.abs(steps).sum())
        if len(numbers):
            self.lowest = min(self.lowest, float(numbers.min()))
            self.highest = max(self.highest, float(numbers.max()))
            self.whole = self.whole and bool((numbers == np.round(numbers)).all())
        if len(self._levels) <= _MOST_LEVELS:
            self._levels.update(np.unique(filled)[: _MOST_LEVELS + 1].tolist())

    @property
    def changes(self) -> int:
        return self._rises + self._falls

    @property
    def usual_step(self) -> float:
        """The mean distance from one value to the next."""
        return self._travel / max(1, self.count - 1)

    @property
    def is_held(self) -> bool:
        """Most rows repeat the one before."""
        return self.changes < _HELD_SHARE * self.count

    @property
    def is_count(self) -> bool:
        return self.whole and self._ones + self._twos > _COUNTING_SHARE * (self.count - 1) > 0

    @property
    def steps_by_one(self) -> bool:
        return self.whole and self._ones > _COUNTING_SHARE * (self.count - 1) > 0

    @property
    def wraps(self) -> bool:
        return self._falls > 0

    @property
    def is_rising(self) -> bool:
        """As a time or a count does, which falls only when it starts again."""
        return self._rises > 10 * max(1, self._falls)

    @property
    def is_wave(self) -> bool:
        """It goes up and down all the time, as EEG does."""
        both_ways = min(self._rises, self._falls) > _BOTH_WAYS_SHARE * self.count
        return both_ways and not self.texts and not self.is_count

    @property
    def is_analogue(self) -> bool:
        return self.is_wave and len(self._levels) > _MOST_LEVELS

    @property
    def is_codes(self) -> bool:
        """It steps between a few values, as a trigger or a label does."""
        if not self.changes or not self.is_held:
            return False
        in_range = self.lowest >= -1 and self.highest <= _LARGEST_CODE
        return bool(self.texts) or (in_range and len(self._levels) <= _MOST_LEVELS)
