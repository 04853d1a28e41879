"""What the time column of a text recording says about its rate."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.storage.recordings.timestamps import RATE_TOLERANCE, fitted_rate

UNIX_SECONDS = (1e9, 5e9)
"""From the year 2001 to 2128."""

_LONGEST_LAG = 1000
"""Rows: a few seconds, which is many bursts."""
_SHORTEST_SPAN_SECONDS = 0.05
"""In less, times that were rounded to the millisecond give no rate."""
_EVEN_SHARE = 0.95
"""Of the steps in time. The rest may be gaps."""
_AMPLIFIER_RATES = (
    100, 125, 128, 160, 200, 220, 240, 250, 256, 300, 400, 500, 512, 600, 1000, 1024, 1200, 1600,
    2000, 2048, 2400, 4000, 4096, 4800, 5000,
)  # fmt: skip
_CLOCK_ERROR = 0.005
"""The share by which a headset's clock may be off."""


def in_seconds(times: Floats) -> Floats:
    """Unix time is written in seconds, and in thousandths, millionths and billionths of them."""
    for _ in range(3):
        times = np.where(times > 100 * UNIX_SECONDS[1], times / 1000, times)
    return times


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


def jittered_rate(seconds: Floats, known: Sequence[float] = ()) -> float | None:
    """The slope of uneven times, as the one nominal rate that it can mean, if there is one.

    `known` are the rates that this headset has.
    """
    fit = fitted_rate(seconds)
    if fit is None:
        return None
    rate, doubt = fit
    if near := [hertz for hertz in known if abs(rate / hertz - 1) < RATE_TOLERANCE]:
        return float(min(near, key=lambda hertz: abs(rate - hertz)))
    near = [hertz for hertz in _AMPLIFIER_RATES if abs(rate / hertz - 1) < _CLOCK_ERROR + doubt]
    if len(near) == 1 and doubt < RATE_TOLERANCE / 2:
        return float(near[0])
    return round(rate, 2) if doubt < _CLOCK_ERROR else None
