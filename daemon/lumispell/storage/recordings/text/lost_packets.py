"""Finds the samples that a text recording left out, from its packet counter and timestamps."""

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.storage.recordings.timestamps import LONGEST_PAUSE_SECONDS

_WRAP = 256
_BURST_SECONDS = 0.6
"""Timestamps are the computer's, and packets reach it in bursts."""
_PAUSE_SECONDS = 2.0
"""With no counter, a step in time this long is a pause and not a burst."""


def counter_step(counter: Floats, channels: int) -> int | None:
    """How far a Cyton's counter moves a sample. A Ganglion's cannot be relied upon."""
    if channels not in (8, 16) or len(counter) < 2 or not (np.nan_to_num(counter) < _WRAP).all():
        return None
    steps = np.diff(counter) % _WRAP
    return next((step for step in (1, 2) if np.mean(steps == step) > 0.7), None)


def missing_before(counter: Floats, times: Floats, step: int | None, rate: float) -> Floats:
    """How many samples are missing before each row but the first, (rows - 1,).

    The counter is exact but wraps, so elapsed time says how often it went round. A jump that the
    time does not bear out is a counter that started again, or a repeated packet.
    """
    elapsed = np.clip(np.nan_to_num(np.diff(times)), 0, LONGEST_PAUSE_SECONDS)
    if step is None:
        return np.where(elapsed > _PAUSE_SECONDS, np.round(elapsed * rate) - 1, 0)
    cycle = _WRAP // step
    jump = np.round(np.nan_to_num(np.diff(counter) - step) % _WRAP / step)
    borne_out = elapsed > 0.5 * jump / rate
    small = (jump < min(cycle / 2, _BURST_SECONDS * rate)) & (counter[1:] != 0)
    turns = np.maximum(0, np.round((elapsed * rate - jump) / cycle))
    counted = np.where((jump > 0) & (borne_out | small), jump + cycle * turns, 0)
    # After a pause the board counts from zero again, so only the time says how long it was.
    restarted = (counter[1:] == 0) & (jump > 0) & (elapsed > _BURST_SECONDS)
    return np.where(restarted, np.round(elapsed * rate) - 1, counted)


def missing_by_count(counter: Floats, first: float, cycle: float | None, rate: float) -> Floats:
    """As `missing_before`, for any counter that steps by one from `first`, and may wrap."""
    jump = np.nan_to_num(np.diff(counter) - 1)
    if cycle:
        jump %= cycle
    longest = cycle / 2 if cycle else LONGEST_PAUSE_SECONDS * rate
    return np.where((jump > 0) & (jump < longest) & (counter[1:] != first), np.round(jump), 0)


def missing_by_even_clock(times: Floats, rate: float) -> Floats:
    """As `missing_before`, where each row's time was computed, and so has no bursts."""
    elapsed = np.clip(np.nan_to_num(np.diff(times)), 0, LONGEST_PAUSE_SECONDS)
    return np.maximum(0, np.round(elapsed * rate) - 1)
