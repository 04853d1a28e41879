"""The searches for a window and a threshold, and the trial of `fbcca`, which fits nothing."""

from collections.abc import Iterator, Sequence

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.decoding.cross_validation import CrossValidation, padded
from lumispell.decoding.hops import HOP_SECONDS, Hop, Hops
from lumispell.decoding.metrics import READING_SECONDS, Answers, capacities, first_answers
from lumispell.decoding.playback import samples_between
from lumispell.decoding.training_set import TrainingSet
from lumispell.decoding.windowed import fbcca
from lumispell.decoding.windowed.sliding_window import SlidingWindow
from lumispell.decoding.windowed.threshold import (
    LONGEST_WINDOW_SECONDS,
    Threshold,
    band_for,
    scorer_for,
)

SCREENING_ACCURACY = 0.85
"""The share of right answers under which Norton (2017) fails a person."""

_LEAST_ANSWERED = 0.5
"""The share of trials that a setting must answer for its accuracy to count; a judgement."""
_PSDA_WINDOWS = (1.5,)
"""Seconds, as published."""
_PSDA_LEVELS = np.arange(1.0, 20.01, 0.25)
"""Signal-to-noise ratios, from noise alone up."""
_CCA_WINDOWS = (0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0)
"""Seconds, over the published range."""
_CCA_LEVELS = np.arange(0.0, 1.0, 0.01)
"""Correlations, over the published range."""
_MOST_HOPS = round(LONGEST_WINDOW_SECONDS / HOP_SECONDS)
"""No answer by then is an erasure."""


def fit_psda(lesson: TrainingSet) -> tuple[dict[str, Floats], CrossValidation]:
    return _search(lesson, "psda", _PSDA_WINDOWS, _PSDA_LEVELS)


def fit_cca(lesson: TrainingSet) -> tuple[dict[str, Floats], CrossValidation]:
    return _search(lesson, "cca", _CCA_WINDOWS, _CCA_LEVELS)


def fit_fbcca(lesson: TrainingSet) -> tuple[dict[str, Floats], CrossValidation]:
    bank = fbcca.FilterBank(lesson.frequencies)
    lit = np.ones(len(lesson.frequencies), bool)
    traces = []
    for hops in _hops(lesson):
        trace = np.zeros((len(hops), len(lesson.frequencies)))
        for step, hop in enumerate(hops):
            bank.window.add(hop)
            bank.follow(hop)
            if bank.is_due(step + 1):
                ratios = bank.checked_ratios(hop.rate, lit, (step + 1) * HOP_SECONDS)
                trace[step] = 0 if ratios is None else ratios
        traces.append(trace)
    return {}, CrossValidation(padded(traces), _seconds(traces), lesson.intended, fbcca.RULE)


def _search(
    training: TrainingSet, decoder: str, windows: Sequence[float], levels: Floats
) -> tuple[dict[str, Floats], CrossValidation]:
    """The window and threshold with the best Nykopp rate (Norton 2017).

    Each trial is scored with the pair that is best for the trials of the other folds.
    """
    intended, folds, targets = training.intended, training.folds, len(training.frequencies)
    traces = {window: _traces(training, decoder, round(window / HOP_SECONDS)) for window in windows}
    seconds = _seconds(traces[windows[0]])
    scores = {window: padded(traces[window]) for window in windows}
    lowest_wins = decoder == "psda"
    # Of settings that tie, the first wins: the highest threshold, which is the quietest at rest.
    settings = [(window, level) for window in windows for level in levels[::-1].tolist()]
    outcomes = [
        first_answers(
            intended,
            Threshold(level, lowest_wins).choices(scores[window], seconds),
            seconds,
            targets,
        )
        for window, level in settings
    ]

    def best(trials: Ints) -> tuple[float, float]:
        return settings[_fastest([outcome.of(trials) for outcome in outcomes])]

    held_out = np.empty_like(scores[windows[0]])
    for fold in np.unique(folds):
        window, level = best(np.flatnonzero(folds != fold))
        held_out[folds == fold] = scores[window][folds == fold] - level
    window, level = best(np.arange(len(folds)))
    parameters = {"window": np.array([window]), "threshold": np.array([level])}
    return parameters, CrossValidation(held_out, seconds, intended, Threshold(0.0, lowest_wins))


def _fastest(outcomes: Sequence[Answers]) -> int:
    """The best rate, with the pause to read counted, of those that pass screening if any does.

    A few trials give even guessing some capacity, so without the pause the quickest guess wins.
    """
    counts = np.array([outcome.counts[:-1] for outcome in outcomes])
    seconds = np.array([outcome.mean_seconds for outcome in outcomes])
    answered = counts[..., :-1].sum(axis=(1, 2))
    accuracy = counts.trace(axis1=1, axis2=2) / np.maximum(answered, 1)
    accuracy *= answered >= _LEAST_ANSWERED * counts.sum(axis=(1, 2))
    # The best of many settings flatters itself, so it must pass with half the margin to be had.
    passing = accuracy >= (SCREENING_ACCURACY + accuracy.max()) / 2
    rates = capacities(counts) / (seconds + READING_SECONDS)
    return int(np.argmax(rates * passing if passing.any() else rates))


def _traces(training: TrainingSet, decoder: str, length: int) -> list[Floats]:
    """For each trial, the scores after each hop, (hops, targets): zero until the window is full."""
    window = SlidingWindow(band_for(decoder, training.frequencies), length)
    score = scorer_for(decoder, training.frequencies, training.recording.channels)
    traces = []
    for hops in _hops(training):
        trace = np.zeros((min(len(hops), _MOST_HOPS), len(training.frequencies)))
        for step, hop in enumerate(hops[:_MOST_HOPS]):
            window.add(hop)
            if len(window) == length:
                trace[step] = score(window.latest(length), hop.rate)
        traces.append(trace)
    return traces


def _hops(training: TrainingSet) -> Iterator[list[Hop]]:
    for trial in training.trials:
        samples = samples_between(training.recording, trial.onset, trial.onset + trial.duration)
        yield list(Hops().cut(samples))


def _seconds(traces: Sequence[Floats]) -> Floats:
    return padded([np.arange(1.0, len(trace) + 1) * HOP_SECONDS for trace in traces])
