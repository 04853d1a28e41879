"""Confirmed messages, one JSON line each, only ever appended."""

import json
import os
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lumispell.storage.durable import append_durably

_VERSION = 1
_MOST_UNSAVED = 5000
"""Messages that wait in memory for a disk that refuses: weeks of use, in about a megabyte."""
_LONGEST_LINE = 1 << 16
"""Bytes. No message comes near it, so a longer line is damage."""
_PAGE_BYTES = 1 << 15
"""Some hundreds of messages, which are parsed between two turns of the loop."""


@dataclass(frozen=True)
class TranscriptEntry:
    """One thing that the person said."""

    time: str
    """ISO 8601, by a wall clock that may have been wrong. The order of the lines is the truth."""
    kind: str
    text: str
    question: str = ""
    """What a carer had asked, if this is the answer."""

    def as_fields(self) -> dict[str, str]:
        """As it is stored and sent, with a question only where there is one."""
        return {name: text for name, text in vars(self).items() if text or name != "question"}


@dataclass(frozen=True)
class TranscriptPage:
    """A stretch of the transcript that is small enough to read at once."""

    entries: list[TranscriptEntry]
    """Oldest first."""
    has_earlier: bool
    following: int | None
    """Where the next page starts, if there is one."""


class Transcript:
    """One person's confirmed messages, in a file that only grows."""

    def __init__(self, path: Path | None) -> None:
        """With no path it is kept in memory alone."""
        self._path = path
        self._unsaved: deque[TranscriptEntry] = deque(maxlen=_MOST_UNSAVED)

    def move_to(self, folder: Path) -> None:
        """Follow the file, whose folder has been renamed."""
        self._path = self._path and folder / self._path.name

    def add(self, entry: TranscriptEntry) -> None:
        self._unsaved.append(entry)

    def save(self) -> None:
        """Raises OSError if the disk refuses. Nothing is lost, and it can be tried again."""
        while self._path is not None and self._unsaved:
            line = json.dumps({"version": _VERSION, **self._unsaved[0].as_fields()}).encode()
            ending = _last_bytes(self._path, len(line) + 1)
            # A write that failed may still have got all or part of its line on to the disk.
            if ending.endswith(line):
                line = b""
            elif ending and not ending.endswith(b"\n"):
                line = b"\n" + line
            append_durably(self._path, line + b"\n")
            self._unsaved.popleft()

    def page(self, start: int | None) -> TranscriptPage:
        """From the byte `start` on, or else the last page. Its cost does not grow with the file."""
        if self._path is None or not self._path.is_file():
            return TranscriptPage(list(self._unsaved), False, None)
        with self._path.open("rb") as file:
            size = file.seek(0, os.SEEK_END)
            first = file.seek(max(0, size - _PAGE_BYTES) if start is None else start)
            # The rest of the last line comes too.
            lines = (file.read(_PAGE_BYTES) + file.readline(_LONGEST_LINE)).split(b"\n")
            following = file.tell() if file.tell() < size else None
        entries = [*_parse(lines), *(self._unsaved if following is None else ())]
        return TranscriptPage(entries, first > 0, following)


def _parse(lines: Iterable[bytes]) -> Iterator[TranscriptEntry]:
    """A damaged line stays in the file, and is passed over."""
    for line in lines:
        try:
            fields = json.loads(line)
            yield TranscriptEntry(
                str(fields["time"]),
                str(fields["kind"]),
                str(fields["text"]),
                str(fields.get("question", "")),
            )
        except (ValueError, LookupError, TypeError, RecursionError):
            continue


def _last_bytes(path: Path, count: int) -> bytes:
    if not path.exists():
        return b""
    with path.open("rb") as file:
        file.seek(max(0, file.seek(0, os.SEEK_END) - count))
        return file.read()
