"""The mean waveform after brief events, such as flashes, which have no spectrum of their own."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.decoding.annotations import frequency_in
from lumispell.lab.analysis.cleaning import Cleaner
from lumispell.lab.analysis.epochs import SHORTEST_SPAN_SECONDS, observations

_BEFORE_SECONDS, _AFTER_SECONDS = 0.1, 0.8
"""A baseline, and long enough to hold a late P300."""
_FEWEST_EVENTS, _MOST_EVENTS = 5, 2000
"""A judgement: fewer make no mean, and more only take time."""
_MOST_LABELS = 8


@dataclass(frozen=True, eq=False)
class Evoked:
    """The mean waveform after the events of one label."""

    label: str
    events: int
    seconds: Floats
    microvolts: Floats
    """The mean of the chosen electrodes, less its level before the event."""


def evoked_responses(cleaner: Cleaner, chosen: list[int]) -> list[Evoked]:
    onsets: dict[str, list[float]] = defaultdict(list)
    for event in observations(cleaner.source.annotations):
        if event.duration < 0.98 * SHORTEST_SPAN_SECONDS and not frequency_in(event.text):
            # `target 3` and `target 7` differ only in what flashed.
            onsets[re.sub(r"(?i)^((?:non)?target) .*", r"\1", event.text)].append(event.onset)
    onsets.pop("button", None)
    commonest = sorted(onsets, key=lambda label: -len(onsets[label]))[:_MOST_LABELS]
    means = (_mean(cleaner, chosen, label, onsets[label]) for label in sorted(commonest))
    return [evoked for evoked in means if evoked.events >= _FEWEST_EVENTS]


def _mean(cleaner: Cleaner, chosen: list[int], label: str, onsets: list[float]) -> Evoked:
    rate = cleaner.source.rate
    before = max(1, round(_BEFORE_SECONDS * rate))
    seconds = np.arange(-before, round(_AFTER_SECONDS * rate)) / rate
    total, events = np.zeros(len(seconds)), 0
    for onset in onsets[:: -(-len(onsets) // _MOST_EVENTS)]:
        eeg, usable = cleaner.read(onset + seconds[0], len(seconds))
        if usable[chosen].all():
            total, events = total + eeg[chosen].mean(axis=0), events + 1
    return Evoked(label, events, seconds, (total - total[:before].mean()) / max(1, events))
