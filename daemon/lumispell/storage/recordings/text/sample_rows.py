"""Reads a long text file of one sample a row, however it was saved."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain
from typing import BinaryIO, NamedTuple

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.numbers import number_in
from lumispell.storage.recordings.signal_values import FIRST_TEXT_CODE, TEXT_CODE_STEP
from lumispell.storage.recordings.source import MOST_EVENTS
from lumispell.storage.recordings.text.cells import (
    DECIMAL_COMMAS,
    MISSING,
    Line,
    is_comment,
)
from lumispell.storage.recordings.text.first_rows import (
    ROWS_TO_JUDGE_BY,
    FirstRows,
    next_batch,
    time_in,
)

_MOST_TEXT_CHARACTERS = 1 << 24
"""Of all the different texts in a file's cells together."""
_SUMMARY = re.compile(r"(?i)\W*(total|sum|mean|average)\b")


class EventCell(NamedTuple):
    """A cell of a row that holds no sample."""

    sample: int
    """The one that follows it."""
    column: int
    text: str


class SampleRows(FirstRows):
    """Parses every row of a recording in text, in the shape that its first rows have."""

    def __init__(self, file: BinaryIO) -> None:
        super().__init__(file)
        self.unread_from: int | None = None
        """If it is set, cells from this column on may come and go."""
        self.warnings: list[str] = []
        self.texts: dict[str, float] = {}
        """The code that stands for each text in a column that is not EEG."""
        self.event_cells: list[EventCell] = []
        self._characters = 0

    def batches(
        self,
        columns: Sequence[int],
        aux_from: int | None,
        eeg: Collection[int] | None = None,
        time: int | None = None,
    ) -> Iterator[Floats]:
        """The chosen columns, (rows, columns). The column `width` is one that rows may add.

        From `aux_from` on, a row may have two cells more or fewer, as in the old GUI's files.
        Given which columns are `eeg`, the others may hold text, which comes as the codes in
        `texts`, and rows with no sample in them go to `event_cells`.
        """
        strict = set(columns if eeg is None else eeg)
        rows = self._whole_rows()[:ROWS_TO_JUDGE_BY]
        numeric = [
            column
            for column in columns
            if column < self.width and all(number_in(row[column]) is not None for row in rows)
        ]
        usual = {
            column
            for column in range(self.width)
            if 2 * sum(_holds_something(row[column]) for row in rows) > len(rows)
        }
        lines = (line for line in chain(self._head, self._rest) if not self._is_remark(line[1]))
        batch, count = next_batch(lines), 0
        while batch:
            following = next_batch(lines)
            if not following and self._is_cut_short(batch[-1][1], strict, time):
                self.warnings.append(f"line {batch.pop()[0]} is unfinished, and was left out")
            elif not following and _SUMMARY.match(batch[-1][1]):
                self.warnings.append(f"line {batch.pop()[0]} is a total, and was left out")
            # Where EEG is missing there may be rows to take out, which must go from every column.
            found = self._at_once(batch, numeric) if strict and strict <= set(numeric) else {}
            if others := [column for column in columns if column not in found]:
                if found and others == [self.width]:
                    found[self.width] = np.full(len(batch), np.nan)
                else:
                    cells = self._shaped(batch, aux_from, self.width in columns, strict, time)
                    if eeg and not found:
                        cells = self._samples_among(cells, strict, usual, time, count)
                    found |= {c: self._column(cells, c, c in strict, c == time) for c in others}
            values = np.column_stack([found[column] for column in columns])
            count += len(values)
            yield values
            batch = following

    def _is_remark(self, text: str) -> bool:
        return is_comment(text) or text.strip() == self._header

    def _is_cut_short(self, text: str, eeg: Collection[int], time: int | None) -> bool:
        cells = self._cells(text)
        if _is_timed_note(cells, eeg, time):
            return False
        if len(self._cells(text, True)) < self.fewest_cells:
            return True
        is_broken = len(cells) - 1 in eeg and number_in(cells[-1]) is None
        is_short = len(cells) < min(self._filled, self.fewest_cells)
        return not text.endswith("\n") and (is_short or is_broken)

    def _at_once(self, batch: list[Line], columns: Sequence[int]) -> dict[int, Floats]:
        """The fast way, for the columns of plain numbers in a batch that has nothing unusual."""
        texts, separator = [text for _, text in batch], self._separator
        if separator in (" ", DECIMAL_COMMAS) or not texts or not columns or '"' in "".join(texts):
            return {}
        if separator != ",":
            texts = [text.replace(",", ".") for text in texts]
        if not all(self.fewest_cells <= text.count(separator) + 1 <= self.width for text in texts):
            return {}
        try:
            values = np.loadtxt(texts, delimiter=separator, usecols=columns, ndmin=2, comments=None)
        except ValueError:
            return {}
        is_plain = len(values) == len(texts) and (np.abs(values) < 1e18).all()
        return dict(zip(columns, values.T, strict=True)) if is_plain else {}

    def _shaped(
        self,
        batch: list[Line],
        aux_from: int | None,
        may_add: bool,
        eeg: Collection[int],
        time: int | None,
    ) -> list[tuple[int, list[str]]]:
        """Each line's number and its cells, one more than `width` of them."""
        rows, width = [], self.width
        for number, text in batch:
            cells = self._cells(text, True)
            count = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if aux_from is not None and abs(len(cells) - width) == 2:
                cells = cells[:aux_from] + (["0", "0", *cells[aux_from:]])[aux_from - width :]
            elif may_add and _is_timed_note(cells, eeg, time):
                cells = [cells[0], *[""] * (width - 1), cells[1]]
            elif self.unread_from is not None and 0 <= len(cells) - self.unread_from <= 3:
                cells = cells[:width]
            elif count < self.fewest_cells or (
                len(cells) > width and not (may_add and self._adds_an_event(cells, width))
            ):
                raise InputError(
                    f"line {number} has {len(cells)} columns, and the others have {width}; "
                    "correct or remove it"
                )
            rows.append((number, cells + [""] * (width + 1 - len(cells))))
        return rows

    def _samples_among(
        self,
        rows: list[tuple[int, list[str]]],
        eeg: Collection[int],
        usual: set[int],
        time: int | None,
        count: int,
    ) -> list[tuple[int, list[str]]]:
        """A row with no EEG is a lost sample, unless it holds something that samples do not."""
        samples = []
        for number, cells in rows:
            own = []
            if all(cells[column].lower() in MISSING for column in eeg):
                own = [
                    at
                    for at, cell in enumerate(cells)
                    if at not in usual and _holds_something(cell)
                ]
                if (
                    time is not None
                    and cells[time][:1].isalpha()
                    and math.isnan(time_in(cells[time]))
                ):
                    own += [time] * _holds_something(cells[time])
            if not own:
                samples.append((number, cells))
            elif len(own) == 1 or number_in(cells[own[-1]]) is None:
                self._count_text(cells[own[-1]], len(self.event_cells))
                self.event_cells.append(EventCell(count + len(samples), own[-1], cells[own[-1]]))
        return samples

    def _column(
        self, rows: list[tuple[int, list[str]]], column: int, is_eeg: bool, is_time: bool
    ) -> Floats:
        if is_eeg:
            return np.array([_sample(cells[column], line, column) for line, cells in rows], float)
        convert = time_in if is_time else self._code
        return np.array([convert(cells[column]) for _, cells in rows], float)

    def _code(self, cell: str) -> float:
        if cell.lower() in MISSING:
            return math.nan
        if cell in self.texts:
            return self.texts[cell]
        if (value := number_in(cell)) is not None:
            return value
        if cell.lower() in ("false", "true"):
            return float(cell.lower() == "true")
        self._count_text(cell, len(self.texts))
        return self.texts.setdefault(cell, FIRST_TEXT_CODE + TEXT_CODE_STEP * len(self.texts))

    def _count_text(self, cell: str, count: int) -> None:
        self._characters += len(cell)
        if count >= MOST_EVENTS or self._characters > _MOST_TEXT_CHARACTERS:
            raise InputError(f"it has over {MOST_EVENTS:,} events, or 16 MB of them; split it")


def _holds_something(cell: str) -> bool:
    return cell.lower() not in MISSING and number_in(cell) != 0


def _is_timed_note(cells: list[str], eeg: Collection[int], time: int | None) -> bool:
    """A row of a time and a text alone, such as `12.5,left`."""
    if time != 0 or len(cells) != 2 or len(eeg) < 2:
        return False
    return (
        cells[1][:1].isalpha() and _holds_something(cells[1]) and math.isfinite(time_in(cells[0]))
    )


def _sample(cell: str, line: int, column: int) -> float:
    value = number_in(cell)
    if value is None and cell.lower() not in MISSING:
        raise InputError(
            f"line {line}, column {column + 1} is '{cell:.30}', which is not a plain number; "
            "correct it, or leave it empty"
        )
    return math.nan if value is None else value
