"""Splits the text of a recording into lines, and a line into cells."""

import csv
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from lumispell.core.errors import InputError
from lumispell.storage.recordings.numbers import clock_in, number_in
from lumispell.storage.recordings.source import LONGEST_LINE
from lumispell.storage.textfile import detect_encoding

NOT_A_RECORDING = (
    "it is not a recording; give EDF, BDF, XDF, BrainVision, FIF, GDF, EEGLAB, "
    "or text with one sample a row"
)
DECIMAL_COMMAS = ", "
"""Old versions of the GUI wrote `1, 23,45, 67,89` on computers set to a decimal comma."""

MISSING = ("", "nan", "-nan", "-nan(ind)", "na", "n/a", "#n/a", "null", "none")
SEPARATORS = ("\t", ";", DECIMAL_COMMAS, ",", "|", " ")

_UNWRITTEN = "\0\xff\ufffd"
"""What the rest of a file holds, on a card that had set room aside for it."""

Line = tuple[int, str]


def lines_of(file: BinaryIO) -> Iterator[Line]:
    """The lines that hold anything, with their numbers."""
    file.seek(0)
    encoding = detect_encoding(file.read(1 << 16))
    file.seek(0)
    with io.TextIOWrapper(file, encoding, errors="replace") as stream:
        for number, text in enumerate(iter(lambda: stream.readline(LONGEST_LINE), ""), 1):
            if number == 1 and text.count("\0") > 1:
                raise InputError(NOT_A_RECORDING)
            text = text.rstrip(_UNWRITTEN)
            if len(text) == LONGEST_LINE:
                raise InputError(
                    f"line {number} is over {LONGEST_LINE:,} characters long; "
                    "a recording in text must have one sample a row"
                )
            if text.strip(' \t\n,;"\0\x1a\ufeff\u00a0') and not text.startswith("```"):
                yield number, text


def is_comment(text: str) -> bool:
    return text.lstrip(' "\ufeff').startswith(("%", "# "))


def separator_of(text: str) -> str:
    """What separates the cells, if this line is a row of samples."""
    if is_comment(text):
        return ""
    for separator in SEPARATORS:
        cells = [cell for cell in cells_of(text, separator) if cell.lower() not in MISSING]
        numbers = sum(number_in(cell) is not None for cell in cells)
        clocks = sum(clock_in(cell) is not None for cell in cells)
        if separator == DECIMAL_COMMAS:
            if numbers > 2 and numbers + clocks == len(cells) and re.search(r"\d,\d", text):
                return separator
        elif numbers >= max(2, 0.6 * (len(cells) - clocks)):
            return separator
    return ""


def cells_of(text: str, separator: str, keep_empty: bool = False) -> list[str]:
    """Without the empty ones at the end."""
    text = text.rstrip("\n\0\x1a")
    if separator == " " and '"' not in text:
        cells = text.split()
    elif '"' in text and len(separator) == 1:
        cells = next(csv.reader([text.strip(" ")], delimiter=separator, skipinitialspace=True))
    else:
        cells = text.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1] and not keep_empty:
        cells.pop()
    return cells
