"""Each line that a person has copied, with its speed and accuracy."""

from dataclasses import asdict, dataclass
from typing import Annotated, Any

from lumispell.storage.documents import DocumentFormat
from lumispell.storage.toml_tables import Within, build

MOST_ENTRIES = 2000
"""Three lines a day for nearly two years, in a file that a small board rewrites unnoticed."""

_Count = Annotated[int, Within(0, 1_000_000)]


@dataclass(frozen=True, slots=True)
class PracticeEntry:
    """One copied line."""

    time: str
    """ISO 8601, when the line ended. The clock may have been wrong, so trust the order."""
    session: _Count
    """Lines that were copied at one sitting share a number, which counts up from 1."""
    guided: bool
    speller: str
    wanted: str
    written: str
    characters: _Count
    """How many were right, from the start of the line."""
    seconds: Annotated[float, Within(0, 1e7)]
    selections: _Count
    wrong: _Count
    label_seconds: Annotated[float, Within(0, 60)] | None = None
    """The person's time to read one label, as it was then known. None with a fixed pause."""


History = tuple[PracticeEntry, ...]


def _to_fields(history: History) -> dict[str, object]:
    lines = [asdict(entry).items() for entry in history]
    return {"lines": [{key: item for key, item in line if item is not None} for line in lines]}


def _from_fields(fields: dict[str, Any]) -> History:
    if not all(isinstance(line, dict) for line in fields["lines"]):
        raise TypeError("a line is not a table")
    return tuple(build(PracticeEntry, line) for line in fields["lines"])


PRACTICE_FORMAT = DocumentFormat("practice", 1, _to_fields, _from_fields)


def figures_of(entries: History) -> dict[str, object]:
    """Totals, with `cpm` and `accuracy`, which are None where there is nothing to divide by."""
    characters = sum(entry.characters for entry in entries)
    seconds = sum(entry.seconds for entry in entries)
    selections = sum(entry.selections for entry in entries)
    right = selections - sum(entry.wrong for entry in entries)
    return {
        "lines": len(entries),
        "finished": sum(entry.characters >= len(entry.wanted) for entry in entries),
        "characters": characters,
        "seconds": round(seconds, 1),
        "selections": selections,
        "cpm": round(60 * characters / seconds, 1) if seconds else None,
        "accuracy": round(right / selections, 3) if selections else None,
    }
