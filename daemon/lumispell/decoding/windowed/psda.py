"""Power spectral density analysis, as in Akce, Norton and Bretl 2015."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Floats

_DERIVATIONS = (
    ("o1", "o2", "po7", "po8"),
    ("o1", "o2"),
    ("o1", "o2", "po3", "po4"),
    ("po7", "po8"),
)
"""The neighbours of Oz in each of the published four."""
_PADDED_SECONDS = 4.0
"""As published."""
_PEAK_HERTZ = 0.2
"""Either side of a target, as published."""
_BELOW_HERTZ, _ABOVE_HERTZ = 0.42, 0.5
"""Around the published targets, 6.67 to 12 Hz, these give the published 6.25 to 12.5 Hz."""


def derivations(channels: Sequence[str]) -> Floats:
    """(derivations, channels): n Oz minus the sum of n neighbours, for the published four.

    A montage without their electrodes uses those that it can form, or else each channel alone.
    """
    names = [name.strip().casefold() for name in channels]
    rows = [
        [len(around) if name == "oz" else -(name in around) for name in names]
        for around in _DERIVATIONS
        if {"oz", *around} <= set(names)
    ]
    return np.array(rows, dtype=np.float64) if rows else np.eye(len(names))


def signal_to_noise(
    eeg: Floats, rate: float, frequencies: Sequence[float], derived: Floats
) -> Floats:
    """Each target's power over that of the rest of the band; the median of the derivations.

    The median of four is the mean of the middle two. A derivation is left out if a channel that
    it needs is all zeros.
    """
    intact = ~(derived[:, ~eeg.any(axis=1)]).any(axis=1)
    if not intact.any():
        return np.zeros(len(frequencies))
    size = max(eeg.shape[1], round(_PADDED_SECONDS * rate))
    hertz = np.fft.rfftfreq(size, 1 / rate)
    band = (hertz >= min(frequencies) - _BELOW_HERTZ) & (hertz <= max(frequencies) + _ABOVE_HERTZ)
    power = np.abs(np.fft.rfft(derived[intact] @ eeg, size)[:, band]) ** 2
    peaks = np.abs(np.subtract.outer(hertz[band], frequencies)) <= _PEAK_HERTZ
    signal, noise = (power @ (bins / bins.sum(axis=0)) for bins in (peaks, ~peaks))
    ratios = np.sort(signal / np.maximum(noise, 1e-300), axis=0)
    return np.asarray((ratios[(len(ratios) - 1) // 2] + ratios[len(ratios) // 2]) / 2)
