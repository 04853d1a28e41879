"""Numbers as people and spreadsheets write them, in any country."""

import re
import unicodedata
from collections.abc import Iterable

from lumispell.core.errors import InputError

_LARGEST = 1e18
"""No sample or time is this large, and its square cannot overflow."""
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_ONE_MARK = re.compile(r"[+-]?(\d+)([.,])(\d+)")


def number_in(cell: str) -> float | None:
    """A lone point or comma is a decimal mark. `check_marks` finds where that is in doubt."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("\u2212", "-")
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        grouped = _GROUPED.fullmatch(cell)
        if not grouped:
            return None
        value = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    return value if abs(value) < _LARGEST else None


def check_marks(cells: Iterable[tuple[int, str]], separator: str) -> None:
    """Refuse `1,290`, unless the separator or another cell shows that it means 1.29.

    Each cell comes with the number of its line.
    """
    unusual = "." if separator == ";" else ","
    doubtful = None
    for line, cell in cells:
        if (found := _ONE_MARK.fullmatch(cell)) and found[2] == unusual:
            if not _GROUPED.fullmatch(cell):
                return
            doubtful = doubtful or (line, cell)
    if doubtful:
        raise InputError(
            f"line {doubtful[0]}: the '{unusual}' in '{doubtful[1]}' may mark decimals or "
            "thousands; save it with no thousands separators, or with 4 decimal places"
        )
