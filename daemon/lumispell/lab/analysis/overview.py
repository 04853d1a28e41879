"""The spectrogram of a whole recording, and the mains frequency that it shows."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.lab.analysis.cleaning import MOST_SPOILT, bridged
from lumispell.lab.analysis.spectra import detrended, frequencies_of, power_density
from lumispell.storage.recordings.source import Source

_MOST_COLUMNS = 900
"""About one for each pixel of the plot."""
_MAINS = (50.0, 60.0)
_MAINS_PROMINENCE = 3.0
"""Times the power beside the line. A judgement: noise seldom reaches it."""


@dataclass(frozen=True, eq=False)
class Overview:
    """The spectrogram of a whole recording, and its mains frequency."""

    hertz: Floats
    seconds: float
    """How much of the recording the columns cover."""
    power: Floats
    """µV²/Hz, unfiltered, (frequencies, columns). NaN where samples were lost."""
    mains: float | None


def overview(
    source: Source, rate: float, chosen: list[int], top: float, progress: Callable[[float], None]
) -> Overview:
    count = min(source.length, round(np.clip(source.seconds / 600, 2, 10) * source.rate))
    windows = source.length // count
    per_column = -(-windows // _MOST_COLUMNS)
    hertz = frequencies_of(count, rate)
    hertz = hertz[hertz <= max(top, _MAINS[1] + 5)]
    sums = np.zeros((len(hertz), -(-windows // per_column)))
    counts = np.zeros(sums.shape[1])
    for window in range(windows):
        eeg = source.read(window * count, (window + 1) * count)[chosen]
        if np.isnan(eeg).mean() <= MOST_SPOILT:
            power = power_density(detrended(bridged(eeg)), rate, padding=1)
            sums[:, window // per_column] += power[:, : len(hertz)].mean(axis=0)
            counts[window // per_column] += 1
        progress(window / windows)
    power = sums / np.where(counts, counts, np.nan)
    mains = _mains(hertz, np.median(power[:, counts > 0], axis=1)) if counts.any() else None
    seconds = sums.shape[1] * per_column * count / source.rate
    return Overview(hertz[hertz <= top], seconds, power[hertz <= top], mains)


def _mains(hertz: Floats, power: Floats) -> float | None:
    """By the median over time, so that a stimulus's harmonic is not taken for it."""
    found, highest = None, _MAINS_PROMINENCE
    for mains in _MAINS:
        distance = np.abs(hertz - mains)
        line, flanks = power[distance <= 0.5], power[(distance > 1.5) & (distance < 5)]
        if len(line) and len(flanks) and line.max() > highest * np.median(flanks) > 0:
            found, highest = mains, float(line.max() / np.median(flanks))
    return found
