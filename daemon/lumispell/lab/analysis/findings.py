"""Everything that `study analyse` finds in one recording."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError, suggest
from lumispell.core.signals import Annotation
from lumispell.lab.analysis.cautions import cautions
from lumispell.lab.analysis.cleaning import Cleaner
from lumispell.lab.analysis.epochs import REST, EpochPlan, plan_epochs
from lumispell.lab.analysis.evoked import Evoked, evoked_responses
from lumispell.lab.analysis.mean_spectra import ALL, ConditionSpectra, gather
from lumispell.lab.analysis.overview import Overview, overview
from lumispell.lab.analysis.responses import LightResponse, responses
from lumispell.lab.analysis.selection_scores import SelectionScore, offline_scores, online_scores
from lumispell.lab.analysis.sites import site_of
from lumispell.lab.analysis.spectra import (
    HARMONICS,
    NOTCH_REACH_HERTZ,
    USUAL_TOP_HERTZ,
    alpha_frequency,
    snr_decibels,
)
from lumispell.storage.recordings.sidecar import Clocks
from lumispell.storage.recordings.source import Source
from lumispell.storage.recordings.survey import Survey, survey
from lumispell.storage.recordings.tables.stages import stages_among

_OCCIPITAL = ("o1", "oz", "o2")
_LOWEST_RATE = 40
"""Hertz. A lower rate cannot show the alpha band with its flanks."""


@dataclass(frozen=True)
class AnalysisOptions:
    """What the user may choose about an analysis."""

    stages: Sequence[Annotation] | None = None
    electrodes: tuple[str, ...] = ()
    epoch_seconds: float | None = None


@dataclass(frozen=True, eq=False)
class Findings:
    """Everything that the analysis of one recording found."""

    cleaner: Cleaner
    survey: Survey
    chosen: list[int]
    """The electrodes that are averaged."""
    stages: Sequence[Annotation]
    plan: EpochPlan
    overview: Overview
    gathered: ConditionSpectra
    responses: list[LightResponse]
    snr: dict[float, Floats]
    """Decibels on every channel, by stimulus frequency."""
    alpha: float | None
    evoked: list[Evoked]
    online: list[SelectionScore]
    offline: list[SelectionScore]
    warnings: list[str]

    @property
    def source(self) -> Source:
        return self.cleaner.source

    @property
    def electrodes(self) -> list[str]:
        return [self.source.channels[index] for index in self.chosen]

    @property
    def mean_snr(self) -> Floats:
        return np.asarray(np.mean(list(self.snr.values()), axis=0))

    def density(self, label: str, stage: str = ALL) -> Floats:
        """µV/√Hz at `gathered.hertz`, as the mean of the chosen electrodes."""
        power = self.gathered.spectra[label, stage].power[self.chosen]
        return np.asarray(np.sqrt(power).mean(axis=0))


def analyse(
    source: Source,
    clocks: Clocks,
    choices: AnalysisOptions,
    progress: Callable[[float], None] = lambda share: None,
) -> Findings:
    if source.seconds < 1 or source.rate < _LOWEST_RATE:
        raise InputError(f"analysis needs at least 1 s of EEG at {_LOWEST_RATE} Hz; give more")
    stages = stages_among(source.annotations) if choices.stages is None else choices.stages
    plan = plan_epochs(source.annotations, stages, source.seconds, choices.epoch_seconds)
    faults = survey(source, lambda share: progress(0.1 * share))
    chosen = _choose_electrodes(source.channels, faults, choices.electrodes)
    highest = HARMONICS[-1] * max(plan.frequencies.values(), default=0)
    top = min(max(USUAL_TOP_HERTZ, highest + 3), 0.48 * clocks.rate)
    whole = overview(source, clocks.rate, chosen, top, lambda share: progress(0.1 + 0.2 * share))
    cleaner = Cleaner(source, clocks.rate, top, whole.mains)
    read_at = _measurable(plan, clocks, cleaner)
    probes = sorted(set(read_at.values()))
    gathered = gather(cleaner, plan, chosen, probes, lambda share: progress(0.3 + 0.6 * share))
    found = responses(plan, gathered, read_at)
    sound = ~(faults.railed | faults.flat)
    return Findings(
        cleaner,
        faults,
        chosen,
        stages,
        plan,
        whole,
        gathered,
        found,
        {f: np.where(sound, snr, np.nan) for f, snr in _snr(plan, gathered, read_at).items()},
        _alpha(plan, gathered, chosen),
        evoked_responses(cleaner, chosen),
        online_scores(source.annotations),
        offline_scores(cleaner, np.flatnonzero(sound).tolist() or chosen),
        cautions(source, clocks, faults, plan, gathered, stages, found),
    )


def _choose_electrodes(channels: Sequence[str], faults: Survey, asked: Sequence[str]) -> list[int]:
    """Those asked for; or else the sound ones of O1, Oz and O2; or else all that are sound."""
    names, sites = [name.lower() for name in channels], [site_of(name) for name in channels]
    chosen = []
    for name in filter(None, asked):
        known = names if name.lower() in names else sites
        if name.lower() not in known:
            raise InputError(f"the recording has no electrode '{name}'; {suggest(name, names)}")
        chosen.append(known.index(name.lower()))
    sound = np.flatnonzero(~(faults.railed | faults.flat)).tolist()
    chosen = chosen or [index for index in sound if sites[index] in _OCCIPITAL] or sound
    if not chosen:
        raise InputError("every channel is railed or flat; check the electrodes and the reference")
    return chosen


def _measurable(plan: EpochPlan, clocks: Clocks, cleaner: Cleaner) -> dict[tuple[str, int], float]:
    """The true frequency of each harmonic that the filter lets through."""
    every = {
        (label, harmonic): harmonic * clocks.frequencies.get(frequency, frequency)
        for label, frequency in plan.frequencies.items()
        for harmonic in HARMONICS
    }
    return {
        key: hertz
        for key, hertz in every.items()
        if hertz <= cleaner.top and abs(hertz - (cleaner.mains or -1)) >= NOTCH_REACH_HERTZ
    }


def _snr(
    plan: EpochPlan, gathered: ConditionSpectra, read_at: dict[tuple[str, int], float]
) -> dict[float, Floats]:
    snr = {}
    for label, frequency in plan.frequencies.items():
        harmonics = np.array([hertz for (of, _), hertz in read_at.items() if of == label])
        if len(harmonics) and (label, ALL) in gathered.spectra:
            power = gathered.spectra[label, ALL].power
            snr[frequency] = snr_decibels(power, gathered.hertz, harmonics)
    return snr


def _alpha(plan: EpochPlan, gathered: ConditionSpectra, chosen: list[int]) -> float | None:
    """Awake with the light off if possible, since spindles and flicker both fall in the band."""
    off = plan.off or REST
    keys = [key for key in ((off, "W"), (off, ALL)) if key in gathered.spectra][:1]
    keys = keys or [key for key in gathered.spectra if key[1] == ALL]
    if not keys or (keys[0][0] in plan.frequencies and len(keys) < 3):
        return None
    # The median across conditions has no stimulus's own peak in it.
    power = np.median([gathered.spectra[key].power[chosen].mean(axis=0) for key in keys], axis=0)
    seconds = gathered.seconds * sum(gathered.spectra[key].epochs for key in keys)
    return alpha_frequency(power, gathered.hertz, seconds)
