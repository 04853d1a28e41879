"""Scores the code decoder by streaming recorded trials through it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.decoding.code.code_decoder import CodeDecoder
from lumispell.decoding.code.preprocessing import check_rate
from lumispell.decoding.code.sequences import code_trials
from lumispell.decoding.code.trial_playback import outcomes
from lumispell.decoding.metrics import READING_SECONDS, Answers, nykopp_rate
from lumispell.decoding.seen_trials import require_other_trials
from lumispell.lab.enough_trials import too_few_for_capacity
from lumispell.lab.evaluation import EvaluationReport

MOST_CODES = 256
"""Four times what a keyboard shows. The work for each trial grows with them."""


def code_answers(
    calibration: Calibration,
    recordings: Sequence[Recording],
    window: float | None = None,
    adapts: bool = True,
) -> Answers:
    """A choice among all the recordings' codes in each trial, forced after `window` if given.

    Each recording gets a new decoder. It adapts to its own sure answers, and meets no trial twice.
    """
    codes = sorted({trial.code for recording in recordings for trial in code_trials(recording)})
    if not 2 <= len(codes) <= MOST_CODES:
        raise InputError(
            f"the recordings show {len(codes)} different codes; give runs with 2 to {MOST_CODES}"
        )
    results = []
    for recording in recordings:
        require_other_trials(calibration, recording)
        check_rate(recording)
        trials = code_trials(recording)
        if window is not None:
            least = window - 1.5 / recording.rate
            trials = [
                replace(trial, duration=window) for trial in trials if trial.duration >= least
            ]
        results += outcomes(CodeDecoder(calibration, window, adapts), recording, trials, codes)
    if not results:
        raise InputError(f"no coded trial lasts {window:g} s; shorten --window")
    intended, observed, seconds = map(np.array, zip(*results, strict=True))
    return Answers(
        len(codes), intended, observed, np.full(len(seconds), window) if window else seconds
    )


def report(
    calibration: Calibration, recordings: Sequence[Recording], window: float | None
) -> EvaluationReport:
    """The evaluation, as the command shows it."""
    answers = code_answers(calibration, recordings, window)
    seconds = answers.mean_seconds
    return EvaluationReport(
        {
            "accuracy": answers.accuracy if answers.answered else 0.0,
            "answered": answers.answered,
            "seconds": seconds,
            "rest_false": answers.rest_false,
            "bits_per_minute": float("nan")
            if too_few_for_capacity(answers.counts[:-1].sum(axis=1))
            else 60 * nykopp_rate(answers.counts[:-1], seconds + READING_SECONDS),
            "trials": len(answers.intended),
            "codes": answers.targets,
        }
    )
