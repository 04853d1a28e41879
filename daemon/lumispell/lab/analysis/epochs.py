"""Cuts a recording into epochs by what its annotations say was happening."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.decoding.annotations import frequency_in, tidy
from lumispell.storage.recordings.conventions import BEGIN, GAP, RECONNECTED, TRIAL, VOID
from lumispell.storage.recordings.tables.stages import EPOCH_SECONDS, stages_among

REST, UNMARKED = "rest", "unmarked"
SHORTEST_SPAN_SECONDS = 1.0
"""A shorter event is too brief for a spectrum."""

_MOST_FREQUENCIES = 64
_MOST_OTHER_LABELS = 16
_MOST_STAGES = 16
_MOST_EPOCHS = 200_000
_OVERHANG = 0.02
"""Of an epoch. The window is nearly zero there, and a block of 299.9 s keeps its tenth epoch."""
_AFTERGLOW_SECONDS = 2.0
"""A judgement of how long a response outlasts its flicker."""


@dataclass(frozen=True, slots=True)
class Epoch:
    """A stretch of a recording with one label, sleep stage and block."""

    onset: float
    label: str
    stage: str
    block: str


@dataclass(frozen=True)
class EpochPlan:
    """The epochs to analyse, and which of their labels are on and off."""

    seconds: float
    epochs: list[Epoch]
    frequencies: dict[str, float]
    """By the label of each light-on condition, from low to high."""
    off: str | None
    """The label that stands for light off. With none, the other frequencies' trials do."""


def observations(annotations: Sequence[Annotation]) -> list[Annotation]:
    """Without the kit's own notes, and without sleep stages."""
    notes = (BEGIN, VOID, TRIAL, GAP, RECONNECTED)
    return [a for a in annotations if not a.text.startswith(notes) and not stages_among([a])]


def plan_epochs(
    annotations: Sequence[Annotation],
    stages: Sequence[Annotation],
    length: float,
    seconds: float | None,
) -> EpochPlan:
    # A trial with feedback lasts only until it is answered, which is too short and too selective.
    answered = {a.onset for a in annotations if a.text.startswith(TRIAL) and "; chose " in a.text}
    spans = _spans([a for a in observations(annotations) if a.onset not in answered], length)
    frequencies = {label: hertz for label in spans if (hertz := frequency_in(label))}
    if len(frequencies) > _MOST_FREQUENCIES or len({stage.text for stage in stages}) > _MOST_STAGES:
        raise InputError(
            f"there are over {_MOST_FREQUENCIES} frequencies or {_MOST_STAGES} stages; "
            "check the labels, or split the recording"
        )
    compared = [label for label in spans if not frequencies or label in (*frequencies, REST)]
    seconds = seconds or _usual_seconds([spans[label] for label in compared], length)
    off = REST if REST in spans else None
    if off is None and len(frequencies) < 2:
        marked = [span for label in frequencies or spans for span in spans[label]]
        off, spans[UNMARKED] = UNMARKED, _between(marked, length)
    counts = [
        (span, math.floor(span.duration / seconds + _OVERHANG))
        for labelled in spans.values()
        for span in labelled
    ]
    if sum(count for _, count in counts) > _MOST_EPOCHS:
        raise InputError(f"that makes over {_MOST_EPOCHS:,} epochs; give a longer --epoch")
    stage_at, block_at = _Lookup(stages), _Lookup(_blocks(annotations))
    epochs = [
        Epoch(onset, span.text, stage_at(onset + seconds / 2), block_at(onset + seconds / 2))
        for span, count in counts
        for onset in (span.onset + seconds * number for number in range(count))
    ]
    epochs.sort(key=lambda epoch: epoch.onset)
    return EpochPlan(
        seconds, epochs, dict(sorted(frequencies.items(), key=lambda item: item[1])), off
    )


def _spans(events: Sequence[Annotation], length: float) -> dict[str, list[Annotation]]:
    """By label, within the recording. Only the commonest of the labels that mean nothing to us."""
    spans: dict[str, list[Annotation]] = defaultdict(list)
    others: Counter[str] = Counter()
    for event in events:
        hertz = frequency_in(event.text)
        label = f"ssvep {hertz:g}" if hertz else REST if tidy(event.text) == REST else event.text
        onset = max(0.0, event.onset)
        duration = min(event.onset + event.duration, length) - onset
        if duration >= (0.5 if hertz else 0.98 * SHORTEST_SPAN_SECONDS):
            spans[label].append(replace(event, onset=onset, duration=duration, text=label))
            others[label] += not hertz and label != REST
    for label, _ in (+others).most_common()[_MOST_OTHER_LABELS:]:
        del spans[label]
    return dict(spans)


def _usual_seconds(conditions: Sequence[Sequence[Annotation]], length: float) -> float:
    """30 s, or the most half-seconds that fit in a typical trial of every condition."""
    typical = [median(span.duration for span in spans) for spans in conditions]
    shortest = min(EPOCH_SECONDS, length, *typical)
    return max(0.5, math.floor(2 * shortest * (1 + _OVERHANG / 2)) / 2)


def _between(marked: list[Annotation], length: float) -> list[Annotation]:
    free, start = [], 0.0
    for span in sorted(marked, key=lambda span: span.onset):
        free.append(Annotation(start, span.onset - start, UNMARKED))
        start = max(start, span.onset + span.duration + _AFTERGLOW_SECONDS)
    free.append(Annotation(start, length - start, UNMARKED))
    return [span for span in free if span.duration > 0]


def _blocks(annotations: Sequence[Annotation]) -> list[Annotation]:
    """Each of the kit's notes names the block that lasts until the next one."""
    blocks = []
    for event in annotations:
        parts = event.text.split("; ")
        if event.text.startswith(BEGIN) and len(parts) > 1:
            blocks.append(Annotation(event.onset, math.inf, parts[1]))
        elif event.text.startswith(TRIAL):
            blocks.append(Annotation(event.onset, math.inf, parts[0].removeprefix(TRIAL)))
    return blocks


class _Lookup:
    def __init__(self, spans: Sequence[Annotation]) -> None:
        self._spans = spans
        self._onsets = [span.onset for span in spans]

    def __call__(self, time: float) -> str:
        index = bisect_right(self._onsets, time) - 1
        inside = index >= 0 and time < self._onsets[index] + self._spans[index].duration
        return self._spans[index].text if inside else ""
