"""One pass over a recording, for its gaps and its railed or flat channels."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.storage.recordings.source import Source

_RAILED_SHARE = 0.1
"""Of a channel's samples. A judgement: a few knocks do not reach it."""
_FLAT_MICROVOLTS = 1e-9
"""No more than rounding."""


@dataclass(frozen=True, eq=False)
class Survey:
    """The gaps, and the railed and flat channels, of a whole recording."""

    lost: int
    """Samples at which any channel has no value."""
    railed_share: Floats
    railed: Bools
    flat: Bools


def at_rail(eeg: Floats, rails: Floats) -> Bools:
    return np.asarray((eeg <= rails[:, :1]) | (eeg >= rails[:, 1:]))


def survey(source: Source, progress: Callable[[float], None] = lambda share: None) -> Survey:
    count = len(source.channels)
    lost, railed, present = 0, np.zeros(count), np.zeros(count)
    lowest, highest = np.full(count, np.inf), np.full(count, -np.inf)
    for start, stop in source.blocks():
        eeg = source.read(start, stop)
        missing = np.isnan(eeg)
        lost += int(missing.any(axis=0).sum())
        present += (~missing).sum(axis=1)
        railed += at_rail(eeg, source.rails).sum(axis=1)
        lowest = np.fmin(lowest, np.fmin.reduce(eeg, axis=1))
        highest = np.fmax(highest, np.fmax.reduce(eeg, axis=1))
        progress(stop / source.length)
    share = railed / np.maximum(present, 1)
    # An input that is switched off reads zero, which may be the end of a range fitted to it.
    is_railed = (share >= _RAILED_SHARE) & ((lowest != 0) | (highest != 0))
    return Survey(lost, share, is_railed, ~is_railed & (highest - lowest < _FLAT_MICROVOLTS))
