"""Light on against light off, at each frequency and its harmonics, by stage and by block."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.lab.analysis.bootstrap import FEWEST_EPOCHS, interval, resampled_means
from lumispell.lab.analysis.epochs import EpochPlan
from lumispell.lab.analysis.mean_spectra import ConditionSpectra
from lumispell.lab.analysis.spectra import HARMONICS, amplitude_of
from lumispell.storage.recordings.tables.stages import lightest_first

_MOST_BLOCKS = 24
_MAIN_LOBE_BINS = 2
"""Half the width of the Hann window's main lobe."""


@dataclass(frozen=True)
class LightResponse:
    """The difference that a light makes at one of its harmonics.

    Densities are in µV/√Hz and amplitudes in µV. `low` and `high` bound 95% intervals.
    """

    frequency: float
    harmonic: int
    stage: str
    block: str
    on_epochs: int
    off_epochs: int
    on: float
    off: float
    difference: float
    low: float
    high: float
    amplitude: float
    amplitude_low: float
    amplitude_high: float

    @property
    def found(self) -> bool:
        return self.low > 0

    @property
    def overall(self) -> bool:
        return not (self.stage or self.block)


def responses(
    plan: EpochPlan, gathered: ConditionSpectra, read_at: Mapping[tuple[str, int], float]
) -> list[LightResponse]:
    """`read_at` has the true frequency for each label and harmonic that can be measured."""
    labels = np.array([epoch.label for epoch in gathered.epochs], str)
    stages = np.array([epoch.stage for epoch in gathered.epochs], str)
    blocks = np.array([epoch.block for epoch in gathered.epochs], str)
    found = []
    for (label, harmonic), hertz in read_at.items():
        power = gathered.power[:, :, gathered.probes.index(hertz)]
        off = np.isin(labels, _off_labels(plan, label, hertz))
        for stage, block, on_group, off_group in _groups(labels == label, off, stages, blocks):
            figures = compare(power[on_group], power[off_group], gathered.seconds)
            counts = int(on_group.sum()), int(off_group.sum())
            found.append(
                LightResponse(plan.frequencies[label], harmonic, stage, block, *counts, *figures)
            )
    return found


def _off_labels(plan: EpochPlan, label: str, hertz: float) -> list[str]:
    """With no rest: the other lights' trials, but none that has a harmonic of its own here."""
    if plan.off is not None:
        return [plan.off]
    others = {other: f for other, f in plan.frequencies.items() if other != label}
    reach = _MAIN_LOBE_BINS / plan.seconds
    return [
        other for other, f in others.items() if all(abs(n * f - hertz) > reach for n in HARMONICS)
    ]


def _groups(
    on: Bools, off: Bools, stages: np.ndarray, blocks: np.ndarray
) -> Iterator[tuple[str, str, Bools, Bools]]:
    if not on.any():
        return
    yield "", "", on, off
    for stage in lightest_first(stages[on].tolist()):
        yield stage, "", on & (stages == stage), off & (stages == stage)
    names = [name for name in dict.fromkeys(blocks[on].tolist()) if name]
    for block in names if 1 < len(names) <= _MOST_BLOCKS else ():
        own = off & (blocks == block)
        yield "", block, on & (blocks == block), own if own.sum() >= FEWEST_EPOCHS else off


def compare(on: Floats, off: Floats, seconds: float) -> tuple[float, ...]:
    """From the power in each epoch, (epochs, electrodes), the figures of a Response."""
    random = np.random.default_rng(0)
    # Row 0 is the estimate, and the other rows are its bootstrap draws.
    on, off = (
        np.vstack([power.sum(axis=0) / (len(power) or np.nan), resampled_means(power, random)])
        for power in (on, off)
    )
    on_density, off_density = np.sqrt(on).mean(axis=1), np.sqrt(off).mean(axis=1)
    difference = on_density - off_density
    amplitude = amplitude_of((on - off).mean(axis=1), seconds)
    return (
        float(on_density[0]),
        float(off_density[0]),
        float(difference[0]),
        *interval(difference[1:]),
        float(amplitude[0]),
        *interval(amplitude[1:]),
    )
