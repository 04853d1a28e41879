"""The one pass over a recording in text."""

import re
from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.storage.recordings.signal_choice import trigger_column
from lumispell.storage.recordings.signal_names import SignalKind, name_and_scale
from lumispell.storage.recordings.signal_values import FIRST_TEXT_CODE, ValueSummary
from lumispell.storage.recordings.source import Hints, check_size
from lumispell.storage.recordings.spool import SpooledRows
from lumispell.storage.recordings.text.layout import ColumnLayout
from lumispell.storage.recordings.text.sample_rows import SampleRows
from lumispell.storage.recordings.text.vendors import OPENBCI, OPENVIBE, squeezed


class Columns:
    """The columns of a text recording: a summary of each, and the values that may be needed."""

    def __init__(
        self, rows: SampleRows, head: Floats, layout: ColumnLayout, hints: Hints, spool: IO[bytes]
    ) -> None:
        named = [name_and_scale(name) for name in layout.names]
        self.names, self.kinds = [name for name, _ in named], list(layout.kinds)
        self._filled = self._filled_column(layout)
        may_add = any(rows.names[1:]) and layout.vendor is not OPENBCI
        parsed, kept = self._wanted(layout, hints, may_add, rows.width)
        scales = np.ones(len(parsed))
        for place, column in enumerate(parsed):
            if column < rows.width and self.kinds[column] not in (
                SignalKind.TIME,
                SignalKind.TRIGGER,
            ):
                scales[place] = named[column][1]
                scales[place] *= layout.vendor.microvolts if column in layout.eeg else 1
        self._places = {column: place for place, column in enumerate(kept)}
        self._table = SpooledRows(spool, len(kept))
        self.values = {column: ValueSummary() for column in parsed}
        # A column with a name that says nothing and no signal so far may yet hold text.
        eeg = [
            column
            for column in layout.eeg
            if self.kinds[column] is not SignalKind.UNKNOWN
            or not ValueSummary(head[:, column]).is_held
            if np.isfinite(head[:, column]).any() and column != trigger_column(self.names, hints)
        ]
        for batch in rows.batches(parsed, layout.aux_from, eeg, layout.timestamp):
            batch = np.where(batch < FIRST_TEXT_CODE, batch * scales, batch)
            self._table.append(batch[:, [parsed.index(column) for column in kept]])
            for column, values in zip(parsed, np.ascontiguousarray(batch.T), strict=True):
                self.values[column].feed(values)
            check_size(layout.rate, len(layout.eeg), self._table.count)
        if may_add and self.values[rows.width].empty < self.count:
            self.names.append("")
            self.kinds.append(SignalKind.TRIGGER)

    @property
    def count(self) -> int:
        return self._table.count

    def read(self, columns: Sequence[int], start: int, stop: int) -> Floats:
        return self._table.read([self._places[column] for column in columns], start, stop)

    def blocks(self, columns: Sequence[int]) -> Iterator[Floats]:
        return self._table.blocks([self._places[column] for column in columns])

    def filled_warnings(self) -> list[str]:
        if self._filled is None:
            return []
        column, real = self._filled
        found = self.values[column]
        count = found.zeros if real else found.count - found.empty - found.zeros
        return [f"'{self.names[column]}' marks {count} samples as not received"] if count else []

    def _filled_column(self, layout: ColumnLayout) -> tuple[int, float] | None:
        mark, real = layout.vendor.filled or ("(?!)", 0)
        found = (at for at, name in enumerate(self.names) if re.fullmatch(mark, squeezed(name)))
        return next(((at, real) for at in found), None)

    def _wanted(
        self, layout: ColumnLayout, hints: Hints, may_add: bool, width: int
    ) -> tuple[list[int], list[int]]:
        """The columns to look at, and those of them to keep. The user's flags may ask for any."""
        asked = trigger_column(self.names, hints)
        kept = [
            at
            for at, kind in enumerate(self.kinds)
            if kind not in (SignalKind.PIN, SignalKind.OTHER) or at == asked
            or (hints.channels and len(hints.channels) != len(layout.eeg))
            or self.names[at].casefold() in {name.casefold() for name in hints.channels if name}
            or (layout.vendor is OPENVIBE and self.names[at].lower().startswith("event"))
        ] + [width] * may_add  # fmt: skip
        seen = [at for at, kind in enumerate(self.kinds) if kind is SignalKind.PIN]
        return sorted({*kept, *seen, *(self._filled or ())[:1]}), kept
