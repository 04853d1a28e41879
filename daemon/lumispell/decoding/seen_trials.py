"""Recognises the trials that a calibration was fitted on, so that it is never scored on them.

A checksum would miss the same trials in another file format, at another scale or in an excerpt.
So each trial leaves a signature: the coarse shape of its first seconds.
"""

from dataclasses import replace

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording

SIGNATURES = "seen_trials"
"""The parameter that holds them. No decoder reads it."""

_BLOCKS, _BLOCK_SECONDS = 21, 0.1
"""The means over a tenth of a second are blind to both mains frequencies."""
_MOST_TRIALS = 64
"""Spread over the recording. It keeps the signatures to about 10 kB."""
_NEARER = 0.35
"""A copy is within this share of the distance from a trial to the nearest other one.

In 20 dimensions chance does not come so near. Trials that are all alike, as strong phase-locked
responses are, lie as near to each other as to a new one.
"""
_FEWEST_COPIES = 2
"""One match alone might be two blinks at the same moment."""


def with_signatures(calibration: Calibration, recording: Recording) -> Calibration:
    """The calibration, able to recognise the recording that it was fitted on."""
    if can_recognise(calibration):
        return calibration
    found = _signatures(recording)
    kept = found[:: len(found) // _MOST_TRIALS + 1].round(3)
    return replace(calibration, parameters={**calibration.parameters, SIGNATURES: kept})


def can_recognise(calibration: Calibration) -> bool:
    """False for flicker calibrations of the first release. Flashes and imagery keep checksums."""
    return bool({SIGNATURES, "fingerprint"} & calibration.parameters.keys())


def require_other_trials(calibration: Calibration, recording: Recording) -> None:
    """Raises InputError if the recording holds trials that were fitted on."""
    seen = calibration.parameters.get(SIGNATURES, np.zeros(0))
    if seen.shape[1:] != (_BLOCKS - 1,) or not len(seen):
        return
    neighbours = _distances(seen, seen)
    np.fill_diagonal(neighbours, np.inf)
    nearest = _distances(seen, _signatures(recording)).min(axis=1, initial=np.inf)
    if (nearest < _NEARER * neighbours.min(axis=1)).sum() >= _FEWEST_COPIES:
        raise InputError("that recording is the run that was calibrated on; test on another run")


def _signatures(recording: Recording) -> Floats:
    """(trials, blocks - 1): unit vectors of the steps between block means, over all channels."""
    found = []
    for onset in sorted({note.onset for note in recording.annotations if note.duration}):
        edges = np.round((onset + _BLOCK_SECONDS * np.arange(_BLOCKS + 1)) * recording.rate)
        first, end = int(edges[0]), int(edges[-1])
        if first < 0 or end > recording.eeg.shape[1] or not np.diff(edges).all():
            continue
        with np.errstate(invalid="ignore", over="ignore"):
            sums = np.add.reduceat(recording.eeg[:, first:end], edges[:-1].astype(int) - first, 1)
            steps = np.nansum(np.diff(sums / np.diff(edges)), axis=0)
            size = np.linalg.norm(steps)
        if 0 < size < np.inf:
            found.append(steps / size)
    return np.reshape(found, (-1, _BLOCKS - 1))


def _distances(some: Floats, others: Floats) -> Floats:
    """Whichever way up either is, since boards differ in polarity."""
    sizes = (some**2).sum(axis=1)[:, None] + (others**2).sum(axis=1)
    return np.asarray(np.sqrt(np.maximum(0, sizes - 2 * np.abs(some @ others.T))))
