"""Reads the paradigm, the trials and their frequencies from a recording's annotations."""

import re
from collections import Counter
from dataclasses import dataclass

from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.core.ways_in import WAYS_IN, Paradigm

_PATTERNS = {
    entry.paradigm: re.compile(entry.trial_label) for entry in WAYS_IN if entry.trial_label
}


@dataclass(frozen=True, slots=True)
class Trial:
    """A look at one light, or a rest, in seconds from the recording's first sample."""

    onset: float
    duration: float
    frequency: float | None
    """None is rest."""


def tidy(label: str) -> str:
    """The label in lower case, with one space for each run of spaces or separators."""
    return re.sub(r"[\s_:/=-]+", " ", label.lower()).strip()


def frequency_in(label: str) -> float | None:
    """The frequency that a whole label such as `ssvep 13` or `SSVEP_8,57 Hz` names."""
    match = _PATTERNS[Paradigm.SSVEP].fullmatch(tidy(label))
    return (float(match[1].replace(",", ".")) or None) if match else None


def paradigm_of(recording: Recording) -> Paradigm:
    """The paradigm that most of the labels belong to."""
    votes = Counter(
        paradigm
        for note in recording.annotations
        for paradigm, pattern in _PATTERNS.items()
        if pattern.fullmatch(tidy(note.text))
    )
    if not votes:
        raise InputError(
            "the recording has no labelled trials; annotate them as 'ssvep 13', 'target',"
            " 'nontarget', 'imagery feet' or 'code 60 0110', or rename its events with --label"
        )
    return votes.most_common(1)[0][0]


def ssvep_trials(recording: Recording) -> list[Trial]:
    """Stimulus and rest trials in order of time, cut to the part that was recorded."""
    end = recording.eeg.shape[1] / recording.rate
    trials = [
        Trial(note.onset, min(note.duration, end - note.onset), frequency)
        for note in recording.annotations
        if ((frequency := frequency_in(note.text)) or tidy(note.text) == "rest")
        and 0 <= note.onset < end
    ]
    return sorted(trials, key=lambda trial: trial.onset)


def frequencies_of(recording: Recording) -> tuple[float, ...]:
    """The frequencies that the trials name, from low to high."""
    return tuple(sorted({trial.frequency for trial in ssvep_trials(recording) if trial.frequency}))
