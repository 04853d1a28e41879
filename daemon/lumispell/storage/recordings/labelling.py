"""Gives a recording its events: its own or a table's, renamed and timed as the user asks."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.conventions import BEGIN, VOID
from lumispell.storage.recordings.numbers import DAY_SECONDS
from lumispell.storage.recordings.source import Hints, Source
from lumispell.storage.recordings.tables.events import read_events, table_beside
from lumispell.storage.recordings.text.timing import UNIX_SECONDS

_TRIAL = re.compile(r"(?i)(ssvep|imagery|rest)(?![a-z])")


def with_events(source: Source, path: Path, hints: Hints) -> Source:
    # After a power cut, what is inside the kit's own file is surer than the table beside it.
    if table := hints.events or (None if source.ours or hints.trigger else table_beside(path)):
        source = _from_table(source, path, table, is_named=hints.events is not None)
    events = sorted(source.annotations, key=lambda event: event.onset)
    if source.ours:
        events += _unfinished_block(events, source.seconds)
    labels = {_key(old): new for old, new in hints.labels.items()}
    events = [replace(event, text=labels.get(_key(event.text), event.text)) for event in events]
    trials = [event for event in events if _TRIAL.match(event.text)]
    if hints.trial_seconds is None and any(not event.duration for event in trials):
        source = source.warned(
            "trials with no duration last until the next event; --trial-seconds sets one"
        )
    events.sort(key=lambda event: event.onset)
    return replace(source, annotations=_lasting(events, hints.trial_seconds, source.seconds))


def _from_table(source: Source, path: Path, table: Path, is_named: bool) -> Source:
    listed = read_events(table, source.rate, source.gaps)
    events = tuple(event for event in listed if not math.isnan(event.onset))
    if not events:
        return source.warned(f"{table} lists no events")
    source, events = _on_either_clock(source, table, events)
    outside = sum(not 0 <= event.onset <= source.seconds for event in events)
    if outside == len(events):
        clock = source.clock
        raise InputError(
            f"no event in {table} lies within the {source.seconds:g} s of {path}; "
            "give onsets in seconds from its first sample"
            + (f", or on its own clock, which starts at {clock.times[0]:.3f}" if clock else "")
        )
    if unplaced := outside + len(listed) - len(events):
        source = source.warned(f"{unplaced} events in {table} have no onset within the recording")
    if len(source.annotations) > len(listed) and not is_named:
        source = source.warned(
            f"its own {len(source.annotations)} events give way to the {len(listed)} in {table}"
        )
    return replace(source, annotations=events)


def _on_either_clock(
    source: Source, table: Path, events: tuple[Annotation, ...]
) -> tuple[Source, tuple[Annotation, ...]]:
    """Onsets count from the first sample, unless more of them fit the recording's own times."""
    clock, onsets = source.clock, np.array([event.onset for event in events])
    if clock is None:
        return source, events

    def fitting(seconds: Floats) -> int:
        return int(((seconds > -1 / source.rate) & (seconds <= source.seconds)).sum())

    start = float(clock.times[0])
    # A table may give the time of day alone where the recording has the date, or the reverse.
    same_day = start + (onsets - start + DAY_SECONDS / 4) % DAY_SECONDS - DAY_SECONDS / 4
    readings = [onsets, onsets * clock.unit]
    if (start > UNIX_SECONDS[0]) != (onsets.max() > UNIX_SECONDS[0]) and not fitting(onsets):
        readings.append(same_day)
    placed = max(map(clock.seconds_at, readings), key=fitting)
    if fitting(placed) > fitting(onsets):
        moved = zip(events, placed.tolist(), strict=True)
        return source, tuple(
            replace(event, onset=0.0 if -1 / source.rate < at < 0 else at) for event, at in moved
        )
    if fitting(placed) == len(events) and abs(start) > 2 / source.rate:
        source = source.warned(
            f"its times start at {start:g} s, but the onsets in {table} are taken to count from "
            "its first sample"
        )
    return source, events


def _key(text: str) -> str:
    return re.sub(r"^(-?\d+)\.0+$", r"\1", text.strip().casefold())


def _unfinished_block(events: list[Annotation], end: float) -> list[Annotation]:
    """A block that was under way when the recording stopped lasts to its end."""
    begun = next((event for event in reversed(events) if event.text.startswith(BEGIN)), None)
    if begun is None or begun.onset >= end:
        return []
    label = begun.text.removeprefix(BEGIN).split(";")[0]
    if any(
        e.text in (label, VOID + label) and e.onset + e.duration / 2 >= begun.onset for e in events
    ):
        return []
    return [Annotation(begun.onset, end - begun.onset, label)]


def _lasting(events: list[Annotation], seconds: float | None, end: float) -> tuple[Annotation, ...]:
    """A trigger says when a trial starts, but not when it ends."""
    lasting = []
    following = upcoming = end
    for event in reversed(events):
        if event.onset < upcoming:
            following, upcoming = upcoming, event.onset
        if not event.duration and (seconds or _TRIAL.match(event.text)):
            event = replace(event, duration=seconds or max(0.0, following - event.onset))
        lasting.append(event)
    return tuple(reversed(lasting))
