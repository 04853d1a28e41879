"""Finds the rate and the gaps in the times of samples, however much those times jitter.

A computer stamps a sample when it arrives, which can be late but never early. So the clock is the
floor under each sample's lateness. A stall raises the lateness until the backlog has come, and
only a loss raises the floor.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.gaps import gap_warnings, places_in_time
from lumispell.storage.recordings.numbers import DAY_SECONDS
from lumispell.storage.recordings.source import MOST_EVENTS, FileClock

LONGEST_PAUSE_SECONDS = 3600
"""A longer pause is shortened to this, since it is more likely a clock that was set."""
RATE_TOLERANCE = 0.1
"""Times that differ by more than this share from the rate are not the samples' own."""

_CATCH_UP_SECONDS = 2.5
"""A backlog has come by then. It is also over two ticks of a clock that counts whole seconds."""
_LEAST_JITTERED_GAP_SECONDS = 0.03
"""Under one Bluetooth packet of a Muse, and over the tick of a Windows clock."""
_BACKWARDS_SECONDS = 1.0
"""Jitter never sets a clock back by this much."""
_DRIFT_TOLERANCE = 0.015
"""Over the error of a headset's clock, and under the difference between 250 and 256 Hz."""
_BLOCK_ROWS = 1 << 17


@dataclass(frozen=True)
class SampleTiming:
    """What the times and the counter of a whole recording show."""

    gaps: tuple[tuple[int, int], ...]
    clock: FileClock | None
    warnings: tuple[str, ...]


def fitted_rate(times: Floats) -> tuple[float, float] | None:
    """Rows a second, by least squares between the gaps, and the share by which that may be off."""
    return _fitted(_steps(_filled(times)))


def find_timing(
    read: Callable[[int, int], tuple[Floats, Floats]],
    count: int,
    rate: float,
    least_gap: float = 0.0,
    unit: float = 1.0,
) -> SampleTiming:
    """`read` gives the times of some rows, and the samples that a counter shows lost between them.

    The times alone make no gap shorter than `least_gap` seconds.
    """
    times, counted = read(0, min(count, _BLOCK_ROWS))
    fit = _fitted(_steps(_filled(times)) - counted / rate)
    period = 1 / (fit[0] if fit else rate)
    agrees = fit is not None and abs(fit[0] / rate - 1) < RATE_TOLERANCE
    window, stride = round(_CATCH_UP_SECONDS * rate), max(1, round(rate))
    gaps: list[tuple[int, int]] = []
    anchors, elapsed, restarts, jitter = [], 0.0, 0, 0.0
    for start in range(0, count, _BLOCK_ROWS):
        low, stop = max(0, start - window), min(count, start + _BLOCK_ROWS)
        times, missing = read(low, min(count, stop + window))
        times = _filled(times)
        own = slice(start - low, stop - low)
        if fit:
            steps = _steps(times)
            backwards = steps < -_BACKWARDS_SECONDS
            steps = np.where(backwards, period, steps)
            lost, late = _losses(steps - missing / rate, period, window, least_gap)
            if agrees:
                missing = missing + np.round(lost * rate)
            elapsed += float(steps[own].sum())
            restarts += int(backwards[own].sum())
            jitter = max(jitter, float(late.max()))
            edges = np.flatnonzero(missing[own]) + start
            rows = np.unique(np.r_[np.arange(start, stop, stride), edges, edges + 1, stop - 1])
            anchors.append((rows, (times - late + np.median(late))[rows - low]))
        found = np.flatnonzero(missing[own] > 0)
        gaps += zip((start + 1 + found).tolist(), map(int, missing[own][found]), strict=True)
        if len(gaps) > MOST_EVENTS:
            raise InputError(f"it has over {MOST_EVENTS:,} gaps; split it")
    warnings = gap_warnings(gaps)
    seconds = (count - 1 + sum(missing for _, missing in gaps)) / rate
    if (
        fit
        and abs(elapsed - seconds) > _DRIFT_TOLERANCE * seconds + min(1.0, 2 * jitter) + 2 / rate
    ):
        warnings.append(
            f"its times span {elapsed:.4g} s, but at {rate:g} Hz its samples last {seconds:.4g} s; "
            "check the rate, since samples may be missing"
        )
    if restarts:
        warnings.append(f"its times go back in {restarts} places, where runs may have been joined")
    return SampleTiming(tuple(gaps), _clock(anchors, gaps, rate, unit), tuple(warnings))


