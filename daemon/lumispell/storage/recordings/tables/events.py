"""Events from a table of their own, such as a BIDS `_events.tsv`."""

import math
from collections.abc import Sequence
from itertools import chain, islice
from pathlib import Path

from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.gaps import after_gaps
from lumispell.storage.recordings.tables.rows import LARGEST_TABLE, Row, first_of, rows_of
from lumispell.storage.recordings.text.timing import UNIX_SECONDS
from lumispell.storage.textfile import read_text

ONSETS = ("onset", "onset time", "start", "start time", "time", "seconds")
_STAMPS = ("timestamp", "time stamp", "timestamps", "time stamps", "unix time", "lsl time")
_SAMPLES = ("sample", "onset sample", "sample index")
_STARTS = ONSETS + _SAMPLES + _STAMPS
_DURATIONS = ("duration", "length")
_ENDS = ("end", "end time", "stop", "offset")
_LABELS = (
    "trial type", "label", "description", "annotation", "event", "event type", "condition",
    "type", "text", "name", "value", "code", "marker", "trigger", "event id",
    "stimulus", "stim", "class", "markers", "marker value", "events", "labels", "message",
)  # fmt: skip
TIMES = ONSETS + _DURATIONS + _ENDS

_UNLABELLED = "event"
"""BIDS asks of a table only its onsets and durations."""


def table_beside(recording: Path) -> Path | None:
    """`NAME_events.tsv` or `NAME_events.csv`, for a recording `NAME` or `NAME_eeg`."""
    stem = recording.stem.removesuffix("_eeg")
    tables = (recording.with_name(f"{stem}_events.{kind}") for kind in ("tsv", "csv", "TSV", "CSV"))
    return next((table for table in tables if table.is_file()), None)


def read_events(path: Path, rate: float, gaps: Sequence[tuple[int, int]] = ()) -> list[Annotation]:
    """An onset that BIDS's `n/a` marks as unknown is NaN.

    A sample's number counts those that the recording holds, so it steps over its `gaps`.
    """
    text = read_text(path, "table of events", LARGEST_TABLE)
    try:
        rows = rows_of(text, _is_header, TIMES + _STARTS)
        if rows is None:
            raise InputError(
                f"{_what_is_missing(text)}; start it with the line onset,duration,label"
            )
        first = list(islice(rows, 1))
        events = [_event(row, rate) for row in chain(first, rows)]
        is_counted = first and first_of(_STARTS, first[0].cells) in _SAMPLES
        return after_gaps(events, gaps, rate) if is_counted else events
    except InputError as error:
        raise InputError(f"the event table {path}: {error}") from error


def duration_in(row: Row, onset: float) -> float | None:
    if row.text(column := first_of(_DURATIONS, row.cells)):
        duration = row.number(column)
    elif row.text(column := first_of(_ENDS, row.cells)):
        duration = row.number(column) - onset
    else:
        return None
    if duration < 0:
        raise InputError(f"line {row.line} ends before it starts; correct its '{column}'")
    return duration


def _what_is_missing(text: str) -> str:
    if rows_of(text, lambda names: bool(first_of(_LABELS + _DURATIONS, names)), ()) is not None:
        return "its header names no column of onsets"
    if rows_of(text, lambda names: bool(first_of(_STARTS, names)), ()) is not None:
        return "its header names no column of labels or durations"
    return "no header names its columns as onsets and labels"


def _is_header(names: list[str]) -> bool:
    return bool(first_of(_STARTS, names) and first_of(_LABELS + _DURATIONS, names))


def _event(row: Row, rate: float) -> Annotation:
    column = first_of(_STARTS, row.cells) or ONSETS[0]
    label = next(filter(None, map(row.text, _LABELS)), _UNLABELLED)
    if row.cells.get(column) == "n/a":
        return Annotation(math.nan, 0.0, label)
    onset = row.number(column) / (rate if column in _SAMPLES else 1)
    duration = duration_in(row, onset) or 0.0
    if onset > 100 * UNIX_SECONDS[1]:
        # Unix time in milliseconds. An end is on the same clock, but a duration is in seconds.
        onset, duration = onset / 1000, duration / (1 if _has_own_duration(row) else 1000)
    return Annotation(onset, duration, label)


def _has_own_duration(row: Row) -> bool:
    return bool(row.text(first_of(_DURATIONS, row.cells)))
