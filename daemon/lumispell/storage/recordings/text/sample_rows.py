"""Reads a long text file of one sample a row, however it was saved."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import BinaryIO

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.numbers import check_marks, number_in
from lumispell.storage.recordings.text.cells import (
    DECIMAL_COMMAS,
    NOT_A_RECORDING,
    Line,
    cells_of,
    is_comment,
    lines_of,
    separator_of,
)

_MOST_PREAMBLE_LINES = 100
_BATCH_LINES = 4096
_BATCH_CHARACTERS = 1 << 20
_ROWS_TO_JUDGE_BY = 50
_MISSING = ("", "nan", "-nan", "-nan(ind)", "na", "n/a", "#n/a", "null")


class SampleRows:
    """The lines above the samples, the first samples as cells, and then all of them as numbers."""

    def __init__(self, file: BinaryIO) -> None:
        lines = lines_of(file)
        preamble: list[str] = []
        for line in islice(lines, _MOST_PREAMBLE_LINES):
            if separator := separator_of(line[1]):
                break
            preamble.append(line[1])
        else:
            if any("openbci" in text.lower() for text in preamble):
                raise InputError("it has a header but no samples; check that it is the right file")
            raise InputError(NOT_A_RECORDING)
        self._separator = separator
        self.comments = [text for text in preamble if is_comment(text)]
        self._head = [line, *_next_batch(lines)]
        self._rest = lines
        if self._is_numbered_header():
            preamble.append(self._head.pop(0)[1])
        first = [(number, self._cells(text)) for number, text in self._head[:_ROWS_TO_JUDGE_BY]]
        if separator != DECIMAL_COMMAS:
            check_marks(((number, cell) for number, cells in first for cell in cells), separator)
        widths = [len(cells) for _, cells in first]
        self.width = max(set(widths), key=lambda width: (widths.count(width), width))
        self.names, self._header = self._names_in(preamble)
        self.warnings: list[str] = []

    def head(self) -> Floats:
        """The first rows, (rows, columns), with NaN for whatever is not a number."""
        rows = [self._cells(text) for _, text in self._head]
        whole = [[number_in(cell) for cell in row] for row in rows if len(row) == self.width]
        return np.array(whole, np.float64).reshape(-1, self.width)

    def batches(self, columns: Sequence[int], aux_from: int | None) -> Iterator[Floats]:
        """The chosen columns, (rows, columns).

        From `aux_from` on, a row may have two cells more or fewer, as in the old GUI's files.
        """
        lines = chain(self._head, self._rest)
        batch = _next_batch(lines)
        while batch:
            following = _next_batch(lines)
            if not following and self._is_cut_short(batch[-1][1]):
                self.warnings.append(f"line {batch.pop()[0]} is unfinished, and was left out")
            values = self._at_once(batch, columns)
            yield self._one_by_one(batch, columns, aux_from) if values is None else values
            batch = following

    def _cells(self, text: str) -> list[str]:
        return cells_of(text, self._separator)

    def _is_numbered_header(self) -> bool:
        """Exports put zeros, or the numbers of the columns, where the names should be."""
        if len(self._head) < 2:
            return False
        first, second = ([number_in(c) for c in self._cells(text)] for _, text in self._head[:2])
        counted = first[1:] if first[0] is None else first
        zeros = all(value == 0 for value in first) and any((v or 0) > 1e9 for v in second)
        return zeros or counted == list(range(len(counted)))

    def _names_in(self, preamble: list[str]) -> tuple[tuple[str, ...], str]:
        """The last line with a name for every column, unless an earlier one names channels."""
        found: list[tuple[bool, bool, int, list[str], str]] = []
        for text in preamble:
            names = [" ".join(cell.split()) for cell in self._cells(text.lstrip("%#"))]
            if len(names) >= self.width and all(number_in(name) is None for name in names):
                plain = len(set(names)) > len(names) / 2
                found.append((bool(re.search(r"(?i)e[ex]g", text)), plain, len(found), names, text))
            elif len(names) == self.width and not names[0]:
                return ("index", *[""] * (self.width - 1)), text
        if not found:
            return (), ""
        *_, names, text = max(found)
        if is_comment(text) and len(names) != self.width:
            return (), ""
        return tuple(names[: self.width]), text

    def _is_cut_short(self, text: str) -> bool:
        return not text.endswith("\n") and len(self._cells(text)) < self.width

    def _at_once(self, batch: list[Line], columns: Sequence[int]) -> Floats | None:
        """The fast way, for a batch in which nothing is unusual."""
        texts = [text for _, text in batch]
        if self._separator in (" ", DECIMAL_COMMAS) or not texts or '"' in "".join(texts):
            return None
        if self._separator != ",":
            texts = [text.replace(",", ".") for text in texts]
        if any(text.count(self._separator) != self.width - 1 for text in texts):
            return None
        if any(text.rstrip("\n ").endswith(self._separator) for text in texts):
            return None
        try:
            values = np.loadtxt(
                texts, delimiter=self._separator, usecols=columns, ndmin=2, comments=None
            )
        except ValueError:
            return None
        return values if (np.abs(values) < 1e18).all() else None

    def _one_by_one(
        self, batch: list[Line], columns: Sequence[int], aux_from: int | None
    ) -> Floats:
        rows = []
        for number, text in batch:
            if is_comment(text) or text.strip() == self._header.strip():
                continue
            cells = self._cells(text)
            if aux_from is not None and abs(len(cells) - self.width) == 2:
                after = self.width - aux_from
                cells = cells[:aux_from] + (["0", "0", *cells[aux_from:]])[-after:]
            elif len(cells) < self.width:
                cells = cells_of(text, self._separator, keep_empty=True)[: self.width]
            if len(cells) != self.width:
                raise InputError(
                    f"line {number} has {len(cells)} columns, and the others have {self.width}; "
                    "correct or remove it"
                )
            rows.append([_sample(cells[column], number, column) for column in columns])
        return np.array(rows, np.float64).reshape(-1, len(columns))


def _next_batch(lines: Iterator[Line]) -> list[Line]:
    batch, characters = [], 0
    for line in islice(lines, _BATCH_LINES):
        batch.append(line)
        characters += len(line[1])
        if characters > _BATCH_CHARACTERS:
            break
    return batch


def _sample(cell: str, line: int, column: int) -> float:
    value = number_in(cell)
    if value is None and cell.lower() not in _MISSING:
        raise InputError(
            f"line {line}, column {column + 1} is '{cell:.30}', which is not a plain number; "
            "correct it, or leave it empty"
        )
    return math.nan if value is None else value
