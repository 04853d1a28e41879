"""Opens OpenBCI GUI text and BrainFlow CSV."""

from collections.abc import Callable
from dataclasses import replace
from typing import IO, BinaryIO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.conventions import CYTON_FULL_SCALE, GANGLION_FULL_SCALE
from lumispell.storage.recordings.gaps import with_gaps
from lumispell.storage.recordings.source import MOST_EVENTS, Hints, Source, check_size
from lumispell.storage.recordings.text.layout import ColumnLayout, find_layout
from lumispell.storage.recordings.text.lost_packets import (
    counter_step,
    missing_before,
    missing_by_even_clock,
)
from lumispell.storage.recordings.text.sample_rows import SampleRows
from lumispell.storage.recordings.text.timing import UNIX_SECONDS, even_rate
from lumispell.storage.recordings.triggers import TriggerChannel

_LossFinder = Callable[[Floats, Floats], Floats]
"""From the counter and the seconds of each row, the samples missing between rows."""


def open_text(file: BinaryIO, spool: IO[bytes], hints: Hints) -> Source:
    """The text is parsed once, into `spool`, from which any stretch can then be read."""
    rows = SampleRows(file)
    head = rows.head()
    layout = find_layout(rows, head, hints)
    channels = len(layout.eeg)
    check_size(layout.rate, channels, 0)
    stored, gaps, markers = _convert(rows, layout, _loss_finder(layout, head), spool)
    if not stored:
        raise InputError("it has a header but no samples; check that it is the right file")

    def read(start: int, stop: int) -> Floats:
        spool.seek(8 * channels * start)
        values = np.frombuffer(spool.read(8 * channels * (stop - start)), np.float64)
        return values.reshape(-1, channels).T.copy()

    missing = sum(count for _, count in gaps)
    if missing:
        rows.warnings.append(f"{missing} samples were lost in {len(gaps)} places, and are gaps")
    if markers.noisy:
        rows.warnings.append("its marker column changes too often to be read as events")
    return Source(
        format=layout.format,
        rate=layout.rate,
        channels=layout.channels,
        length=stored + missing,
        stored=stored,
        read=with_gaps(read, channels, stored, gaps),
        rails=np.tile([-1.0, 1.0], (channels, 1)) * _rail(layout),
        annotations=tuple(_after_gaps(markers.events(layout.rate), gaps, layout.rate)),
        warnings=tuple(rows.warnings),
    )


def _loss_finder(layout: ColumnLayout, head: Floats) -> _LossFinder:
    step = None
    if layout.counter is not None:
        step = counter_step(head[:, layout.counter], len(layout.eeg))
    if step is None and layout.timestamp is not None:
        seconds = layout.seconds(head[:, layout.timestamp])
        is_even = abs((even_rate(seconds) or 0) / layout.rate - 1) < 0.01
        if is_even and not (seconds > UNIX_SECONDS[0]).any():
            return lambda _, times: missing_by_even_clock(times, layout.rate)
    return lambda counter, times: missing_before(
        counter, np.where(times > UNIX_SECONDS[0], times, np.nan), step, layout.rate
    )


def _convert(
    rows: SampleRows, layout: ColumnLayout, find_losses: _LossFinder, spool: IO[bytes]
) -> tuple[int, list[tuple[int, int]], TriggerChannel]:
    others = (layout.counter, layout.timestamp, layout.marker)
    present = [place for place, column in enumerate(others) if column is not None]
    columns = [*layout.eeg, *(column for column in others if column is not None)]
    channels = len(layout.eeg)
    stored, lost, markers = 0, 0, TriggerChannel()
    gaps: list[tuple[int, int]] = []
    last = np.full(len(others), np.nan)
    for batch in rows.batches(columns, layout.aux_from):
        spool.write((batch[:, :channels] * layout.microvolts).tobytes())
        # With the last row of the batch before in front, so that a gap between them shows.
        extras = np.vstack([last, np.zeros((len(batch), len(others)))])
        extras[1:, present] = batch[:, channels:]
        counter, times, marker = extras.T
        missing = find_losses(counter, layout.seconds(times))
        gaps += [(stored + int(row), int(missing[row])) for row in np.flatnonzero(missing > 0)]
        if len(gaps) > MOST_EVENTS:
            raise InputError(f"it has over {MOST_EVENTS:,} gaps; split it")
        markers.feed(marker[1:])
        stored, lost, last = stored + len(batch), lost + int(missing.sum()), extras[-1]
        check_size(layout.rate, channels, stored + lost)
    return stored, gaps, markers


def _after_gaps(
    events: list[Annotation], gaps: list[tuple[int, int]], rate: float
) -> list[Annotation]:
    places = [place for place, _ in gaps]
    shifts = np.cumsum([0, *(count for _, count in gaps)]) / rate
    passed = np.searchsorted(places, [round(event.onset * rate) for event in events], "right")
    return [
        replace(event, onset=event.onset + float(shifts[count]))
        for event, count in zip(events, passed, strict=True)
    ]


def _rail(layout: ColumnLayout) -> float:
    """As in the OpenBCI GUI, a channel is railed beyond 90% of full scale."""
    if layout.format.startswith("BrainFlow") and not any(
        board in layout.format for board in ("cyton", "ganglion")
    ):
        return np.inf
    is_ganglion = len(layout.eeg) == 4 and layout.rate in (200, 1600)
    return 0.9 * (GANGLION_FULL_SCALE if is_ganglion else CYTON_FULL_SCALE)
