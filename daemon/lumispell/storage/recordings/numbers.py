"""Numbers and times of day as people and spreadsheets write them, in any country."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date

from lumispell.core.errors import InputError

_LARGEST = 1e18
"""No sample or time is this large, and its square cannot overflow."""
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_ONE_MARK = re.compile(r"[+-]?(\d+)([.,])(\d+)")
_CLOCK = re.compile(
    r"(?:(?:(\d{4})[-/.](\d\d)[-/.](\d\d)|\d\d?[-/.]\d\d?[-/.]\d{2,4}"
    r"|(?:\d\d?\.?[ -])?[a-z]{3,9}\.?[ -](?:\d\d?,? )?\d{2,4})[ T_]+)?"
    r"(?:(\d\d?):)?(\d\d?):(\d\d)(?:[.,:](\d+))? ?([AP]M)?(?:Z|([+-]\d\d):?(\d\d))?",
    re.IGNORECASE | re.ASCII,
)
_UNIX_DAY = date(1970, 1, 1).toordinal()
DAY_SECONDS = 86_400


def clock_in(cell: str) -> float | None:
    """Seconds of a time such as `10:00:00.004`: since 1970 after a date that begins with its year.

    Any other date is ignored, since its day and month cannot be told apart.
    """
    found = _CLOCK.fullmatch(cell)
    if not found:
        return None
    year, month, day, hours, minutes, seconds, fraction, half, zone, zone_minutes = found.groups()
    hour = int(hours or 0)
    if half:
        hour = hour % 12 + 12 * (half.upper() == "PM")
    whole = 3600 * hour + 60 * int(minutes) + int(seconds)
    if zone:
        whole -= 3600 * int(zone) + 60 * int(zone[0] + zone_minutes)
    if year:
        try:
            whole += DAY_SECONDS * (date(int(year), int(month), int(day)).toordinal() - _UNIX_DAY)
        except ValueError:
            return None
    return whole + float(f"0.{fraction or 0}")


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
