"""Tests whether a light's harmonics stand out together, against the last seconds of EEG.

Canonical correlation is content with one loud frequency, which alpha supplies. A response shows at
its harmonics as well. The method is this project's own, and needs no calibration.
"""

from collections import deque
from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Bools, Complexes, Floats
from lumispell.decoding.hops import Hop
from lumispell.decoding.spatial.covariances import whitener
from lumispell.decoding.spatial.harmonics import Demodulator, Harmonics

_MEMORY_FRAMES = 96
"""12 s: the longest window, and twice as much from before it."""
_POOLED_FRAMES = 6
"""The weight of all the lines' mean covariance in each one's, for when frames are still few."""
_TOLERATED_EXCESS = 2.0
"""A frame with more than this times the median power is an artefact, and loses weight."""
_OVERLAP = 1.3
"""Frames overlap by half, so a sum of n has about this times n the power of one."""
_ALPHA_WEIGHT = 0.5
"""Of a line in the alpha band, against 1 for any other."""


class HarmonicPower:
    """Keeps the latest frames, from between questions too, and scores a target on them."""

    def __init__(self, frequencies: Sequence[float], rate: float) -> None:
        self._lines = Harmonics(frequencies, rate)
        self._demodulator = Demodulator(self._lines.hertz)
        self._frames: deque[Complexes] = deque(maxlen=_MEMORY_FRAMES)
        self._line_weights = np.where(self._lines.in_alpha, _ALPHA_WEIGHT, 1.0)

    def add(self, hop: Hop) -> None:
        frame = self._demodulator.frame(hop)
        if frame is not None and np.isfinite(frame).any():
            self._frames.append(frame)

    def score(self, target: int, count: int, live: Bools) -> float:
        """Standard deviations by which the target stands out in the last `count` frames.

        Each harmonic's whitened power is made normal by its cube root (Wilson and Hilferty 1931),
        and the harmonics are summed.
        """
        frames = np.array(self._frames)[..., live]
        sizes = np.abs(frames).sum(axis=1)
        whole = ((sizes > 0) & (sizes < 1e100)).all(axis=1)
        count = int(whole[-count:].sum())
        if not count:
            return 0.0
        frames = frames[whole]
        powers = frames.real**2 + frames.imag**2
        loudness = (powers / _median(powers)).mean(axis=(1, 2))
        weights = np.minimum(1, _TOLERATED_EXCESS * _median(loudness) / loudness)
        weighted = (frames * weights[:, None, None]).transpose(1, 0, 2)
        own = self._lines.owners == target
        background = _pooled(weighted.mT @ weighted.conj() / weights.sum(), len(frames))[own]
        channels = frames.shape[2]
        total = weighted[own, -count:].sum(axis=1)
        whitened = whitener(background, np.ones(channels, bool)) @ total[..., None]
        power = (np.abs(whitened) ** 2).mean(axis=(1, 2)) / (_OVERLAP * weights[-count:].sum())
        normal = 3 * np.sqrt(channels) * (np.cbrt(power) - 1 + 1 / (9 * channels))
        return float(self._line_weights[own] @ normal / np.sqrt(len(normal)))


def _median(values: Floats) -> Floats:
    """Along the first axis. `np.median` would import the masked arrays into the daemon."""
    return np.asarray(np.partition(values, len(values) // 2, axis=0)[len(values) // 2])


def _pooled(covariances: Complexes, frames: int) -> Complexes:
    """Each line's covariance drawn towards the mean shape of all, whatever a channel's scale."""
    powers = np.einsum("lcc->lc", covariances).real
    sizes = (powers / powers.mean(axis=0)).mean(axis=1)[:, None, None]
    shared = (covariances / sizes).mean(axis=0) * sizes
    return np.asarray((frames * covariances + _POOLED_FRAMES * shared) / (frames + _POOLED_FRAMES))
