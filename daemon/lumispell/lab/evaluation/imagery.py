"""Scores a motor imagery calibration on cued trials."""

from collections.abc import Iterator, Sequence

import numpy as np

from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation, Recording, Samples
from lumispell.decoding.discriminant import require_unseen
from lumispell.decoding.imagery.classifier import CspClassifier
from lumispell.decoding.imagery.decoder import ImageryDecoder
from lumispell.decoding.imagery.trials import (
    HOP_SECONDS,
    REST,
    covariance,
    filtered,
    movements_of,
    trials_of,
)
from lumispell.lab.evaluation import EvaluationReport

_FORCED_START_SECONDS = 1.0
"""A forced window starts this far into its trial, since imagery takes time to begin."""
_LEAD_IN_SECONDS = 1.0
_GROW = 1


def evaluate(
    calibration: Calibration, recordings: Sequence[Recording], window: float | None
) -> dict[str, object]:
    """A forced choice on `window` seconds, starting 1 s into each trial, or else self-paced."""
    movements = movements_of(calibration)
    outcomes = []
    for recording in recordings:
        require_unseen(calibration, recording)
        known = [trial for trial in trials_of(recording) if trial.text in (*movements, REST)]
        if window is None:
            found = [_self_paced(calibration, recording, trial) for trial in known]
        else:
            found = list(_forced(calibration, recording, known, window))
        outcomes += [(trial.text, *outcome) for trial, outcome in zip(known, found, strict=True)]
    cued = [outcome for outcome in outcomes if outcome[0] != REST]
    if not cued:
        raise InputError(
            f"the recordings have no trials of 'imagery {movements[0]}' or "
            f"'imagery {movements[1]}'; give runs with the calibration's movements"
        )
    right = [movements[answer] == text for text, answer, _ in cued if answer is not None]
    at_rest = [answer for text, answer, _ in outcomes if text == REST and window is None]
    return {
        "accuracy": float(np.mean(right)) if right else 0.0,
        "answered": len(right) / len(cued),
        "seconds": float(np.mean([seconds for _, _, seconds in cued])),
        "rest_false": 1 - at_rest.count(None) / len(at_rest) if at_rest else None,
        "rest_grew": at_rest.count(_GROW) / len(at_rest) if at_rest else None,
        "trials": len(cued),
    }


def report(
    calibration: Calibration, recordings: Sequence[Recording], window: float | None
) -> EvaluationReport:
    """The evaluation, as the command shows it."""
    return EvaluationReport(dict(evaluate(calibration, recordings, window)))


def _self_paced(
    calibration: Calibration, recording: Recording, trial: Annotation
) -> tuple[int | None, float]:
    decoder, rate = ImageryDecoder(calibration), recording.rate
    decoder.listen(trial.onset, np.full(2, 0.5))
    hop, end = round(HOP_SECONDS * rate), round((trial.onset + trial.duration) * rate)
    for first in range(max(0, round((trial.onset - _LEAD_IN_SECONDS) * rate)), end, hop):
        piece = recording.eeg[:, first : min(first + hop, end)]
        decoder.feed(Samples(piece, first, first / rate, rate))
        if decoder.evidence().answer is not None:
            break
    evidence = decoder.evidence()
    return evidence.answer, evidence.seconds


def _forced(
    calibration: Calibration, recording: Recording, trials: Sequence[Annotation], window: float
) -> Iterator[tuple[int | None, float]]:
    """A window that outlasts its trial is cut at the trial's end."""
    classifier, eeg = CspClassifier.stored(calibration), filtered(recording)
    for trial in trials:
        seconds = max(0.0, min(window, trial.duration - _FORCED_START_SECONDS))
        first = round((trial.onset + _FORCED_START_SECONDS) * recording.rate)
        piece = eeg[:, first : first + round(seconds * recording.rate)]
        level = classifier.levels(covariance(piece)[None]).item() if piece.size else np.nan
        yield (None if np.isnan(level) else int(level > 0)), seconds
