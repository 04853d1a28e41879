"""Opens a recording in text, with one sample a row."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import IO, BinaryIO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.conventions import (
    CYTON_FULL_SCALE,
    GANGLION_FULL_SCALE,
    RAILED_SHARE,
)
from lumispell.storage.recordings.gaps import with_gaps
from lumispell.storage.recordings.signal_choice import (
    SignalChoice,
    choose_signals,
)
from lumispell.storage.recordings.signal_values import FIRST_TEXT_CODE, ValueSummary
from lumispell.storage.recordings.source import NO_SAMPLES, Hints, Source, check_size
from lumispell.storage.recordings.text.columns import Columns
from lumispell.storage.recordings.text.layout import ColumnLayout, find_layout
from lumispell.storage.recordings.text.lost_packets import (
    counter_step,
    missing_before,
    missing_by_count,
    missing_by_even_clock,
)
from lumispell.storage.recordings.text.markers import events_in
from lumispell.storage.recordings.text.preamble import ROW_NUMBERS
from lumispell.storage.recordings.text.sample_rows import SampleRows
from lumispell.storage.recordings.text.timing import UNIX_SECONDS, even_rate
from lumispell.storage.recordings.text.vendors import OPENBCI
from lumispell.storage.recordings.timestamps import SampleTiming, find_timing, fitted_rate

_LEAST_UNCOUNTED_SECONDS = 1.0
"""A gap that a Cyton's counter misses is at least one round of it."""

_LossFinder = Callable[[Floats, Floats], Floats]
"""From the counter and the seconds of each row, the samples missing between rows."""


def open_text(file: BinaryIO, spool: IO[bytes], hints: Hints) -> Source:
    """The text is parsed once, into `spool`, from which any stretch can then be read."""
    rows = SampleRows(file)
    head = rows.head()
    if rows.names[:2] == (ROW_NUMBERS, "") and len(hints.channels) == rows.width - 1:
        hints = replace(hints, channels=("", *hints.channels))
    layout = find_layout(rows, head, hints)
    check_size(layout.rate, len(layout.eeg), 0)
    columns = Columns(rows, head, layout, hints, spool)
    if not columns.count:
        raise InputError(NO_SAMPLES)
    choice = choose_signals(columns.names, columns.kinds, columns.values, hints, order=layout.eeg)
    timing = _timing(columns, layout, head, len(choice.eeg))
    channels, length = len(choice.eeg), columns.count + sum(count for _, count in timing.gaps)
    check_size(layout.rate, channels, length)
    events, warnings = events_in(columns, rows, layout, choice, timing, hints)

    def read(start: int, stop: int) -> Floats:
        eeg = columns.read(choice.eeg, start, stop)
        return np.where(eeg < FIRST_TEXT_CODE, eeg, np.nan) if rows.texts else eeg

    return Source(
        format=layout.format,
        rate=layout.rate,
        channels=choice.channels,
        length=length,
        stored=columns.count,
        read=with_gaps(read, channels, columns.count, timing.gaps),
        rails=np.tile([-1.0, 1.0], (channels, 1)) * _rail(layout, choice, columns.values),
        annotations=tuple(events),
        left_out=choice.left_out,
        warnings=(
            *layout.warnings,
            *rows.warnings,
            *choice.warnings,
            *timing.warnings,
            *warnings,
            *columns.filled_warnings(),
        ),
        gaps=timing.gaps,
        clock=timing.clock,
        vendor=layout.vendor.name if layout.format == "text" else "",
    )


def _timing(columns: Columns, layout: ColumnLayout, head: Floats, channels: int) -> SampleTiming:
    def column(at: int | None, start: int, stop: int) -> Floats:
        return np.full(stop - start, np.nan) if at is None else columns.read([at], start, stop)[0]

    first = layout.seconds(column(layout.timestamp, 0, min(columns.count, len(head))))
    counter = column(layout.counter, 0, len(first))
    step = counter_step(counter, channels) if _wraps_as_a_byte(layout, columns) else None
    find_losses = _loss_finder(layout, columns, first, step)

    def read(start: int, stop: int) -> tuple[Floats, Floats]:
        times = layout.seconds(column(layout.timestamp, start, stop))
        return times, find_losses(column(layout.counter, start, stop), times)

    least = _LEAST_UNCOUNTED_SECONDS if step else 0.0
    return find_timing(read, columns.count, layout.rate, least, layout.time_unit)


def _wraps_as_a_byte(layout: ColumnLayout, columns: Columns) -> bool:
    if layout.counter is None:
        return False
    is_openbci = layout.vendor is OPENBCI or layout.format != "text"
    return is_openbci or columns.values[layout.counter].highest in (254, 255)


def _loss_finder(
    layout: ColumnLayout, columns: Columns, first: Floats, step: int | None
) -> _LossFinder:
    """What is certain from row to row. `find_timing` adds what only many rows can show."""
    rate = layout.rate
    if step is not None:
        fit = fitted_rate(first)
        # Times in some unknown unit would add rounds of the counter that never were.
        is_timed = (first > UNIX_SECONDS[0]).any() or (fit and 0.5 < fit[0] / rate < 2)
        scale = 1.0 if is_timed else np.nan
        return lambda counter, times: missing_before(counter, times * scale, step, rate)
    if abs((even_rate(first) or 0) / rate - 1) < 0.01 and not (first > UNIX_SECONDS[0]).any():
        return lambda _, times: missing_by_even_clock(times, rate)
    count = None if layout.counter is None else columns.values[layout.counter]
    if count and count.is_count and layout.vendor is not OPENBCI and count.steps_by_one:
        cycle = count.highest - count.lowest + 1 if count.wraps else None
        return lambda counter, _: missing_by_count(counter, count.lowest, cycle, rate)
    return lambda _, times: np.zeros(len(times) - 1)


def _rail(layout: ColumnLayout, choice: SignalChoice, values: Mapping[int, ValueSummary]) -> float:
    """Only a known amplifier has one. A Cyton is also known by values that stop at its range."""
    if layout.vendor is OPENBCI:
        is_ganglion = len(layout.eeg) == 4 and layout.rate in (200, 1600)
        return RAILED_SHARE * (GANGLION_FULL_SCALE if is_ganglion else CYTON_FULL_SCALE)
    largest = max(max(values[at].highest, -values[at].lowest) for at in choice.eeg)
    for full_scale in (CYTON_FULL_SCALE, GANGLION_FULL_SCALE):
        if abs(largest - full_scale) < 1:
            return RAILED_SHARE * full_scale
    return RAILED_SHARE * (layout.vendor.full_scale or np.inf)
