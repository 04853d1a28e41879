"""Relates a board's count of samples to the loop's clock."""

from collections import deque
from itertools import pairwise

import numpy as np

from lumispell.core.arrays import Floats

_SLOT_SECONDS = 0.5
"""Samples may come in bursts this far apart, so each slot has a prompt arrival."""
_WINDOW_SLOTS = 120
"""A minute: long enough for a fine rate, and short enough to follow a clock's drift."""
_FEWEST_SLOTS = 4
"""With fewer, one late arrival would decide the slope."""
_USUAL_ERROR = 0.005
"""The share by which a Cyton's clock may be off."""
_LARGEST_ERROR = 0.05
"""Ten times that. A larger share is a fault of the link, and not of the clock."""
_SLIP_SLOTS = 4
"""Two seconds: a stream that was only held up has caught up by then."""


def floor_slope(x: Floats, y: Floats) -> float:
    """The slope of the line that is under every point, and as close to them as can be.

    It minimises sum(y - a - b x) subject to y >= a + b x, which makes it the edge of the lower
    convex hull above mean(x). `x` rises strictly, and has two values or more.
    """
    hull: list[tuple[float, float]] = []
    for point in zip(x.tolist(), y.tolist(), strict=True):
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    middle = x.mean()
    return next(_slope(left, right) for left, right in pairwise(hull) if right[0] >= middle)


def _slope(left: tuple[float, float], right: tuple[float, float]) -> float:
    return (right[1] - left[1]) / (right[0] - left[0])


class ClockSync:
    """Gives each sample its time, and measures the board's rate.

    Fits a line under the times at which samples arrived: they can be late, but never early.

    The promptest arrival of each half second counts, over the last minute. While that is too short
    or too noisy to tell, the rate leans on the one that was known before.
    """

    def __init__(self, nominal_rate: float) -> None:
        self.rate = self._nominal = self._prior = float(nominal_rate)
        self.measured = False
        self._points: deque[tuple[int, float]] = deque(maxlen=_WINDOW_SLOTS)
        self._slot_ends = 0.0
        self._origin = 0.0

    def restart(self) -> None:
        """The count no longer follows on. The rate is still the best guess."""
        self._points.clear()
        self._prior = self.rate

    def observe(self, index: int, arrival: float) -> None:
        """The sample at `index`, the newest, had arrived by `arrival`."""
        origin = arrival - index / self.rate
        self._origin = min(self._origin, origin) if self._points else origin
        if not self._points or arrival >= self._slot_ends:
            self._points.append((index, arrival))
            self._slot_ends = arrival + _SLOT_SECONDS
            self._fit()
        elif self.lateness(index, arrival) < self.lateness(*self._points[-1]):
            self._points[-1] = index, arrival

    def time_of(self, index: int) -> float:
        return self._origin + index / self.rate

    def lateness(self, index: int, arrival: float) -> float:
        return arrival - self.time_of(index) if self._points else 0.0

    def slip(self) -> float:
        """By how many seconds everything has been late for a while, as after an uncounted loss."""
        if len(self._points) <= _SLIP_SLOTS:
            return 0.0
        return min(self.lateness(*self._points[-back]) for back in range(1, _SLIP_SLOTS + 1))

    def _fit(self) -> None:
        if len(self._points) < _FEWEST_SLOTS:
            return
        indices, times = np.array(self._points).T
        slope = floor_slope(indices, times)
        scatter = float(np.mean(times - slope * indices) - np.min(times - slope * indices))
        doubt = 4 * (scatter + 1 / self._nominal) / (times[-1] - times[0]) / len(times) ** 0.5
        trust = _USUAL_ERROR**2 / (_USUAL_ERROR**2 + doubt**2)
        period = trust * slope + (1 - trust) / self._prior
        error = min(max(1 / (period * self._nominal) - 1, -_LARGEST_ERROR), _LARGEST_ERROR)
        self.rate = float(self._nominal * (1 + error))
        self.measured = self.measured or bool(trust > 0.9)
        self._origin = float(np.min(times - indices / self.rate))
