"""Plays a recording's trials to a decoder, just as the live loop would."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from lumispell.core.signals import Evidence, Recording, Samples
from lumispell.decoding.annotations import Trial
from lumispell.decoding.decoder import Decoder

_LEAD_IN_SECONDS = 10.0
"""Of EEG before a trial, so that filters and the background settle as they would live."""


def samples_between(recording: Recording, start: float, end: float) -> Samples:
    """The samples taken from `start` to `end`, on a clock that is zero at the recording's start."""
    first, last = (max(0, math.ceil(at * recording.rate - 1e-3)) for at in (start, end))
    return Samples(recording.eeg[:, first:last], first, first / recording.rate, recording.rate)


def play(
    decoder: Decoder,
    recording: Recording,
    trials: Sequence[Trial],
    targets: int,
    careful: bool = False,
) -> Iterator[Evidence]:
    """The evidence by the end of each trial, with a flat prior. The decoder sees no label."""
    played = -math.inf
    for trial in trials:
        since = min(max(played, trial.onset - _LEAD_IN_SECONDS), trial.onset)
        played = trial.onset + trial.duration
        decoder.listen(trial.onset, np.full(targets, 1 / targets), careful)
        decoder.feed(samples_between(recording, since, played))
        yield decoder.evidence()
