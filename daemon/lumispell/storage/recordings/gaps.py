"""Lays stored samples out in time, with NaN wherever some are missing."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.conventions import GAP

Reader = Callable[[int, int], Floats]


def with_gaps(read: Reader, channels: int, stored: int, gaps: Sequence[tuple[int, int]]) -> Reader:
    """A reader by time. Each gap is the stored sample that follows it, and how many are missing."""
    if not gaps:
        return read
    bounds = np.array([0, *(place for place, _ in gaps), stored])
    shifts = np.cumsum([0, *(missing for _, missing in gaps)])
    starts, stops = bounds[:-1] + shifts, bounds[1:] + shifts

    def read_by_time(start: int, stop: int) -> Floats:
        eeg = np.full((channels, stop - start), np.nan)
        for run in range(np.searchsorted(stops, start, "right"), np.searchsorted(starts, stop)):
            low, high = max(start, int(starts[run])), min(stop, int(stops[run]))
            shift = int(shifts[run])
            if high > low:
                eeg[:, low - start : high - start] = read(low - shift, high - shift)
        return eeg

    return read_by_time


def places_in_time(stored: Floats, gaps: Sequence[tuple[int, int]]) -> Floats:
    """Where stored samples lie, once the missing ones are counted too."""
    shifts = np.cumsum([0, *(missing for _, missing in gaps)])
    return np.asarray(stored + shifts[np.searchsorted([at for at, _ in gaps], stored, "right")])


def after_gaps(
    events: Sequence[Annotation], gaps: Sequence[tuple[int, int]], rate: float
) -> list[Annotation]:
    """Events whose onsets counted stored samples alone, moved to their true times."""
    stored = np.round([event.onset * rate for event in events])
    shifts = (places_in_time(stored, gaps) - stored) / rate
    return [
        replace(event, onset=event.onset + shift)
        for event, shift in zip(events, shifts.tolist(), strict=True)
    ]


def gap_warnings(gaps: Sequence[tuple[int, int]]) -> list[str]:
    missing = sum(count for _, count in gaps)
    return [f"{missing} samples were lost in {len(gaps)} places, and are gaps"] if gaps else []


def skipped_spans(events: Sequence[Annotation], rate: float) -> list[tuple[int, int]]:
    """The samples that annotations say were never taken."""
    skipped = (event for event in events if event.text == GAP)
    return [(round(e.onset * rate), round((e.onset + e.duration) * rate)) for e in skipped]


def blanked(read: Reader, spans: Sequence[tuple[int, int]]) -> Reader:
    """A reader that gives NaN in the spans of samples that the file only filled in."""
    if not spans:
        return read
    starts, stops = np.array(spans).T

    def read_blanked(start: int, stop: int) -> Floats:
        eeg = read(start, stop)
        for span in np.flatnonzero((starts < stop) & (stops > start)):
            eeg[:, max(0, starts[span] - start) : stops[span] - start] = np.nan
        return eeg

    return read_blanked
