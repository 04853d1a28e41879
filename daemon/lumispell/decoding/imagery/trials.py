"""The cued trials in a recording, and the covariance of each second of them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation, Recording
from lumispell.decoding.annotations import tidy
from lumispell.decoding.discriminant import require_rate, shaped
from lumispell.decoding.filters import BandPass

BAND = (8.0, 30.0, 4)
"""Hertz, and the order."""
# Long enough to measure the power at 10 Hz, and short enough to steer with.
WINDOW_SECONDS = 1.0
# Windows that lay closer would be nearly the same.
HOP_SECONDS = 0.125
# About how long a person takes to follow a cue.
REACTION_SECONDS = 0.5
REST = "rest"

_PREFIX = "imagery "


def trials_of(recording: Recording) -> list[Annotation]:
    """In order of time and cut to what was recorded, with the movement or `rest` as the text."""
    require_rate(recording)
    end = recording.eeg.shape[1] / recording.rate
    return [
        replace(
            note, duration=min(note.duration, end - note.onset), text=label.removeprefix(_PREFIX)
        )
        for note in sorted(recording.annotations, key=lambda note: note.onset)
        if ((label := tidy(note.text)) == REST or label.startswith(_PREFIX))
        and 0 <= note.onset < end
    ]


def movements_in(trials: Sequence[Annotation]) -> list[str]:
    names = sorted({trial.text for trial in trials} - {REST})
    if len(names) != 2:
        raise InputError(
            f"csp needs trials of two imagined movements, and the recording has {len(names)}; "
            "annotate two, such as 'imagery fists' and 'imagery feet'"
        )
    return names


def movements_of(calibration: Calibration) -> tuple[str, str]:
    """The one that turns the arrow, and the one that makes it grow."""
    turn, grow = (
        shaped(calibration, name, None).clip(0, 255).astype(np.uint8).tobytes()
        for name in ("turn", "grow")
    )
    return turn.decode(errors="replace"), grow.decode(errors="replace")


def as_parameter(movement: str) -> Floats:
    """A calibration holds numbers alone, so a name is kept as its UTF-8 bytes."""
    return np.array(list(movement.encode()), dtype=np.float64)


def filtered(recording: Recording) -> Floats:
    return BandPass(len(recording.eeg), recording.rate, *BAND).apply(recording.eeg)


def covariance(window: Floats) -> Floats:
    """(channels, channels) from band-passed (channels, samples)."""
    return np.asarray(window @ window.T / window.shape[1])


def window_covariances(eeg: Floats, rate: float, start: float, end: float) -> Floats:
    """(windows, channels, channels) for the windows that lie between two times."""
    size = round(WINDOW_SECONDS * rate)
    firsts = np.round(np.arange(start, end - WINDOW_SECONDS + 1e-6, HOP_SECONDS) * rate).astype(int)
    windows = [covariance(eeg[:, first : first + size]) for first in firsts]
    return np.reshape(windows, (len(windows), len(eeg), len(eeg)))
