"""One pass over the epochs, keeping each condition's mean spectrum and little else."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.lab.analysis.cleaning import Cleaner
from lumispell.lab.analysis.epochs import Epoch, EpochPlan
from lumispell.lab.analysis.spectra import PADDING, frequencies_of, power_density
from lumispell.storage.recordings.resampling import interpolated

ALL = ""
"""In place of a stage: every epoch of the condition."""


class MeanSpectrum:
    """The running mean of the power of one condition's epochs, by channel."""

    def __init__(self, channels: int, bins: int) -> None:
        self.epochs = 0
        self._sums = np.zeros((channels, bins))
        self._counts = np.zeros((channels, 1))

    def add(self, power: Floats, usable: Floats) -> None:
        self.epochs += 1
        self._sums += power * usable[:, None]
        self._counts += usable[:, None]

    @property
    def power(self) -> Floats:
        """µV²/Hz, (channels, frequencies). NaN for a channel that was never usable."""
        return self._sums / np.where(self._counts, self._counts, np.nan)


@dataclass(frozen=True, eq=False)
class ConditionSpectra:
    """The mean spectra of every condition, and the power in each epoch."""

    hertz: Floats
    seconds: float
    """Of each epoch, by the measured clock."""
    spectra: dict[tuple[str, str], MeanSpectrum]
    """By label and stage."""
    epochs: list[Epoch]
    """Those that were usable on all of the chosen electrodes."""
    probes: list[float]
    power: Floats
    """µV²/Hz at each of the probe frequencies, (epochs, chosen electrodes, probes)."""


def gather(
    cleaner: Cleaner,
    plan: EpochPlan,
    chosen: list[int],
    probes: list[float],
    progress: Callable[[float], None],
) -> ConditionSpectra:
    count = max(4, round(plan.seconds * cleaner.source.rate))
    hertz = frequencies_of(PADDING * count, cleaner.rate)
    places = np.array(probes) / hertz[1]
    hertz = hertz[hertz <= cleaner.top]
    spectra: dict[tuple[str, str], MeanSpectrum] = {}
    kept: list[Epoch] = []
    probed = np.zeros((len(plan.epochs), len(chosen), len(probes)))
    for number, epoch in enumerate(plan.epochs):
        progress(number / len(plan.epochs))
        eeg, usable = cleaner.read(epoch.onset, count)
        if not usable[chosen].all():
            continue
        power = power_density(eeg, cleaner.rate)
        # A padded spectrum is smooth enough to be read exactly between its bins.
        probed[len(kept)] = [interpolated(row, places) for row in power[chosen]]
        kept.append(epoch)
        for key in {(epoch.label, ALL), (epoch.label, epoch.stage)}:
            if key not in spectra:
                spectra[key] = MeanSpectrum(len(eeg), len(hertz))
            spectra[key].add(power[:, : len(hertz)], usable.astype(np.float64))
    probed = np.maximum(probed[: len(kept)], 0)
    return ConditionSpectra(
        hertz, count / cleaner.rate, dict(sorted(spectra.items())), kept, probes, probed
    )