def _clock(
    anchors: list[tuple[Floats, Floats]], gaps: list[tuple[int, int]], rate: float, unit: float
) -> FileClock | None:
    if not anchors:
        return None
    rows, times = (np.concatenate(part) for part in zip(*anchors, strict=True))
    rows, times = rows[np.isfinite(times)], times[np.isfinite(times)]
    times = times + DAY_SECONDS * np.cumsum(_is_midnight(np.diff(times, prepend=times[:1])))
    if not len(times) or (np.diff(times) < -_BACKWARDS_SECONDS).any():
        return None
    return FileClock(np.maximum.accumulate(times), places_in_time(rows, gaps) / rate, unit)


def _filled(times: Floats) -> Floats:
    """A row with no time follows on from the last that has one, as when packets are stamped."""
    known = np.flatnonzero(np.isfinite(times))
    if len(known) in (0, 1, len(times)):
        return np.where(np.isfinite(times), times, np.nan)
    rows = np.arange(len(times))
    last = known[np.maximum(0, np.searchsorted(known, rows, "right") - 1)]
    period = np.median(np.diff(times[known]) / np.diff(known))
    return np.asarray(times[last] + (rows - last) * period)


def _is_midnight(steps: Floats) -> Bools:
    return (steps > -DAY_SECONDS) & (steps < LONGEST_PAUSE_SECONDS - DAY_SECONDS)


def _steps(times: Floats) -> Floats:
    steps = np.nan_to_num(np.diff(times))
    return np.minimum(steps + DAY_SECONDS * _is_midnight(steps), LONGEST_PAUSE_SECONDS)


def _fitted(steps: Floats) -> tuple[float, float] | None:
    period = _rough_period(steps)
    doubt = 1.0
    for _ in range(2):
        if period <= 0:
            return None
        backwards = steps < -max(_BACKWARDS_SECONDS, period)
        forwards = np.where(backwards, period, steps)
        lost, late = _losses(forwards, period, round(_CATCH_UP_SECONDS / max(period, 1e-5)), 0.0)
        stretch = np.r_[0, np.cumsum(backwards | (lost > 0))]
        sizes = np.bincount(stretch)
        rows, times = (
            values - (np.bincount(stretch, values) / sizes)[stretch]
            for values in (np.arange(len(stretch), dtype=float), np.r_[0, np.cumsum(forwards)])
        )
        if not rows.any():
            return None
        period = float(rows @ times / (rows @ rows))
        span, jitter = float(sizes.max()) * abs(period), float(np.percentile(late, 95))
        # Errors are shared within a burst, so it is bursts that average out, and not rows.
        doubt = 2 * jitter / max(span, 1e-9) / max(1.0, span / max(jitter, 0.1)) ** 0.5
    return (1 / period, doubt) if period > 0 else None


def _rough_period(steps: Floats) -> float:
    """The mean step, without those far longer than the steps in which half of the time passes."""
    if len(steps) < 8:
        return 0.0
    middle = float(np.median(steps))
    near = np.abs(steps - middle) < 0.3 * middle
    if near.mean() > 0.7 and steps.min() > 0.4 * middle:
        return float(steps[near].mean())
    usual = steps[np.abs(steps) < max(_CATCH_UP_SECONDS, 3 * middle)]
    usual = usual[np.abs(usual) < 0.3 * np.abs(usual).sum()]
    usual = usual[usual > -max(_BACKWARDS_SECONDS, middle) / 2]
    forward = np.sort(usual[usual > 0])
    if not len(forward):
        return 0.0
    typical = forward[np.searchsorted(np.cumsum(forward), forward.sum() / 2)]
    return float(usual[usual <= 3 * typical].mean())


def _losses(steps: Floats, period: float, window: int, least: float) -> tuple[Floats, Floats]:
    """The seconds lost in each step, and how far each row's time is above the floor."""
    lateness = np.r_[0, np.cumsum(steps - period)]
    floor = _lowest_ahead(lateness, window)
    jitter = float(np.percentile(lateness - floor, 95))
    is_even = jitter < period / 2
    limits = np.full(len(steps), max(least, 0.6 * period))
    if not is_even:
        limits[:] = max(least, _LEAST_JITTERED_GAP_SECONDS, period + 1.5 * jitter)
        # The last rows have had no time to catch up.
        limits[-max(1, window // 10) :] += _CATCH_UP_SECONDS
    rises = np.diff(floor)
    lost, since = np.where(rises > limits, rises, 0.0), 0
    for at in () if is_even else np.flatnonzero(lost).tolist():
        lost[at] = floor[at + 1] - lateness[max(since, at - window) : at + 1].min()
        since = at + 1
    return lost, lateness - floor


def _lowest_ahead(values: Floats, window: int) -> Floats:
    """The least of each value and those that follow it, `window` in all."""
    lowest, covered = values.copy(), 1
    while covered < min(window, len(values)):
        shift = min(covered, window - covered)
        lowest[:-shift] = np.minimum(lowest[:-shift], lowest[shift:])
        covered += shift
    return lowest
