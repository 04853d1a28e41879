"""Relates the box's ticks to the loop's clock."""

from collections import deque

import numpy as np

from lumispell.core.arrays import Floats, median
from lumispell.devices.leds.messages import TICK_RATE

_WINDOW_SECONDS = 60
"""Long enough to average out USB's delays, and short enough to follow a resonator as it warms."""
_FEWEST_POINTS = 4
"""One a second. Four give two slopes, which is the least that has a median worth the name."""
_LARGEST_ERROR = 0.015
"""No working resonator is further off, and the firmware leaves room for this much trim."""
_WRAP = 2**32
"""The box counts ticks in 32 bits."""


def median_slope(x: Floats, y: Floats) -> float:
    """Theil-Sen over points half the series apart: median (y[i+h] - y[i]) / (x[i+h] - x[i])."""
    half = len(x) // 2
    return median((y[half:] - y[:-half]) / (x[half:] - x[:-half]))


class BoxClock:
    """Fits a line to when frames were sent and the ticks at which the box heard them.

    A frame can be late but never early, so the quickest of each second is kept. The way back is not
    used: it is timed only as finely as the loop turns.
    """

    def __init__(self) -> None:
        self.rate = TICK_RATE
        """Ticks in a second of the loop's clock."""
        self.measured = False
        self._points: deque[tuple[float, int]] = deque(maxlen=_WINDOW_SECONDS)
        self._second = 0
        self._tick = 0
        self._time = 0.0

    def restart(self) -> None:
        """The box counts from zero again. Its rate is still the best guess."""
        self._points.clear()

    def observe(self, sent: float, tick: int) -> None:
        point = (sent, self._tick + self._since(tick))
        if not self._points or int(sent) != self._second:
            self._fit_rate()
            self._points.append(point)
            self._second = int(sent)
        elif self._delay(point) < self._delay(self._points[-1]):
            self._points[-1] = point
        else:
            return
        self._tick = point[1]
        times, ticks = np.array(self._points).T
        self._time = median(times + (self._tick - ticks) / self.rate)

    @property
    def scatter(self) -> float | None:
        """Seconds by which the points miss the line, as a root mean square: the fit's own doubt."""
        if len(self._points) < _FEWEST_POINTS:
            return None
        return float(np.std([self._delay(point) for point in self._points]))

    def time_of(self, tick: int) -> float | None:
        return self._time + self._since(tick) / self.rate if self._points else None

    def _since(self, tick: int) -> int:
        return (tick - self._tick + _WRAP // 2) % _WRAP - _WRAP // 2

    def _delay(self, point: tuple[float, int]) -> float:
        return point[1] / self.rate - point[0]

    def _fit_rate(self) -> None:
        if len(self._points) >= _FEWEST_POINTS:
            rate = median_slope(*np.array(self._points).T)
            if abs(rate / TICK_RATE - 1) <= _LARGEST_ERROR:
                self.rate, self.measured = rate, True
