"""Fits the `spatial` decoder, and tries it on trials that were held out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lumispell.core.arrays import Bools, Complexes, Floats, Ints
from lumispell.decoding.cross_validation import CrossValidation, best_rule, padded
from lumispell.decoding.hops import HOP_SECONDS, Hops
from lumispell.decoding.metrics import REST
from lumispell.decoding.playback import samples_between
from lumispell.decoding.spatial import covariances
from lumispell.decoding.spatial.artefacts import ArtefactRejector
from lumispell.decoding.spatial.covariances import BLOCK_FRAMES
from lumispell.decoding.spatial.decoys import Decoys
from lumispell.decoding.spatial.harmonics import Demodulator, Harmonics
from lumispell.decoding.spatial.likelihood import CLOCK_ERRORS, ONSETS, over_onsets
from lumispell.decoding.spatial.parameters import SpatialParameters
from lumispell.decoding.spatial.subject_model import FrameBatch, SubjectModel
from lumispell.decoding.stopping import StoppingRule
from lumispell.decoding.training_set import TrainingSet

_SETTLING_FRAMES = 8
"""The first second of a trial, in which the response is still building."""
_WINDOW_FRAMES = 12
"""1.5 s: about as long as the response is summed over when spelling."""
_WORKING_SHARE = 0.7
"""Of the frames, for which a channel must carry a signal to be used; a judgement."""
_ONSET_SPREAD_SECONDS = 0.2
"""Smooths the onsets of a few dozen trials into a distribution; a judgement."""
_RULE = StoppingRule(presence=1.5, lead=4.0, earliest=0.3)
"""Here `earliest` counts from the person's usual onset."""


def fit(lesson: TrainingSet) -> tuple[dict[str, Floats], CrossValidation]:
    lines = Harmonics(lesson.frequencies, lesson.recording.rate)
    raw = _coefficients(lesson, lines)
    used = _working_channels(raw)
    intended, folds = lesson.intended, lesson.folds
    trials = _screened([frames[..., used] for frames in raw], lines, intended)

    subject = _subject_model(lines, trials, intended, 0.0)
    cued = [
        (trial, target) for trial, target in zip(trials, intended, strict=True) if target != REST
    ]
    by_clock = sum(subject.ratios_by_clock(_settled(trial), target) for trial, target in cued)
    clock_error = float(CLOCK_ERRORS[np.argmax(by_clock - np.abs(CLOCK_ERRORS) * 1e3)])

    traces: dict[int, Floats] = {}
    for fold in [*np.unique(folds), None]:
        kept = np.flatnonzero(folds != fold)
        subject = _subject_model(
            lines, [trials[index] for index in kept], intended[kept], clock_error
        )
        promptness = _promptness(subject, [trials[index] for index in kept], intended[kept])
        for index in np.flatnonzero(folds == fold).tolist():
            traces[index] = _trace(subject, trials[index], promptness)
    ratios = padded([traces[index] for index in range(len(trials))])
    seconds = padded([trial.onsets + 2 * HOP_SECONDS for trial in trials])
    # A response that comes before this person has had time to look is to the last thing they saw.
    usual = replace(_RULE, earliest=_RULE.earliest + float(promptness @ ONSETS))
    rule = best_rule(usual, ratios, seconds, intended)
    fitted = SpatialParameters(
        lesson.recording.rate,
        used,
        subject.background,
        subject.response,
        clock_error,
        promptness,
        rule,
    )
    return fitted.parameters(), CrossValidation(ratios, seconds, intended, rule)


def _coefficients(training: TrainingSet, lines: Harmonics) -> list[Complexes]:
    """(frames, lines, channels) for each trial, by the route that live samples take."""
    demodulator = Demodulator(lines.hertz)
    trials = []
    for trial in training.trials:
        samples = samples_between(training.recording, trial.onset, trial.onset + trial.duration)
        with np.errstate(invalid="ignore", over="ignore"):
            trials.append(np.array([demodulator.frame(hop) for hop in Hops().cut(samples)][1:]))
    return trials


def _working_channels(trials: Sequence[Complexes]) -> Bools:
    """Those that carried a signal most of the time that any did. With none, all are kept."""
    sizes = np.abs(np.concatenate(trials)).sum(axis=1)
    frames = ((sizes > 0) & (sizes < np.inf)).sum(axis=0)
    return np.asarray(frames >= _WORKING_SHARE * frames.max())


def _screened(trials: Sequence[Complexes], lines: Harmonics, intended: Ints) -> list[FrameBatch]:
    """Weighs each frame as the live decoder would, against a background free of response."""
    roughly = _weighed(trials, lines, _rough_background(trials))
    return _weighed(trials, lines, _background(lines, roughly, intended))


