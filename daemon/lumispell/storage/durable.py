"""Writes that leave either the old content or the new after a power cut, readable by us alone."""

import os
from contextlib import suppress
from itertools import count
from pathlib import Path

_PRIVATE_FILE = 0o600
_PRIVATE_FOLDER = 0o700


def write_atomically(path: Path, data: bytes) -> None:
    make_folder(path.parent)
    unfinished = path.with_name(f".{path.name}.new")
    try:
        _write(unfinished, data, os.O_TRUNC)
        unfinished.replace(path)
    except OSError:
        with suppress(OSError):
            unfinished.unlink()
        raise
    _sync_folder(path.parent)


def append_durably(path: Path, data: bytes) -> None:
    make_folder(path.parent)
    is_new = not path.exists()
    _write(path, data, os.O_APPEND)
    if is_new:
        _sync_folder(path.parent)


def move_durably(path: Path, to: Path) -> None:
    """Rename a file or a folder within its own folder."""
    path.rename(to)
    _sync_folder(to.parent)


def set_aside(path: Path) -> Path:
    """Move a damaged file to a name that nothing will write to."""
    names = (path.with_name(f"{path.name}.damaged-{number}") for number in count(1))
    return path.rename(next(name for name in names if not name.exists()))


def make_folder(folder: Path) -> None:
    if not folder.is_dir():
        make_folder(folder.parent)
        folder.mkdir(_PRIVATE_FOLDER, exist_ok=True)
        _sync_folder(folder.parent)


def _write(path: Path, data: bytes, how: int) -> None:
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | how, _PRIVATE_FILE), "wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
