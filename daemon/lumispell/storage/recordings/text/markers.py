"""The events of a recording in text: codes, labels, texts, and rows that hold only an event."""

import math
import unicodedata

import numpy as np

from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.storage.recordings.gaps import after_gaps
from lumispell.storage.recordings.numbers import number_in
from lumispell.storage.recordings.signal_choice import NO_TRIGGER, SignalChoice, title_of
from lumispell.storage.recordings.signal_names import SignalKind
from lumispell.storage.recordings.signal_values import FIRST_TEXT_CODE
from lumispell.storage.recordings.source import MOST_EVENTS, Hints
from lumispell.storage.recordings.text.columns import Columns
from lumispell.storage.recordings.text.layout import ColumnLayout
from lumispell.storage.recordings.text.sample_rows import EventCell, SampleRows
from lumispell.storage.recordings.text.vendors import OPENVIBE, squeezed
from lumispell.storage.recordings.timestamps import SampleTiming
from lumispell.storage.recordings.triggers import TriggerChannel, too_noisy
from lumispell.storage.textfile import looks_garbled

_WRITTEN_ZERO = -FIRST_TEXT_CODE
"""Stands for a lone 0 in a column that is otherwise empty, where it is a code like any other."""


def events_in(
    columns: Columns,
    rows: SampleRows,
    layout: ColumnLayout,
    choice: SignalChoice,
    timing: SampleTiming,
    hints: Hints,
) -> tuple[list[Annotation], list[str]]:
    """With any warnings about them."""
    texts = {code: _plain(text) for text, code in rows.texts.items()} | {_WRITTEN_ZERO: "0"}
    events, dated, warnings = [], [], []
    for column in choice.triggers:
        title = title_of(columns.names, column)
        if layout.vendor is OPENVIBE and squeezed(title) == "eventid" and timing.clock:
            dated += _listed_events(columns, texts, timing)
            continue
        channel = _fed(columns, column)
        events += _runs(channel, columns, column, layout.rate, texts)
        if channel.noisy:
            warnings.append(too_noisy(title))
        elif not (columns.names[column] or hints.trigger or hints.channels) and any(rows.names[1:]):
            warnings.append(f"its header has no name for {title}, which was read as events")
    if hints.trigger.lower() != NO_TRIGGER:
        events += [
            Annotation(cell.sample / layout.rate, 0.0, _plain(cell.text))
            for cell in rows.event_cells
            if cell.column in choice.triggers or (not hints.trigger and _is_event(cell, columns))
        ]
    if garbled := next(filter(looks_garbled, {event.text for event in events}), None):
        warnings.append(f"'{garbled:.30}' may be in an unknown encoding; save the file as UTF-8")
    return after_gaps(events, timing.gaps, layout.rate) + dated, warnings


def _fed(columns: Columns, column: int) -> TriggerChannel:
    found, channel = columns.values[column], TriggerChannel()
    is_sparse = 2 * found.empty > found.count
    for (codes,) in columns.blocks([column]):
        around = np.pad(np.isnan(codes), 1)
        is_lone_zero = is_sparse & (codes == 0) & around[:-2] & around[2:]
        channel.feed(np.where(is_lone_zero, _WRITTEN_ZERO, codes))
    return channel


def _runs(
    channel: TriggerChannel, columns: Columns, column: int, rate: float, texts: dict[float, str]
) -> list[Annotation]:
    """Among classes that are all held, none is idle, not even the commonest or zero."""
    found, events = columns.values[column], channel.events(rate, texts=texts)
    is_label = columns.kinds[column] is SignalKind.LABEL
    is_constant_text = found.texts and not found.changes and not is_label
    if (is_label or found.texts) and not is_constant_text and all(e.duration for e in events[:-1]):
        has_pulse = len(events) == 1 and not events[0].duration
        if not has_pulse:
            return channel.events(rate, math.nan if is_label and not found.empty else 0.0, texts)
    return events


def _listed_events(
    columns: Columns, texts: dict[float, str], timing: SampleTiming
) -> list[Annotation]:
    """OpenViBE's three columns, each of which may list several values, as in `32000:32010`."""
    assert timing.clock is not None
    names = [squeezed(name) for name in columns.names]
    listed: list[tuple[str, str, str]] = []
    for block in columns.blocks([names.index(f"event{n}") for n in ("id", "date", "duration")]):
        for row in block.T[np.isfinite(block[0])].tolist():
            parts = ((texts.get(code) or repr(code)).split(":") for code in row)
            listed += zip(*parts, strict=False)
        if len(listed) > MOST_EVENTS:
            raise InputError(f"it has over {MOST_EVENTS:,} events; split it")
    dates = np.array([number_in(date) for _, date, _ in listed], np.float64)
    if np.isnan(dates).any():
        raise InputError("an event has no number for its 'Event Date'; correct it")
    return [
        Annotation(onset, max(0.0, number_in(duration) or 0.0), _plain(code))
        for (code, _, duration), onset in zip(
            listed, timing.clock.seconds_at(dates).tolist(), strict=True
        )
    ]


def _is_event(cell: EventCell, columns: Columns) -> bool:
    """Other sensors may have rows of their own too, but those are numbers under known names."""
    kind = columns.kinds[cell.column] if cell.column < len(columns.kinds) else SignalKind.TRIGGER
    return (
        kind in (SignalKind.TRIGGER, SignalKind.LABEL, SignalKind.UNKNOWN)
        or number_in(cell.text) is None
    )


def _plain(cell: str) -> str:
    value = number_in(cell)
    return unicodedata.normalize("NFC", cell) if value is None else f"{value:.10g}"
