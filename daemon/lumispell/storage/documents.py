"""Small versioned JSON files, and the values in memory that are mirrored to them."""

import json
import logging
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from lumispell.core.errors import InputError
from lumispell.storage.durable import set_aside, write_atomically
from lumispell.storage.textfile import MEGABYTE, read_text

T = TypeVar("T")

_LIMIT = 8 * MEGABYTE
"""Many times the largest calibration, and small enough for a Pi Zero to parse."""


@dataclass(frozen=True)
class DocumentFormat(Generic[T]):
    """Reads and writes one kind of JSON file, and checks its kind and version.

    `from_fields` must read every version up to this one.
    """

    kind: str
    version: int
    to_fields: Callable[[T], Mapping[str, object]]
    from_fields: Callable[[dict[str, Any]], T]

    def write(self, path: Path, value: T) -> None:
        heading = {"format": f"lumispell-{self.kind}", "version": self.version}
        write_atomically(path, json.dumps({**heading, **self.to_fields(value)}).encode() + b"\n")

    def read(self, path: Path) -> T:
        text = read_text(path, self.kind, _LIMIT)
        try:
            fields = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(
                f"{path} is cut short or is not a {self.kind}; give a whole {self.kind} file"
            ) from error
        if not isinstance(fields, dict) or fields.pop("format", "") != f"lumispell-{self.kind}":
            raise InputError(f"{path} is not a {self.kind}; give a {self.kind} file")
        if (version := fields.pop("version", None)) not in range(1, self.version + 1):
            raise InputError(
                f"{path} is a {self.kind} of version {version!r:.20}, and this release reads "
                f"up to {self.version}; upgrade Lumispell"
            )
        try:
            return self.from_fields(fields)
        except (InputError, LookupError, TypeError, ValueError, OverflowError) as error:
            raise InputError(
                f"{path} is a damaged {self.kind} ({error!s:.80}); restore it or make it again"
            ) from error


_log = logging.getLogger(__name__)


class Persisted(Generic[T]):
    """A value that lives in memory, and is mirrored to its file whenever the disk allows."""

    def __init__(self, path: Path | None, format_: DocumentFormat[T], default: T) -> None:
        """With no path it is kept in memory alone. A file that cannot be read gives `default`."""
        self.value = default
        self.unsaved = False
        self._path = path
        self._format = format_
        self.damaged = False
        try:
            if path is not None and path.exists():
                self.value = format_.read(path)
        except (InputError, OSError):
            # The error's own words could quote a message, which the journal must not hold.
            _log.warning("the stored %s cannot be read, and is set aside", format_.kind)
            self.damaged = True

    def move_to(self, folder: Path) -> None:
        """Follow the file, whose folder has been renamed."""
        self._path = self._path and folder / self._path.name

    def set(self, value: T) -> None:
        if value != self.value:
            self.value, self.unsaved = value, True

    def save(self) -> None:
        """Raises OSError if the disk refuses. Nothing is lost, and it can be tried again."""
        if self._path is not None:
            if self.damaged and self._path.exists():
                set_aside(self._path)
            self.damaged = False
            if self.unsaved:
                self._format.write(self._path, self.value)
        self.unsaved = False


class Saveable(Protocol):
    """Something that can bring its file up to date."""

    def save(self) -> None: ...


def save_all(*parts: Saveable) -> None:
    """Save each in turn. One that the disk refuses stops no other; its OSError is raised last."""
    errors = []
    for part in parts:
        try:
            part.save()
        except OSError as error:
            errors.append(error)
    if errors:
        raise errors[0]
