"""Checks that a recording can be fitted, and sets out its trials."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from lumispell.core.arrays import Ints
from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.decoding.annotations import Trial, frequencies_of, ssvep_trials
from lumispell.decoding.metrics import REST

MOST_FREQUENCIES = 40
"""With the next limit, this bounds the time and memory of a fit."""
MOST_CHANNELS = 64

_SHORTEST_SECONDS = 1.5
"""A shorter trial is over before the response has built up."""
_LONGEST_SECONDS = 8.0
"""A longer trial is cut into pieces, since `spatial` remembers no more."""
_PIECE_SECONDS = 5.0
"""As long as a trial of the live calibration."""
_MOST_TRIALS = 400
"""Bounds the time of a fit, at about eight live calibrations."""
_LOWEST_RATE = 50.0
"""Samples a second: any fewer leave a hop only a handful."""


@dataclass(frozen=True, slots=True, eq=False)
class TrainingSet:
    """A recording with its frequencies and cued trials, ready to be fitted."""

    recording: Recording
    frequencies: tuple[float, ...]
    trials: tuple[Trial, ...]
    """Long ones come in pieces."""

    @property
    def intended(self) -> Ints:
        index = {hertz: target for target, hertz in enumerate(self.frequencies)}
        return np.array([index.get(trial.frequency or 0, REST) for trial in self.trials])

    @property
    def folds(self) -> Ints:
        """Each class's trials are dealt round, so that every fold leaves some of each to fit on."""
        dealt: Counter[float | None] = Counter()
        folds = []
        for trial in self.trials:
            folds.append(dealt[trial.frequency] % 8)
            dealt[trial.frequency] += 1
        return np.array(folds)

    def keeping(self, frequencies: tuple[float, ...]) -> "TrainingSet":
        trials = tuple(trial for trial in self.trials if trial.frequency in (*frequencies, None))
        return TrainingSet(self.recording, frequencies, trials)


def training_set_of(recording: Recording) -> TrainingSet:
    frequencies = frequencies_of(recording)
    if not 2 <= len(frequencies) <= MOST_FREQUENCIES:
        raise InputError(
            f"calibration needs trials of 2 to {MOST_FREQUENCIES} frequencies, and the recording"
            f" has {len(frequencies)}; label them as 'ssvep 13'"
        )
    if not 1 <= len(recording.channels) <= MOST_CHANNELS:
        raise InputError(
            f"calibration takes 1 to {MOST_CHANNELS} channels; choose those over the back of the"
            " head with --channels"
        )
    check_rate(recording.rate, frequencies)
    trials = tuple(piece for trial in ssvep_trials(recording) for piece in _pieces(trial))
    counts = Counter(trial.frequency for trial in trials)
    if scarce := [hertz for hertz in frequencies if counts[hertz] < 2]:
        raise InputError(
            f"calibration needs two trials of {_SHORTEST_SECONDS:g} s or more at {scarce[0]:g} Hz;"
            " record more, or give --trial-seconds if the events have no duration"
        )
    if len(trials) > _MOST_TRIALS:
        keep = _MOST_TRIALS // len(counts)
        by_class = ([trial for trial in trials if trial.frequency == kind] for kind in counts)
        trials = tuple(trial for group in by_class for trial in group[-keep:])
    return TrainingSet(recording, frequencies, trials)


def check_rate(rate: float, frequencies: tuple[float, ...]) -> None:
    needed = max(_LOWEST_RATE, 2 * max(frequencies))
    if rate <= needed:
        raise InputError(
            f"{rate:g} samples a second are too few for flicker at {max(frequencies):g} Hz;"
            f" record at more than {needed:g}"
        )


def _pieces(trial: Trial) -> list[Trial]:
    if trial.duration <= _LONGEST_SECONDS:
        return [trial] if trial.duration >= _SHORTEST_SECONDS else []
    count = round(trial.duration / _PIECE_SECONDS)
    length = trial.duration / count
    return [replace(trial, onset=trial.onset + n * length, duration=length) for n in range(count)]
