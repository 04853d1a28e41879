"""Scores selection tasks: as they were answered, and again against the length of the window."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import exp, lgamma, log
from statistics import fmean, median

import numpy as np

from lumispell.core.signals import Annotation
from lumispell.decoding.annotations import frequency_in
from lumispell.decoding.cca import canonical_correlations
from lumispell.decoding.metrics import nykopp_rate, wolpaw_bits
from lumispell.lab.analysis.cleaning import Cleaner
from lumispell.lab.enough_trials import SIGNIFICANCE, too_few_for_a_rate
from lumispell.storage.recordings.conventions import BEGIN, TRIAL

_WINDOWS = (0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0)
"""Seconds, up to the 5 s after which Norton (2017) gives up on a trial."""
_SLACK = 1.02
"""A trial may fall 2% short of a window, since clocks differ."""
_HERTZ = r"[0-9]{1,3}(?:\.[0-9]+)?"
_NOTE = re.compile(
    rf"{TRIAL}([^;]*); cued ({_HERTZ}); among ({_HERTZ}(?: {_HERTZ})+)(?:; chose (none|{_HERTZ}))?"
)


@dataclass(frozen=True)
class SelectionScore:
    """The accuracy and bit rates of a group of selection trials."""

    name: str
    targets: int
    trials: int
    answered: float
    accuracy: float
    """Of the trials that were answered."""
    seconds: float
    itr: float
    nykopp: float
    """Both rates are in bits a minute of flicker. Nykopp's is NaN unless guessing is ruled out."""
    doubt: str = ""
    """Why the trials cannot bear a rate. If there is a reason, both rates are NaN."""


@dataclass(frozen=True)
class _Trial:
    block: str
    onset: float
    seconds: float
    cued: float
    among: tuple[float, ...]
    feedback: bool = False
    chose: float | None = None


def online_scores(annotations: Sequence[Annotation]) -> list[SelectionScore]:
    """All the trials with feedback, and then each of their blocks."""
    trials = [trial for trial in _noted_trials(annotations) if trial.feedback]
    blocks: dict[tuple[str, int], list[_Trial]] = defaultdict(list)
    for trial in trials:
        blocks[trial.block, len(trial.among)].append(trial)
    scores = [_score(name, group) for (name, _), group in blocks.items()]
    alike = len({targets for _, targets in blocks}) == 1
    return [_score("all", trials), *scores] if alike and len(scores) > 1 else scores


def offline_scores(cleaner: Cleaner, channels: list[int]) -> list[SelectionScore]:
    """Forced choices on the start of each trial, by the frequencies that were lit together."""
    groups: dict[tuple[float, ...], list[_Trial]] = defaultdict(list)
    for trial in _cued_trials(cleaner.source.annotations):
        groups[trial.among].append(trial)
    scores = []
    for among, trials in sorted(groups.items()):
        usual = median(trial.seconds for trial in trials)
        windows = [window for window in _WINDOWS if window <= _SLACK * usual]
        decided: dict[float, list[_Trial]] = defaultdict(list)
        for trial in trials if windows else ():
            eeg, usable = cleaner.read(trial.onset, round(windows[-1] * cleaner.rate))
            rows = [channel for channel in channels if usable[channel]]
            for window in (w for w in windows if rows and w <= _SLACK * trial.seconds):
                start = eeg[rows, : round(window * cleaner.rate)]
                best = canonical_correlations(start, cleaner.rate, among).argmax()
                decided[window].append(replace(trial, seconds=window, chose=among[best]))
        name = " / ".join(f"{frequency:g}" for frequency in among) + " Hz"
        scores += [_score(name, decided[window]) for window in sorted(decided)]
    return scores


def best_pair(scores: Sequence[SelectionScore]) -> SelectionScore | None:
    """The pair and window with the highest ITR. It is chosen on these same trials."""
    pairs = [score for score in scores if score.targets == 2 and not score.doubt]
    return max(pairs, key=lambda score: score.itr, default=None)


def _noted_trials(annotations: Sequence[Annotation]) -> list[_Trial]:
    trials = []
    for event in annotations:
        if found := _NOTE.fullmatch(event.text):
            cued, among = float(found[2]), tuple(sorted(map(float, found[3].split())))
            chose = None if found[4] in (None, "none") else float(found[4])
            if cued in among and chose in (None, *among) and event.duration > 0:
                when = event.onset, event.duration
                trials.append(_Trial(found[1], *when, cued, among, found[4] is not None, chose))
    return trials


def _cued_trials(annotations: Sequence[Annotation]) -> list[_Trial]:
    """Unless the kit's notes say otherwise, every frequency is taken to have been lit."""
    if any(event.text.startswith((BEGIN, TRIAL)) for event in annotations):
        return [trial for trial in _noted_trials(annotations) if not trial.feedback]
    cued = [(event, hertz) for event in annotations if (hertz := frequency_in(event.text))]
    among = tuple(sorted({hertz for _, hertz in cued}))
    return [_Trial("", e.onset, e.duration, hertz, among) for e, hertz in cued if len(among) > 1]


def _score(name: str, trials: Sequence[_Trial]) -> SelectionScore:
    targets = len(trials[0].among)
    counts = np.zeros((targets, targets + 1))
    for trial in trials:
        chosen = targets if trial.chose is None else trial.among.index(trial.chose)
        counts[trial.among.index(trial.cued), chosen] += 1
    answers = float(counts[:, :targets].sum())
    accuracy = float(np.trace(counts)) / answers if answers else float("nan")
    seconds = fmean(trial.seconds for trial in trials)
    bits = wolpaw_bits(targets, accuracy) * answers / len(trials) if answers else 0.0
    # Capacity would also reward the pattern in a few wrong answers.
    is_real = _beats_guessing(int(np.trace(counts)), int(answers), 1 / targets)
    rates = 60 * bits / seconds, 60 * nykopp_rate(counts, seconds) if is_real else float("nan")
    if doubt := too_few_for_a_rate(counts.sum(axis=1)):
        rates = float("nan"), float("nan")
    return SelectionScore(
        name, targets, len(trials), answers / len(trials), accuracy, seconds, *rates, doubt
    )


def _beats_guessing(right: int, answers: int, chance: float) -> bool:
    """By a one-sided binomial test."""
    logs = (
        lgamma(answers + 1) - lgamma(hits + 1) - lgamma(answers - hits + 1)
        + hits * log(chance) + (answers - hits) * log(1 - chance)
        for hits in range(right, answers + 1)
    )  # fmt: skip
    return sum(map(exp, logs)) < SIGNIFICANCE
