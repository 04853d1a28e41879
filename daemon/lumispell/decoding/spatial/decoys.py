"""Measures how far the EEG is from calm, at frequencies where the leading light puts nothing.

A burst of alpha or beta can look like a response for a second or two, and the background that was
learnt with open eyes does not expect it. But bursts also fall beside a light's harmonics and on
the other lights', and a response does not. So the loudest of those decoys shows what this EEG can
do with no light, and the odds against "none" are cut by as much. The method is this project's own.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Complexes, Floats
from lumispell.decoding.hops import HOP_SECONDS
from lumispell.decoding.spatial.harmonics import Harmonics

_OFFSETS = np.linspace(-1.5, 1.5, 7)
"""Hertz from each line. A frame passes no more, and the longest burst resolves no finer."""
_BURST_FRAMES = np.array([4, 8, 16])
"""Half a second to two seconds, which is how long the bursts last that pass for a response."""
_CLEARANCE_HERTZ = 0.3
"""Anything nearer to one of a light's harmonics is that light's own."""

_LEAST_DISCOUNT = -1.0
"""Nats. Very calm EEG earns a little credit."""
_ALPHA_PEAK_HERTZ = 8.5
"""From here up lies the peak of waking alpha, so the discount for alpha counts twice."""
_LATE_SECONDS, _LATE_DISCOUNTS = (5.0, 9.0), (0.0, 2.5)
"""Nats more once a question has outlasted a calibration's trials. The longer the silence, the
likelier it is that nobody is looking, while a real look makes this up in about half a second."""


@dataclass(frozen=True, slots=True)
class DecoyDiscount:
    """What loud decoys cost. The `bedside` benchmark tries other values on people left out."""

    calm: float = 4.2
    """Nats that the loudest decoy averages in EEG that is as the background expects."""
    slope: float = 16.0
    """Nats for each factor of e above that."""
    alpha: float = 2.0
    """Nats more for a light in the alpha band, where a rhythm can keep time for seconds."""

    def nats(self, loudness: Floats, alpha_risk: Floats, seconds: Floats | float) -> Floats:
        """It grows as a logarithm, so a response that lasts always wins."""
        unrest = self.slope * np.log((1 + loudness) / (1 + self.calm))
        late = np.interp(seconds, _LATE_SECONDS, _LATE_DISCOUNTS)
        return np.asarray(np.maximum(unrest, _LEAST_DISCOUNT) + self.alpha * alpha_risk + late)


DISCOUNT = DecoyDiscount()


class Decoys:
    """Follows one question, and gives the nats to take off each target's evidence."""

    def __init__(self, lines: Harmonics, horizon: int) -> None:
        """`horizon` is how many frames are remembered."""
        distances = np.abs((lines.hertz[:, None] + _OFFSETS)[..., None] - lines.hertz)
        near = (distances <= _CLEARANCE_HERTZ).reshape(-1, len(lines.hertz))
        self._clear = lines.membership @ near.T == 0
        ages = np.arange(_BURST_FRAMES[-1])[::-1]
        self._inside = (ages < _BURST_FRAMES[:, None]).astype(np.float64)
        shifts = np.exp(2j * np.pi * np.outer(_OFFSETS, ages) * HOP_SECONDS)
        self._kernel = (self._inside[:, None] * shifts).reshape(-1, len(ages))
        first = lines.membership.argmax(axis=1)
        self.alpha_risk = lines.in_alpha[first] * (1.0 + (lines.hertz[first] >= _ALPHA_PEAK_HERTZ))
        """0, 1 or 2 for each target, by its first harmonic."""
        self._loudest: deque[Floats] = deque(maxlen=horizon)

    def restart(self) -> None:
        """Begin a new question."""
        self._loudest.clear()

    def add(self, values: Complexes, weights: Floats, whitening: Complexes) -> None:
        """Score the bursts that end with the last of the question's (lines, frames, channels).

        A burst's score is the generalised log-likelihood ratio C (q - 1 - log q), where q is its
        mean power over C whitened channels.
        """
        count = min(len(weights), _BURST_FRAMES[-1])
        sums = self._kernel[:, -count:] @ values[:, -count:] @ whitening.mT
        channels = sums.shape[2]
        powers = (sums.real**2 + sums.imag**2).sum(axis=2) / channels
        totals = np.maximum(self._inside[:, -count:] @ weights[-count:], 0.5)
        excess = (powers.reshape(len(sums), len(totals), -1) / totals[:, None]).max(axis=1)
        loudest = np.maximum((self._clear * excess.ravel()).max(axis=1), 1)
        self._loudest.append(channels * (loudest - 1 - np.log(loudest)))

    def loudness(self) -> Floats:
        """The mean score of each target's loudest decoy, in nats."""
        if not self._loudest:
            return np.full(len(self._clear), DISCOUNT.calm)
        return np.asarray(np.mean(self._loudest, axis=0))

    def discounts(self, seconds: float) -> Floats:
        """Nats, (targets,), this far into the question."""
        return DISCOUNT.nats(self.loudness(), self.alpha_risk, seconds)
