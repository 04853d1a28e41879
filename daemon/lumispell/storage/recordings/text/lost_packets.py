"""Finds the samples that a text recording left out, from its packet counter and timestamps."""

import numpy as np

from lumispell.core.arrays import Floats

_WRAP = 256
_BURST_SECONDS = 0.6
"""Timestamps are the computer's, and packets reach it in bursts."""
_PAUSE_SECONDS = 2.0
"""With no counter, a step in time this long is a pause and not a burst."""
_LONGEST_PAUSE_SECONDS = 3600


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
    elapsed = np.clip(np.nan_to_num(np.diff(times)), 0, _LONGEST_PAUSE_SECONDS)
    if step is None:
        return np.where(elapsed > _PAUSE_SECONDS, np.round(elapsed * rate) - 1, 0)
    cycle = _WRAP // step
    jump = np.round(np.nan_to_num(np.diff(counter) - step) % _WRAP / step)
    borne_out = elapsed > 0.5 * jump / rate
    small = (jump < min(cycle / 2, _BURST_SECONDS * rate)) & (counter[1:] != 0)
    turns = np.maximum(0, np.round((elapsed * rate - jump) / cycle))
    return np.where((jump > 0) & (borne_out | small), jump + cycle * turns, 0)


def missing_by_even_clock(times: Floats, rate: float) -> Floats:
    """As `missing_before`, where each row's time was computed, and so has no bursts."""
    elapsed = np.clip(np.nan_to_num(np.diff(times)), 0, _LONGEST_PAUSE_SECONDS)
    return np.maximum(0, np.round(elapsed * rate) - 1)
