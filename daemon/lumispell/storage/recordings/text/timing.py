"""What the time column of a text recording says about its rate."""

import numpy as np

from lumispell.core.arrays import Floats

UNIX_SECONDS = (1e9, 5e9)
"""From the year 2001 to 2128."""

_LONGEST_LAG = 1000
"""Rows: a few seconds, which is many bursts."""
_SHORTEST_SPAN_SECONDS = 0.05
"""In less, times that were rounded to the millisecond give no rate."""
_EVEN_SHARE = 0.95
"""Of the steps in time. The rest may be gaps."""


def in_seconds(times: Floats) -> Floats:
    """The GUI has written Unix time in both seconds and milliseconds."""
    return np.where(times > 100 * UNIX_SECONDS[1], times / 1000, times)


def unix_time_column(head: Floats, first: int) -> int | None:
    low, high = UNIX_SECONDS
    for column in range(head.shape[1] - 1, first - 1, -1):
        times = in_seconds(head[:, column])
        if len(times) and np.mean((low < times) & (times < high)) > 0.9:
            return column
    return None


def rough_rate(seconds: Floats) -> float | None:
    """Rows a second, by the median over spans long enough to bridge bursts."""
    lag = min(len(seconds) - 1, _LONGEST_LAG)
    if lag < 1:
        return None
    spans = seconds[lag:] - seconds[:-lag]
    spans = spans[np.isfinite(spans)]
    span = float(np.median(spans)) if len(spans) else 0.0
    return lag / span if span > _SHORTEST_SPAN_SECONDS else None


def even_rate(seconds: Floats) -> float | None:
    """The rate of a clock that steps evenly but for a few gaps, as one that was computed does."""
    steps = np.diff(seconds)
    steps = steps[np.isfinite(steps)]
    usual = float(np.median(steps)) if len(steps) else 0.0
    even = steps[steps < 1.6 * usual]
    if len(even) < _EVEN_SHARE * len(steps) or even.sum() < _SHORTEST_SPAN_SECONDS:
        return None
    if even.min() < 0.4 * usual:
        return None
    rate, stretches = len(even) / float(even.sum()), 1 + len(steps) - len(even)
    # Times that were rounded to the millisecond make 256 Hz look like 256.02.
    doubt = rate * stretches * float(np.ptp(even) / even.sum())
    return float(round(rate)) if abs(rate - round(rate)) <= doubt else round(rate, 3)
