"""Reads the lines above the samples of a text recording: names, units and the rate."""

import re
from collections.abc import Sequence

from lumispell.core.errors import InputError
from lumispell.storage.recordings.numbers import clock_in, number_in
from lumispell.storage.recordings.signal_names import MICROVOLTS_IN, SignalKind, kind_of
from lumispell.storage.recordings.source import NO_SAMPLES
from lumispell.storage.recordings.text.cells import (
    DECIMAL_COMMAS,
    NOT_A_RECORDING,
    SEPARATORS,
    Line,
    cells_of,
    is_comment,
    separator_of,
)

ROW_NUMBERS = "index"
"""The name given to a first column in which pandas, R or a spreadsheet counted the rows."""

_RATE = re.compile(
    r"(?i)(?:sampl\w*[ _]?(?:rate|freq\w*)|\b(?:sampling|srate|sfreq|fs)\b)"
    r"[\W_]{0,12}?(?:hz\W{1,6})?(?:eeg_)?(\d{1,6}(?:\.\d+|,\d+(?![\d,]))?) ?(khz)?"
    r"|\btime:(\d{1,6})hz"
)
_LISTED_NAMES = re.compile(r"\blabels:([^,;\t\"]+)")
_DECIMAL = r"\s*-?\d+,\d+\s*"
_TIME_UNITS = ("s", "ms", "sec", "seconds")
_MOST_PREAMBLE_LINES = 100
_MOST_UNNAMED = 2
"""A line with more names missing than this is a title, and not a header."""


def stated_rate(lines: Sequence[str]) -> float | None:
    """As in `%Sample Rate = 250 Hz`, `sampling rate:eeg_128;mot_64` or `Time:512Hz`."""
    for text in lines:
        if found := _RATE.search(text):
            hertz = float((found[1] or found[3]).replace(",", "."))
            return hertz * (1000 if found[2] else 1) or None
    return None


def names_in(text: str, separator: str) -> list[str]:
    """A separator inside brackets, as in `MARKERS['a','b']`, is part of the name."""
    names: list[str] = []
    for cell in cells_of(text.lstrip("%#\ufeff"), separator):
        is_open = names and len(re.findall(r"[(\[]", names[-1])) > len(
            re.findall(r"[)\]]", names[-1])
        )
        if is_open or (names and separator == " " and cell.startswith(("(", "["))):
            names[-1] += separator + cell
        else:
            names.append(cell)
    return [" ".join(name.split()) for name in names]


def is_electrode(name: str) -> bool:
    return number_in(name) is None and kind_of(name) in (SignalKind.EEG, SignalKind.NUMBERED)


def is_numbered_header(first: Sequence[str], second: Sequence[str]) -> bool:
    """Exports put zeros, or the numbers of the columns, in the place of some or all names."""
    values, below = ([number_in(cell) for cell in row] for row in (first, second))
    if all(value == 0 for value in values) and any((value or 0) > 1e9 for value in below):
        return True
    if any(map(clock_in, first)):
        return False
    numbers = [value for value in values if value is not None]
    words = [under for value, under in zip(values, below, strict=False) if value is None]
    from_zero, from_one = (numbers == list(range(at, at + len(numbers))) for at in (0, 1))
    if words:
        return (from_zero or from_one) and words[0] is not None
    return from_zero or (from_one and len(numbers) > 2 and all(map(str.isdecimal, first)))


def find_names(lines: Sequence[str], separator: str, width: int) -> tuple[list[str], int | None]:
    """The names of the columns, with any units from the row below, and the place of their line.

    It is the last line with a name for every column, unless an earlier one names electrodes.
    """
    found = []
    for place, text in enumerate(lines):
        names = names_in(text, separator)
        if listed := _LISTED_NAMES.search(text):
            names = listed[1].split()
        electrodes = sum(map(is_electrode, names))
        is_whole = len(names) == width if is_comment(text) else len(names) >= width
        is_nearly = electrodes and 0 < width - len(names) <= _MOST_UNNAMED and not is_comment(text)
        if (is_whole or is_nearly) and all(number_in(n) is None and not clock_in(n) for n in names):
            is_plain = len(set(names)) > len(names) / 2 and not _are_units(names)
            found.append((electrodes > 0, is_whole, is_plain, place, names))
    if not found:
        return [], None
    *_, place, names = max(found)
    below = names_in(lines[place + 1], separator) if place + 1 < len(lines) else []
    if _are_units(below):
        for at, unit in enumerate(cell.strip("()[]") for cell in below[: len(names)]):
            if unit.lower() == "ms" or MICROVOLTS_IN.get(unit.lower(), 1) != 1:
                names[at] += f" ({unit})"
    return names, place


def _are_units(cells: Sequence[str]) -> bool:
    units = [cell.strip("()[]").lower() for cell in cells if cell]
    return sum(unit in MICROVOLTS_IN or unit in _TIME_UNITS for unit in units) > len(units) / 2


def split_preamble(first: list[Line]) -> tuple[list[Line], list[Line], str]:
    """The lines above the samples, the samples, and their separator."""
    top = first[:_MOST_PREAMBLE_LINES]
    start, separator = _below_electrodes(top) or next(
        ((at, found) for at, (_, text) in enumerate(top) if (found := separator_of(text))), (0, "")
    )
    if not separator:
        has_header = any(
            "openbci" in text.lower() or sum(map(is_electrode, names_in(text, mark))) > 1
            for _, text in top[-2:] + top[:1]
            for mark in SEPARATORS[:-1]
        )
        raise InputError(NO_SAMPLES if has_header and len(top) < 20 else NOT_A_RECORDING)
    return first[:start], [line for line in first[start:] if not is_comment(line[1])], separator


def _below_electrodes(lines: list[Line]) -> tuple[int, str] | None:
    """Where samples start under a header that names electrodes, even if they are mostly text."""
    for at, (_, header) in enumerate(lines[:-1]):
        if is_comment(header) or separator_of(header):
            continue
        below = lines[at + 1][1]
        # Under a single name, a comma is more likely a decimal mark than a second column.
        is_single = re.fullmatch(r"[^\s,;|]+", header.strip()) and re.fullmatch(_DECIMAL, below)
        for separator in filter(None, (";" if is_single else separator_of(below), "\t", ";", ",")):
            names, cells = names_in(header, separator), cells_of(below, separator, True)
            under = [cell for name, cell in zip(names, cells, strict=False) if is_electrode(name)]
            is_row = under and all(number_in(cell) is not None for cell in under)
            if is_row and len(cells) >= len(names) - 1 and not _is_setting(names, separator):
                return at + 1, separator
    return None


def _is_setting(names: list[str], separator: str) -> bool:
    """Such as `Channel 1: O1`, or a title with a space in it, which only look like a header."""
    return any(mark in name for name in names if is_electrode(name) for mark in ":=,;\t") or (
        separator == DECIMAL_COMMAS and len(names) == 1
    )
