"""Fits the classifier, gives each movement its job, and judges it on trials held out."""

import math
from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.discriminant import fingerprint
from lumispell.decoding.imagery.classifier import fit_classifier, unspoilt, usual_powers
from lumispell.decoding.imagery.trials import (
    REACTION_SECONDS,
    REST,
    WINDOW_SECONDS,
    as_parameter,
    filtered,
    movements_in,
    trials_of,
    window_covariances,
)

DECODERS = ("csp",)
# The share of held-out trials that must be right. A judgement of what can steer an arrow.
PASSING_ACCURACY = 0.8

# The last movement's effect lingers into a rest.
_SETTLING_SECONDS = 1.0
# Of each movement, so that some are left to fit on when others are held out.
_LEAST_TRIALS = 4
# Enough that each fit keeps most of the few trials.
_FOLDS = 8
# The greatest chance that guessing would have done as well.
_LUCK = 0.02
# Levels. Between the two thresholds lies a dead zone, in which the arrow shrinks.
_TURN_BELOW = -0.2
# The range of levels in which the upper threshold is fitted. A judgement.
_GROW_ABOVE = (0.1, 0.6)
# The share of rest that may grow the arrow. Near a half, it would select by itself.
_MOST_REST_GROWTH = 0.4
# In levels, so that a few alike trials cannot make the decoder sure.
_LEAST_DEVIATION = 0.1


def fit(recording: Recording, decoder: str = "auto") -> Calibration:
    if decoder not in ("auto", *DECODERS):
        raise InputError(f"the {decoder} decoder cannot read motor imagery; use csp")
    names = movements_in(trials_of(recording))
    first, second, rest, powers = _clean_trials(recording, names)
    held_out = _held_out_levels(first, second, powers)
    classifier = fit_classifier(np.vstack(first), np.vstack(second), powers)
    resting = classifier.levels(np.vstack(rest)) if rest else np.zeros(0)
    if resting.size and np.median(resting) > 0:
        # Turning does no harm, so that job goes to the movement that looks more like rest.
        names, resting = names[::-1], -resting
        held_out = [[-levels for levels in trials] for trials in held_out[::-1]]
        classifier = fit_classifier(np.vstack(second), np.vstack(first), powers)

    turning, growing = map(np.concatenate, held_out)
    idle = resting if resting.size else (turning - turning.mean())
    grow_above = float(np.clip((idle.mean() + growing.mean()) / 2, *_GROW_ABOVE))
    states = [
        (levels.mean(), max(levels.std(), _LEAST_DEVIATION)) for levels in (turning, growing, idle)
    ]
    taken_to_grow = [[levels.mean() > 0 for levels in trials] for trials in held_out]
    counts = np.array([np.bincount(choices, minlength=2) for choices in taken_to_grow])
    return Calibration(
        "csp",
        Paradigm.IMAGERY,
        recording.channels,
        frequencies=(),
        parameters=classifier.parameters()
        | {
            "thresholds": np.array([_TURN_BELOW, grow_above]),
            "states": np.transpose(states),
            "turn": as_parameter(names[0]),
            "grow": as_parameter(names[1]),
            "fingerprint": fingerprint(recording),
        },
        confusion=(counts + 0.5) / (counts + 0.5).sum(axis=1, keepdims=True),
        seconds=np.full((2, 2), REACTION_SECONDS + WINDOW_SECONDS),
        verdict=_verdict(int(np.trace(counts)), int(counts.sum()), resting > grow_above, names),
    )


def _clean_trials(
    recording: Recording, names: Sequence[str]
) -> tuple[list[Floats], list[Floats], list[Floats], Floats]:
    """The unspoilt windows of each trial of the two movements and of rest, and the usual powers."""
    eeg, trials = filtered(recording), trials_of(recording)
    windows = [
        window_covariances(
            eeg,
            recording.rate,
            trial.onset + (_SETTLING_SECONDS if trial.text == REST else REACTION_SECONDS),
            trial.onset + trial.duration,
        )
        for trial in trials
    ]
    if not any(map(len, windows)):
        raise InputError("the trials are too short for motor imagery; each needs 2 seconds or more")
    powers = usual_powers(np.vstack(windows))
    kept: dict[str, list[Floats]] = {name: [] for name in (*names, REST)}
    for trial, covariances in zip(trials, windows, strict=True):
        if (good := unspoilt(covariances, powers)).any():
            kept[trial.text].append(covariances[good])
    first, second, rest = kept.values()
    if min(len(first), len(second)) < _LEAST_TRIALS:
        raise InputError(
            "too few trials have clean EEG to learn from; check the electrodes and calibrate "
            f"again, with at least {_LEAST_TRIALS} trials of each movement"
        )
    return first, second, rest, powers


def _held_out_levels(
    first: list[Floats], second: list[Floats], powers: Floats
) -> list[list[Floats]]:
    """By movement and trial, the levels from a classifier that has not seen that trial."""
    levels: list[list[Floats]] = [[], []]
    for fold in range(_FOLDS):
        seen = [
            np.vstack([windows for index, windows in enumerate(trials) if index % _FOLDS != fold])
            for trials in (first, second)
        ]
        classifier = fit_classifier(seen[0], seen[1], powers)
        for found, trials in zip(levels, (first, second), strict=True):
            found += map(classifier.levels, trials[fold::_FOLDS])
    return levels


def _verdict(right: int, trials: int, grew_at_rest: Bools, names: Sequence[str]) -> Verdict:
    luck = sum(math.comb(trials, count) for count in range(right, trials + 1)) / 2**trials
    score = f"{right} of {trials} trials were told apart"
    if right < PASSING_ACCURACY * trials or luck > _LUCK:
        return Verdict(
            False,
            f"Calibration failed: only {score}. See that there are electrodes at and around C3, Cz "
            "and C4, and that the person imagines how each movement feels. It can take practice.",
        )
    if grew_at_rest.size and grew_at_rest.mean() > _MOST_REST_GROWTH:
        return Verdict(
            False,
            f"Calibration failed: {score}, but relaxing looks like both movements, so the arrow "
            "would select by itself. Let the person relax fully when asked to, and try again.",
        )
    return Verdict(
        True,
        f"Calibration passed: {score}. Imagine moving the {names[0]} to turn the arrow, and the "
        f"{names[1]} to make it grow.",
    )
