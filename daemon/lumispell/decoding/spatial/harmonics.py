"""Turns hops into frames: each channel's Fourier coefficient at each spectral line.

A frame is two hops under a Hann taper. Frames overlap by half, so their sum over any stretch is
that stretch's coefficient. Nothing is remembered beyond one hop, so a splice or a gap cannot ring.
"""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Complexes, Floats
from lumispell.decoding.filters import MAINS
from lumispell.decoding.frequencies import ALPHA_HERTZ, HARMONICS
from lumispell.decoding.hops import Hop

_MAINS_MARGIN_HERTZ = 2.5
"""A frame's blindness to mains also takes a line that is nearer than this."""
_HIGHEST_HERTZ = 85.0
"""Above this there is more muscle than response; a judgement."""
_HIGHEST_SHARE_OF_RATE = 0.46
"""Keeps a line clear of its own alias."""
_RETUNING = 1e-3
"""The share by which the measured rate may move before the kernel is worked out again."""


class Harmonics:
    """The harmonics of each target that can be measured, target by target."""

    def __init__(self, frequencies: Sequence[float], rate: float) -> None:
        highest = min(_HIGHEST_HERTZ, _HIGHEST_SHARE_OF_RATE * rate)
        kept = [
            (target, harmonic * hertz)
            for target, hertz in enumerate(frequencies)
            for harmonic in HARMONICS
            if harmonic == 1 or (harmonic * hertz <= highest and _clear_of_mains(harmonic * hertz))
        ]
        self.owners = np.array([target for target, _ in kept])
        self.hertz = np.array([hertz for _, hertz in kept], dtype=np.float64)
        self.membership = (np.arange(len(frequencies))[:, None] == self.owners).astype(np.float64)
        """(targets, lines)."""
        self.in_alpha = (ALPHA_HERTZ[0] <= self.hertz) & (self.hertz <= ALPHA_HERTZ[1])


class Demodulator:
    """Gives each channel's Fourier coefficients at fixed frequencies, hop by hop."""

    def __init__(self, hertz: Floats) -> None:
        self._hertz = hertz
        self._rate = 0.0
        self._kernel = np.zeros((0, 0))
        self._last = np.zeros((0, 0))
        self._seconds = 0.0

    def frame(self, hop: Hop) -> Complexes | None:
        """(lines, channels), or None if there is no hop just before this one."""
        last, self._last = self._last, hop.eeg
        size = hop.eeg.shape[1]
        self._seconds += size / hop.rate
        if not hop.joined:
            return None
        if abs(hop.rate - self._rate) > _RETUNING * hop.rate or len(self._kernel) != 2 * size - 1:
            self._rate = hop.rate
            self._kernel = _kernel(self._hertz, hop.rate, 2 * size - 1).view(np.float64)
        both = np.concatenate([last, hop.eeg], axis=1)
        # Differencing removes the offset exactly, and flattens the spectrum.
        coefficients = ((both[:, 1:] - both[:, :-1]) @ self._kernel).view(np.complex128)
        return np.asarray((coefficients * np.exp(-2j * np.pi * self._seconds * self._hertz)).T)


def _clear_of_mains(hertz: float) -> bool:
    return all(abs(hertz - mains) > _MAINS_MARGIN_HERTZ for mains in MAINS)


def _kernel(hertz: Floats, rate: float, count: int) -> Complexes:
    """Tapered phasors, (count, lines), made blind to mains and to a steady drift."""
    seconds = np.arange(count) / rate
    taper = np.hanning(count + 2)[1:-1, None]
    turns = 2 * np.pi * np.outer(seconds, [mains for mains in MAINS if mains != rate / 2])
    unwanted = np.column_stack([np.ones(count), np.sin(turns), np.cos(turns)])
    phasors = np.exp(-2j * np.pi * np.outer(seconds, hertz))
    root = np.sqrt(taper)
    phasors -= unwanted @ np.linalg.lstsq(root * unwanted, root * phasors, rcond=1e-6)[0]
    return np.ascontiguousarray(taper * phasors)
