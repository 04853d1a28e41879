"""Canonical correlation between EEG and the sinusoids of a flicker."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Floats


def orthonormal(signals: Floats) -> Floats:
    """Orthonormal rows that span the centred rows of (..., rows, samples).

    Rows that add nothing, such as a flat or a repeated channel, come out as zeros.
    """
    centred = signals - signals.mean(axis=-1, keepdims=True)
    centred /= np.maximum(np.linalg.norm(centred, axis=-1, keepdims=True), 1e-150)
    powers, axes = np.linalg.eigh(centred @ centred.mT)
    scales = (powers > 1e-9) / np.sqrt(np.maximum(powers, 1e-9))
    return np.asarray((axes * scales[..., None, :]).mT @ centred)


def references(frequencies: Sequence[float], harmonics: int, rate: float, count: int) -> Floats:
    """Orthonormal sines and cosines, (frequencies, 2 * harmonics, count), below half the rate."""
    hertz = np.outer(frequencies, np.arange(1, harmonics + 1))[..., None]
    phases = 2 * np.pi * hertz * np.arange(count) / rate * (hertz < rate / 2)
    return orthonormal(np.concatenate([np.sin(phases), np.cos(phases)], axis=1))


def largest_correlation(first: Floats, second: Floats) -> Floats:
    """The top singular value of first · secondᵀ, for orthonormal (..., rows, samples)."""
    cross = first @ second.mT
    return np.asarray(np.sqrt(np.linalg.eigvalsh(cross.mT @ cross)[..., -1].clip(0, 1)))


def canonical_correlations(
    eeg: Floats, rate: float, frequencies: Sequence[float], harmonics: int = 2
) -> Floats:
    """For each frequency, the largest correlation with (channels, samples) (Lin et al. 2006)."""
    waves = references(frequencies, harmonics, rate, eeg.shape[1])
    return largest_correlation(orthonormal(eeg), waves)
