"""Plays a recording's coded trials to the decoder, as an output and a headset would."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from lumispell.core.signals import Evidence, Recording
from lumispell.core.tick import ShownFrames
from lumispell.decoding.code.code_decoder import CodeDecoder
from lumispell.decoding.code.sequences import CodeTrial
from lumispell.decoding.metrics import NO_ANSWER
from lumispell.decoding.playback import samples_between

# Seconds before a trial in which the filter settles, and seconds of EEG that are fed at once.
_LEAD_IN_SECONDS = 2.0
_BURST_SECONDS = 0.25


def frames_of(trial: CodeTrial) -> ShownFrames:
    """The report of an output that showed the trial's frames on time."""
    frames = range(math.ceil(trial.duration * trial.frame_rate))
    times = tuple(trial.onset + frame / trial.frame_rate for frame in frames)
    return ShownFrames(0, tuple(frames), times, trial.onset + trial.duration)


def play(
    decoder: CodeDecoder, recording: Recording, trials: Sequence[CodeTrial], codes: Sequence[str]
) -> Iterator[Evidence]:
    """The evidence for `codes` in each trial, with a flat prior. The decoder sees no label."""
    played = -math.inf
    for trial in trials:
        since = min(max(played, trial.onset - _LEAD_IN_SECONDS), trial.onset)
        decoder.feed(samples_between(recording, since, trial.onset))
        decoder.listen(codes, np.full(len(codes), 1 / len(codes)))
        decoder.show(frames_of(trial))
        played, end = trial.onset, trial.onset + trial.duration
        while decoder.decide() is None and played < end:
            since, played = played, min(played + _BURST_SECONDS, end)
            decoder.feed(samples_between(recording, since, played))
        yield decoder.evidence()
        decoder.adapt()


def outcomes(
    decoder: CodeDecoder, recording: Recording, trials: Sequence[CodeTrial], codes: Sequence[str]
) -> list[tuple[int, int, float]]:
    """For each trial: the code looked at, the one chosen or NO_ANSWER, and the seconds taken."""
    return [
        (codes.index(trial.code), NO_ANSWER, trial.duration)
        if evidence.answer is None
        else (codes.index(trial.code), evidence.answer, evidence.seconds)
        for trial, evidence in zip(trials, play(decoder, recording, trials, codes), strict=True)
    ]
