"""Causal band-pass filters that stream, in numpy alone."""

from itertools import pairwise

import numpy as np

from lumispell.core.arrays import Bools, Complexes, Floats

MAINS = (50.0, 60.0)
"""Hertz. Both are removed, so that nobody has to say which their country has."""

_BLOCK = 64
"""Samples filtered by one matrix product: small enough for the matrix to stay in cache."""
_NOTCH_WIDTH_HERTZ = 3.0
"""Covers the drift of the mains and the error of the sample clock."""
_HIGHEST_SHARE_OF_RATE = 0.45
"""Keeps the band's edge clear of half the rate."""


def butterworth(low: float, high: float, rate: float, order: int) -> tuple[Complexes, Complexes]:
    """Zeros and poles, each (2 * order,), of a band-pass by the bilinear transform."""
    bottom, top = np.tan(np.pi * np.array([low, high]) / rate)
    prototype = np.exp(1j * np.pi * (2 * np.arange(order) + order + 1) / (2 * order))
    middle = prototype * (top - bottom) / 2
    spread = np.sqrt(middle**2 - bottom * top)
    analogue = np.concatenate([middle + spread, middle - spread])
    return np.repeat([1 + 0j, -1 + 0j], order), (1 + analogue) / (1 - analogue)


class BandPass:
    """A Butterworth band-pass, with notches at both mains frequencies.

    The output does not depend on how the stream is cut up. A sample that is not finite comes out
    as NaN, and its channel then starts afresh, without the ringing that its offset would cause.
    """

    def __init__(self, channels: int, rate: float, low: float, high: float, order: int = 4) -> None:
        high = min(high, _HIGHEST_SHARE_OF_RATE * rate)
        zeros, poles = butterworth(low, high, rate, order)
        middle = np.exp(2j * np.pi * np.sqrt(low * high) / rate)
        gain = abs(np.prod(middle - poles) / np.prod(middle - zeros))
        notches = np.exp(
            2j * np.pi * np.array([hertz for hertz in MAINS if hertz < rate / 2]) / rate
        )
        notches = np.concatenate([notches, notches.conj()])
        radius = np.exp(-np.pi * _NOTCH_WIDTH_HERTZ / rate)
        zeros, poles = np.concatenate([zeros, notches]), np.concatenate([poles, radius * notches])
        gain *= radius ** (len(notches) / 2)

        # As a sum of one-pole filters, a whole block is a few matrix products.
        apart = poles[:, None] - poles + np.eye(len(poles))
        residues = gain * np.prod((poles[:, None] - zeros) / apart, axis=1)
        self._powers = poles[:, None] ** np.arange(_BLOCK + 1)
        self._from_state = residues[:, None] * self._powers[:, :-1]
        impulse = np.concatenate([[gain], self._from_state.sum(axis=0).real])
        self._from_input = np.triu(impulse[np.arange(_BLOCK) - np.arange(_BLOCK)[:, None]])
        self._state = np.zeros((channels, len(poles)), complex)
        self._offsets = np.full(channels, np.nan)

    def restart(self) -> None:
        """Forget the past, as at a break in the stream."""
        self._offsets[:] = np.nan

    def apply(self, eeg: Floats) -> Floats:
        """The next (channels, samples) of the stream, filtered."""
        count = eeg.shape[1]
        # The usual case, a few whole samples, is worth sparing the search for gaps.
        if 0 < count <= _BLOCK and np.isfinite(levelled := eeg - self._offsets[:, None]).all():
            return self._advance(levelled)
        finite = np.isfinite(eeg)
        changes = np.flatnonzero((finite[:, 1:] != finite[:, :-1]).any(axis=0)) + 1
        filtered = np.empty(eeg.shape)
        for first, end in pairwise(sorted({*range(0, count, _BLOCK), *changes.tolist(), count})):
            present = finite[:, first]
            returned = present & np.isnan(self._offsets)
            self._state[returned] = 0
            self._offsets[returned] = eeg[returned, first]
            self._offsets[~present] = np.nan
            filtered[:, first:end] = self._advance(eeg[:, first:end] - self._offsets[:, None])
        return filtered

    def _advance(self, block: Floats) -> Floats:
        count = block.shape[1]
        output: Floats = block @ self._from_input[:count, :count]
        output += (self._state @ self._from_state[:, :count]).real
        self._state = (
            self._state * self._powers[:, count] + block @ self._powers[:, count - 1 :: -1].T
        )
        return output


def bridged(eeg: Floats, finite: Bools) -> Floats:
    """With gaps interpolated, so that they do not pass for noise."""
    places = np.arange(eeg.shape[1])
    return np.array(
        [
            np.interp(places, places[kept], row[kept]) if kept.any() else np.zeros(len(row))
            for row, kept in zip(eeg, finite, strict=True)
        ]
    )
