"""Finds the channels that are unfit in a frame, and how far the frame can be trusted."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Complexes, Floats

_LEVEL_FRAMES = 12
"""The noise level is the median of these 1.5 s, which a blink does not move."""
_TOLERATED_EXCESS = 1.2
"""The factor by which ordinary frames exceed that level; a judgement."""
_CHANNEL_SMOOTHING = 0.3
"""The share of a frame in a channel's oddness: it takes about three frames to drop or return."""
_CHANNEL_LIMIT = np.log(20.0)
"""The log of a ratio of powers that good electrodes on one head stay within; a judgement."""


@dataclass(frozen=True, slots=True, eq=False)
class SpectralFrame:
    """A quarter second's Fourier coefficients, with the trust that they deserve."""

    values: Complexes
    """(lines, channels), in units of the present noise level, and multiplied by `weight`."""
    weight: float
    """1 for ordinary EEG, towards 0 for an artefact, and 0 for a gap."""
    live: Bools
    """The channels that `values` holds. The others are zeros."""
    onset: float
    """Seconds from the question's start to the frame's."""


class ArtefactRejector:
    """Drops unfit channels and down-weights loud frames, by this project's own method."""

    def __init__(self, channels: int) -> None:
        self._powers: deque[float] = deque(maxlen=_LEVEL_FRAMES)
        self._level = 1.0
        self._oddness = np.zeros(channels)

    def live_channels(self, coefficients: Complexes, usual: Floats) -> Bools:
        """Drops channels that are missing, flat, or far louder or quieter than the others.

        `usual` is the expected power, (lines, channels), up to a common factor.
        """
        powers = (np.abs(coefficients) ** 2 / usual).sum(axis=0) / len(usual)
        present: Bools = (powers > 0) & (powers < np.inf)
        values = powers[present].tolist()
        if not values:
            return present
        if len(values) % 2 == 0:
            # The recent level settles which half is the odd one.
            values.append(self._level)
        ratios = np.where(present, powers / sorted(values)[len(values) // 2], 1.0)
        odd = np.log(ratios).clip(-3 * _CHANNEL_LIMIT, 3 * _CHANNEL_LIMIT)
        self._oddness += _CHANNEL_SMOOTHING * (odd - self._oddness)
        return np.asarray(present & (np.abs(self._oddness) < _CHANNEL_LIMIT))

    def weigh(
        self, values: Complexes, live: Bools, precision: Callable[[Bools], Complexes], onset: float
    ) -> SpectralFrame:
        """Weights the frame by the inverse of its whitened power, where that is above the median.

        `precision` gives the inverse background of the live channels, (lines, channels, channels).
        """
        values = np.where(live, values, 0)
        whitened = np.vdot(values, precision(live) @ values[..., None]).real if live.any() else 0
        if not 0 < whitened < np.inf:
            return SpectralFrame(np.zeros_like(values), 0.0, np.ones_like(live), onset)
        power = float(whitened) / (len(values) * np.count_nonzero(live))
        self._powers.append(power)
        self._level = sorted(self._powers)[len(self._powers) // 2]
        weight = min(1.0, _TOLERATED_EXCESS * self._level / power)
        return SpectralFrame(values * (weight / self._level**0.5), weight, live, onset)