def _rough_background(trials: Sequence[Complexes]) -> Complexes:
    """The covariance of single frames, with the loud ones tamed."""
    frames = np.concatenate(trials)
    sizes = np.abs(frames)
    whole = frames[((sizes > 0) & (sizes < 1e100)).all(axis=(1, 2))]
    if not len(whole):
        return np.tile(np.eye(frames.shape[2], dtype=complex), (frames.shape[1], 1, 1))
    powers = np.abs(whole) ** 2
    excess = (powers / np.median(powers, axis=0)).mean(axis=(1, 2))
    tamed = (whole / np.sqrt(excess)[:, None, None]).transpose(1, 0, 2)
    return np.asarray(tamed.mT @ tamed.conj() / len(whole))


def _weighed(
    trials: Sequence[Complexes], lines: Harmonics, background: Complexes
) -> list[FrameBatch]:
    precision, channels = (
        SubjectModel(lines, background, background, 0.0).precision,
        background.shape[1],
    )
    rejector, every = ArtefactRejector(channels), np.ones(channels, bool)
    with np.errstate(invalid="ignore", over="ignore"):
        return [
            FrameBatch.of(
                [
                    rejector.weigh(frame, every & frame.all(), precision, index * HOP_SECONDS)
                    for index, frame in enumerate(trial)
                ]
            )
            for trial in trials
        ]


def _settled(trial: FrameBatch) -> FrameBatch:
    return trial[min(_SETTLING_FRAMES, len(trial.weights) // 4) :]


def _subject_model(
    lines: Harmonics, trials: Sequence[FrameBatch], intended: Ints, clock_error: float
) -> SubjectModel:
    background = _background(lines, trials, intended)
    subject = SubjectModel(lines, background, np.zeros_like(background), clock_error)
    response, amounts = np.zeros_like(background), np.zeros(len(lines.hertz))
    for trial, target in zip(map(_settled, trials), intended, strict=True):
        own = lines.owners == target
        for first in (
            range(0, max(1, len(trial.weights) - _WINDOW_FRAMES + 1), 4) if own.any() else ()
        ):
            window = trial[first : first + _WINDOW_FRAMES]
            if weight := float(window.weights.sum()):
                seen = covariances.response_of(subject.total(window), weight, background)
                response[own] += weight**2 * seen[own]
                amounts[own] += weight**2
    return SubjectModel(
        lines, background, response / np.maximum(amounts, 1)[:, None, None], clock_error
    )


def _background(lines: Harmonics, trials: Sequence[FrameBatch], intended: Ints) -> Complexes:
    channels = len(trials[0].live)
    total = np.zeros((len(lines.hertz), channels, channels), complex)
    amounts = np.zeros(len(lines.hertz))
    for trial, target in zip(trials, intended, strict=True):
        cells = covariances.clear_cells(lines, np.arange(len(lines.membership)) == target)
        for first in range(0, len(trial.weights) - BLOCK_FRAMES + 1, BLOCK_FRAMES // 2):
            block = trial[first : first + BLOCK_FRAMES]
            total += covariances.background_sum(block.values, cells)
            amounts += block.weights.sum() * cells.sum(axis=1)
    # With no signal at all there is no background, and any will do.
    total[amounts == 0] = np.eye(channels)
    return np.asarray(total / np.where(amounts > 0, amounts, 1)[:, None, None])


def _promptness(subject: SubjectModel, trials: Sequence[FrameBatch], intended: Ints) -> Floats:
    """P(onset) on ONSETS: the smoothed mean of each trial's posterior."""
    chances = np.full(len(ONSETS), 1 / len(ONSETS))
    for trial, target in zip(trials, intended, strict=True):
        if target != REST:
            ratios = subject.ratios_by_onset(trial)[target, : len(ONSETS)]
            posterior = np.exp(ratios - ratios.max())
            chances[: len(ratios)] += posterior / posterior.sum()
    smoothing = np.exp(-0.5 * (np.subtract.outer(ONSETS, ONSETS) / _ONSET_SPREAD_SECONDS) ** 2)
    return np.asarray((smoothing / smoothing.sum(axis=0)) @ chances / chances.sum())


def _trace(subject: SubjectModel, trial: FrameBatch, promptness: Floats) -> Floats:
    """The ratios after each frame, (frames, targets)."""
    decoys, trace = Decoys(subject.lines, len(trial.weights)), []
    for end in range(1, len(trial.weights) + 1):
        part = trial[:end]
        ratios = over_onsets(subject.ratios_by_onset(part), part.onsets, promptness)
        if part.live.any() and part.weights[-1]:
            decoys.add(part.values, part.weights, subject.whitening(part.live))
        trace.append(ratios - decoys.discounts(part.onsets[-1] + 2 * HOP_SECONDS)[ratios.argmax()])
    return np.array(trace)
