"""What the P300 and the imagery classifiers share."""

import zlib

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.decoding.stored_parameters import damaged

_LEAST_SHRINKAGE = 1e-4
"""A share that keeps the covariance invertible and changes nothing else."""
_LEAST_RATE = 50.0
"""Samples a second: any fewer cut into the bands that are decoded."""


def shrunk_covariance(centred: Floats) -> Floats:
    """(1 - g) S + g m I from (observations, features), with m the mean variance.

    The weight g is that of Ledoit and Wolf (2004).
    """
    count, size = centred.shape
    sample = centred.T @ centred / count
    sphere = np.trace(sample) / size * np.eye(size)
    noise = (((centred**2).sum(axis=1) ** 2).mean() - (sample**2).sum()) / count
    weight = np.clip(noise / max(((sample - sphere) ** 2).sum(), 1e-300), _LEAST_SHRINKAGE, 1)
    return np.asarray((1 - weight) * sample + weight * sphere)


def area_under_curve(scores: Floats, positive: Bools) -> float:
    """The chance that a positive scores above a negative, with a tie counted as half."""
    negatives = np.sort(scores[~positive])
    below = sum(np.searchsorted(negatives, scores[positive], side) for side in ("left", "right"))
    return float(np.mean(below) / 2 / len(negatives))


def fingerprint(recording: Recording) -> Floats:
    """Checksums of the EEG and its trials, kept with a fit so that it is never tested on them."""
    parts = np.nan_to_num(recording.eeg), np.array([note.onset for note in recording.annotations])
    return np.array([float(zlib.crc32(part.astype(np.float32).tobytes())) for part in parts])


def was_fitted_on(calibration: Calibration, recording: Recording) -> bool:
    return np.array_equal(calibration.parameters.get("fingerprint", ()), fingerprint(recording))


def require_rate(recording: Recording) -> None:
    if recording.rate < _LEAST_RATE:
        raise InputError(
            f"{recording.rate:g} samples a second are too few for P300 or motor imagery; "
            f"record at {_LEAST_RATE:g} Hz or more"
        )


def require_unseen(calibration: Calibration, recording: Recording) -> None:
    if was_fitted_on(calibration, recording):
        raise InputError("that recording is the one that was calibrated on; test on another run")


def shaped(calibration: Calibration, name: str, *shape: int | None) -> Floats:
    """A stored parameter, which must have this shape. None is any length but zero."""
    values = calibration.parameters.get(name)
    if values is None or not values.size or values.ndim != len(shape):
        raise damaged()
    if any(wanted not in (None, found) for wanted, found in zip(shape, values.shape, strict=True)):
        raise damaged()
    return values
