"""Settles the shape of a text recording from its header and its first rows."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import BinaryIO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.numbers import check_marks, clock_in, number_in
from lumispell.storage.recordings.signal_names import SignalKind, kind_of
from lumispell.storage.recordings.text.cells import (
    DECIMAL_COMMAS,
    Line,
    cells_of,
    is_comment,
    lines_of,
)
from lumispell.storage.recordings.text.preamble import (
    ROW_NUMBERS,
    find_names,
    is_numbered_header,
    split_preamble,
)

_BATCH_LINES = 4096
_BATCH_CHARACTERS = 1 << 20
"""A batch ends at either: enough to parse quickly and to judge columns by, in little memory."""
ROWS_TO_JUDGE_BY = 50
"""Enough that a few odd rows do not set the width."""


class FirstRows:
    """The separator, the names and the width of a text recording, and its first rows."""

    def __init__(self, file: BinaryIO) -> None:
        self._rest = lines_of(file)
        above, self._head, self._separator = split_preamble(next_batch(self._rest))
        first = [(number, self._cells(text)) for number, text in self._head[:ROWS_TO_JUDGE_BY]]
        if self._separator != DECIMAL_COMMAS:
            check_marks(((line, cell) for line, cells in first for cell in cells), self._separator)
        self._filled = _commonest(len(cells) for _, cells in first)
        self.fewest_cells = _commonest(
            len(self._cells(text, True)) for _, text in self._head[:ROWS_TO_JUDGE_BY]
        )
        """A shorter row is damaged."""
        self.width = self._filled
        self.preamble = [text for _, text in above]
        self.comments = [text for text in self.preamble if is_comment(text)]
        self._header = ""
        self._first_rows = [self._cells(text) for _, text in self._head]
        self._lengths = [len(self._cells(text, True)) for _, text in self._head]
        lasts = [cells[-1] for _, cells in first if len(cells) == self._filled and cells]
        self._ends_in_fractions = 2 * sum(map(_may_be_event, lasts)) < len(lasts)
        self.names = self._find_names(above)
        self.fewest_cells = min(self.fewest_cells, self.width)

    def head(self) -> Floats:
        """The first rows, (rows, columns), with NaN for whatever is not a number."""
        rows = [[number_in(cell) for cell in row] for row in self._whole_rows()]
        return np.array(rows, np.float64).reshape(-1, self.width)

    def head_times(self, column: int) -> Floats:
        """One column of `head`, in which a time of day counts as a number too."""
        return np.array([time_in(row[column]) for row in self._whole_rows()], np.float64)

    def _cells(self, text: str, keep_empty: bool = False) -> list[str]:
        return cells_of(text, self._separator, keep_empty)

    def _whole_rows(self) -> list[list[str]]:
        rows = (
            row
            for row, length in zip(self._first_rows, self._lengths, strict=True)
            if length >= self.fewest_cells and len(row) <= self.width + 1
        )
        return [(row + [""] * self.width)[: self.width] for row in rows]

    def _find_names(self, above: list[Line]) -> tuple[str, ...]:
        """Also settles the width, which a column that is mostly empty adds to."""
        rows = self._first_rows
        if len(rows) > 1 and is_numbered_header(rows[0], rows[1]):
            names, self._header = rows.pop(0), self._head.pop(0)[1].strip()
            del self._lengths[0]
            self.width = self._filled = _commonest(map(len, rows[:ROWS_TO_JUDGE_BY]))
            self.fewest_cells = max(self.fewest_cells, self.width)
            if any(name and number_in(name) is None for name in names[1:]) or (
                kind_of(names[0]) is SignalKind.TIME
            ):
                self.width = max(self.width, len(names))
                return tuple(names + [""] * (self.width - len(names)))
            if number_in(names[0]) is None or len(names) == self.width - 1:
                return (ROW_NUMBERS, *[""] * (self.width - 1))
        names, place = find_names(self.preamble, self._separator, self._filled)
        if place is None or (
            len(names) < self.width and "openbci" in "".join(self.comments).lower()
        ):
            self.width += any(self._adds_an_event(row, self.width) for row in rows)
            return ()
        self._header = self.preamble[place].strip()
        # Rows that hold only an event may come before the first sample.
        self._head[:0] = [line for line in above[place + 1 :] if self._has_time_first(line[1])]
        if len(names) == self.width - 1 and _counts_rows(rows) and not _is_bookkeeping(names[0]):
            names = [ROW_NUMBERS, *names]
        if not self._is_header_of(names, rows):
            raise InputError(
                f"its header has {len(names)} names, and its rows have {self.width} columns; "
                f"correct line {above[place][0]}"
            )
        self.fewest_cells = min(self.fewest_cells, len(names))
        self.width = max(self.width, len(names))
        return tuple(names + [""] * (self.width - len(names)))

    def _is_header_of(self, names: list[str], rows: list[list[str]]) -> bool:
        """The header and the rows may differ only by columns of events, at the end."""
        unnamed = [tuple(row[len(names) : self.width]) for row in rows]
        changes = sum(above != below for above, below in pairwise(unnamed))
        if 4 * changes > len(rows) + 8 or not all(map(_may_be_event, chain(*unnamed))):
            return False
        if self._separator != " " or len(names) <= self.width:
            return True
        # Spaces may be inside names too, so here a name with no cells under it is in doubt.
        surplus = {kind_of(name) for name in names[self.width :]}
        return surplus <= {SignalKind.TRIGGER, SignalKind.LABEL} and max(map(len, rows)) == len(
            names
        )

    def _has_time_first(self, text: str) -> bool:
        return math.isfinite(time_in(self._cells(text, True)[0]))

    def _adds_an_event(self, cells: list[str], width: int) -> bool:
        """One cell more, which cannot be a sample that damage has pushed along."""
        if len(cells) != width + 1 or not _may_be_event(cells[-1]):
            return False
        return self.fewest_cells > width or not _is_whole(cells[-1]) or self._ends_in_fractions


def next_batch(lines: Iterator[Line]) -> list[Line]:
    batch, characters = [], 0
    for line in islice(lines, _BATCH_LINES):
        batch.append(line)
        characters += len(line[1])
        if characters > _BATCH_CHARACTERS:
            break
    return batch


def _commonest(widths: Iterable[int]) -> int:
    return max((count, width) for width, count in Counter(widths).items())[1]


def _counts_rows(rows: list[list[str]]) -> bool:
    firsts = [number_in(row[0]) for row in rows[:ROWS_TO_JUDGE_BY] if row]
    return any(firsts == list(range(start, start + len(firsts))) for start in (0, 1))


def _is_bookkeeping(name: str) -> bool:
    return name in ("", ROW_NUMBERS) or kind_of(name) is SignalKind.COUNTER


def _is_whole(cell: str) -> bool:
    value = number_in(cell)
    return value is not None and value.is_integer()


def _may_be_event(cell: str) -> bool:
    return number_in(cell) is None or _is_whole(cell)


def time_in(cell: str) -> float:
    # Unix time in nanoseconds is too large for any other number.
    value = float(cell) if cell.isascii() and cell.isdecimal() else clock_in(cell)
    value = number_in(cell) if value is None else value
    return value if value is not None and value < 1e20 else math.nan
