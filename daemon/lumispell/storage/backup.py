"""One profile as one file: a zip of its folder, with a list of contents that vouches for it."""

import hashlib
import json
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, cast

from lumispell.core.errors import InputError
from lumispell.storage.durable import append_durably, make_folder
from lumispell.storage.people import Person, checked_name
from lumispell.storage.textfile import MEGABYTE

_CONTENTS = "backup.json"
_KIND, _VERSION = "lumispell-backup", 1
_FILE_NAME = re.compile(r"[a-z][a-z-]{0,39}\.jsonl?")
_MOST_FILES = 32
"""A profile has fewer than ten."""
_MOST_UNPACKED = 64 * MEGABYTE
"""Over half a million messages."""
_PIECE_BYTES = 1 << 18
"""Read at once, and so also the largest list of contents. It bounds the memory."""
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)


@dataclass(frozen=True)
class BackupContents:
    """Whose backup it is, and how their speller was set."""

    profile: str
    settings: Mapping[str, object]
    """Every personal setting that was in force, also those that came from the kit's config."""


def write_backup(
    file: IO[bytes], folder: Path, contents: BackupContents, withheld: Sequence[str] = ()
) -> None:
    """Raises OSError if the folder cannot be read, and InputError if it is too large to restore."""
    paths = [path for path in sorted(folder.glob("*")) if _FILE_NAME.fullmatch(path.name)]
    paths = [path for path in paths if path.name not in withheld]
    if sum(path.stat().st_size for path in paths) > _MOST_UNPACKED:
        raise _too_large()
    digests = {}
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in paths:
            digest = hashlib.sha256()
            with path.open("rb") as source, archive.open(path.name, "w") as packed:
                for piece in _pieces(source):
                    digest.update(piece)
                    packed.write(piece)
            digests[path.name] = digest.hexdigest()
        heading = {"format": _KIND, "version": _VERSION}
        with archive.open(_CONTENTS, "w") as packed:
            packed.write(json.dumps({**heading, **vars(contents), "files": digests}).encode())


def unpack_backup(file: IO[bytes], folder: Path) -> BackupContents:
    """Fill the new `folder`. Raises InputError unless all of it is there and opens."""
    make_folder(folder)
    try:
        with zipfile.ZipFile(cast(IO[bytes], _BoundedReader(file))) as archive:
            contents, digests = _read_contents(archive)
            for name, digest in digests.items():
                if _unpack(archive, name, folder) != digest:
                    raise _damaged()
    except (*_DAMAGE, LookupError, TypeError) as error:
        raise _damaged() from error
    if Person(folder).unreadable:
        raise InputError(
            "a part of the backup is damaged, or is from a later release; "
            "choose another file, or upgrade Lumispell"
        )
    return contents


class _BoundedReader:
    """`zipfile` reads an archive's whole directory at once, however large the file says it is."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file

    def read(self, size: int = -1) -> bytes:
        return self._file.read(size if 0 <= size <= _PIECE_BYTES else _PIECE_BYTES)

    def seek(self, offset: int, whence: int = 0) -> int:
        try:
            return self._file.seek(offset, whence)
        except (OSError, OverflowError) as error:
            raise zipfile.BadZipFile from error

    def __getattr__(self, name: str) -> Any:
        return getattr(self._file, name)


def _read_contents(archive: zipfile.ZipFile) -> tuple[BackupContents, dict[str, str]]:
    members = archive.infolist()
    # The other methods unpack without a bound.
    usual = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
    if _CONTENTS not in archive.namelist() or any(m.compress_type not in usual for m in members):
        raise _foreign()
    with archive.open(_CONTENTS) as packed:
        fields = json.loads(packed.read(_PIECE_BYTES))
    if not isinstance(fields, dict) or fields.get("format") != _KIND:
        raise _foreign()
    if fields.get("version") != _VERSION:
        raise InputError("the backup is from a later release; upgrade Lumispell")
    if sum(member.file_size for member in members) > _MOST_UNPACKED + _PIECE_BYTES:
        raise _too_large()
    digests = dict(fields["files"])
    if len(digests) > _MOST_FILES or not all(map(_FILE_NAME.fullmatch, digests)):
        raise _damaged()
    return BackupContents(checked_name(fields["profile"]), dict(fields["settings"])), digests


def _unpack(archive: zipfile.ZipFile, name: str, folder: Path) -> str:
    """Gives the file's digest. `zipfile` stops at the size that the archive declares."""
    digest = hashlib.sha256()
    append_durably(folder / name, b"")
    with archive.open(name) as packed:
        for piece in _pieces(packed):
            digest.update(piece)
            append_durably(folder / name, piece)
    return digest.hexdigest()


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: file.read(_PIECE_BYTES), b"")


def _damaged() -> InputError:
    return InputError("that file is damaged, or is not a Lumispell backup; choose another file")


def _foreign() -> InputError:
    return InputError("that file is not a Lumispell backup; choose another file")


def _too_large() -> InputError:
    return InputError(f"a backup may hold {_MOST_UNPACKED >> 20} MB, and this one would hold more")
