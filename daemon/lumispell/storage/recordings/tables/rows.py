"""Reads a small table with named columns, as people and spreadsheets save it."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import islice

from lumispell.core.errors import InputError
from lumispell.storage.recordings.numbers import check_marks, clock_in, number_in
from lumispell.storage.recordings.source import LONGEST_LINE, MOST_EVENTS
from lumispell.storage.textfile import MEGABYTE

LARGEST_TABLE = 16 * MEGABYTE

_MOST_ROWS_ABOVE_HEADER = 30
"""Room for a title and notes."""
_SECONDS_IN = {
    "s": 1.0, "sec": 1.0, "secs": 1.0, "seconds": 1.0, "ms": 1e-3, "msec": 1e-3,
    "milliseconds": 1e-3, "min": 60.0, "minutes": 60.0,
}  # fmt: skip
_MISSING = ("", "n/a", "na", "nan", "-")


@dataclass(frozen=True)
class Row:
    """One row of a table, with its cells by the names of their columns."""

    line: int
    cells: dict[str, str]
    """By column name: in lower case, with spaces between words, and without its unit."""
    units: dict[str, float]

    def text(self, column: str) -> str:
        cell = self.cells.get(column, "")
        return "" if cell.lower() in _MISSING else cell

    def number(self, column: str) -> float:
        """Seconds, unless the column counts things. It may be `h:mm:ss`, or have a date too."""
        cell = self.cells.get(column, "")
        if found := re.fullmatch(r"(\d{1,3}):([0-5]\d):([0-5]\d(?:[.,]\d+)?)", cell):
            return 3600 * int(found[1]) + 60 * int(found[2]) + float(found[3].replace(",", "."))
        if cell.count(":") > 1 and (moment := clock_in(cell)) is not None:
            return moment
        value = number_in(cell)
        if value is None:
            raise InputError(f"line {self.line}: '{column}' is '{cell:.30}'; write a plain number")
        return value * self.units.get(column, 1.0)


def rows_of(
    text: str, is_header: Callable[[list[str]], bool], numeric: Collection[str]
) -> Iterator[Row] | None:
    """The rows below the first line whose names pass `is_header`, or None if there is none.

    `numeric` names the columns that are read as numbers.
    """
    _check_size(text)
    for separator in ("\t", ";", ",", " "):
        lines = split_rows(text, separator)
        for _, cells in islice(lines, _MOST_ROWS_ABOVE_HEADER):
            named = [_name_and_unit(cell) for cell in cells]
            names = [name for name, _ in named]
            if is_header(names):
                places = [place for place, name in enumerate(names) if name in numeric]
                check_marks(_cells_at(places, split_rows(text, separator)), separator)
                return _rows(lines, names, {name: unit for name, unit in named if unit}, separator)
    return None


def first_of(names: tuple[str, ...], present: list[str] | dict[str, str]) -> str:
    return next((name for name in names if name in present), "")


def split_rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    """The lines that hold anything, with their numbers."""
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            cells = [unicodedata.normalize("NFC", " ".join(cell.split())) for cell in cells]
            if any(cells) and not cells[0].startswith("```"):
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"line {reader.line_num}: {error}; check its quotes") from error


def _check_size(text: str) -> None:
    if text.count("\n") > MOST_EVENTS + _MOST_ROWS_ABOVE_HEADER:
        raise InputError(f"it has over {MOST_EVENTS:,} rows; split it")
    if re.search(rf"(?m)^.{{{LONGEST_LINE}}}", text):
        raise InputError(f"a line is over {LONGEST_LINE:,} characters long; give one event a row")


def _cells_at(
    places: list[int], lines: Iterator[tuple[int, list[str]]]
) -> Iterator[tuple[int, str]]:
    return ((line, cells[at]) for line, cells in lines for at in places if at < len(cells))


def _name_and_unit(cell: str) -> tuple[str, float | None]:
    words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", cell).lower())
    if len(words) > 1 and words[-1] in _SECONDS_IN:
        return " ".join(words[:-1]).removesuffix(" in"), _SECONDS_IN[words[-1]]
    return " ".join(words), None


def _rows(
    lines: Iterator[tuple[int, list[str]]],
    names: list[str],
    units: dict[str, float],
    separator: str,
) -> Iterator[Row]:
    started = False
    for line, cells in lines:
        if separator == " " and len(cells) > len(names):
            cells[len(names) - 1 :] = [" ".join(cells[len(names) - 1 :])]
        if any(cells[len(names) :]):
            raise InputError(
                f"line {line} has more cells than the header; put quotes round a cell that holds "
                f"a '{separator}'"
            )
        by_name = dict(zip(reversed(names[: len(cells)]), cells[: len(names)][::-1], strict=True))
        stated = None if started else _units_in(by_name)
        if stated is None:
            started = True
            yield Row(line, by_name, units)
        else:
            units |= stated


def _units_in(cells: dict[str, str]) -> dict[str, float] | None:
    """By column, if this is a row of units below the header."""
    written = {name: cell.strip("()[]").lower() for name, cell in cells.items()}
    units = {name: _SECONDS_IN[unit] for name, unit in written.items() if unit in _SECONDS_IN}
    is_blank = all(cell in _MISSING for cell in written.values())
    return units if (units or is_blank) and not re.search(r"\d", "".join(cells.values())) else None
