"""Files from the browser. They come in pieces, so that no request needs larger limits."""

import base64
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from pathlib import Path

from lumispell.appliance.page.http_messages import RefusedError, Request
from lumispell.core.errors import InputError
from lumispell.storage.durable import make_folder


class Uploads:
    """Gathers one file of each kind on the disk, until a route takes it."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._limits: dict[str, int] = {}
        self._arriving: dict[str, tuple[str, int]] = {}
        """For each kind, the token of the device that sends it, and the file's whole size."""
        self._lock = threading.Lock()

    def accept(self, kind: str, most_bytes: int) -> None:
        self._limits[kind] = most_bytes

    def add_piece(self, request: Request) -> None:
        """It has the `kind`, the whole `size`, and base64 `data` for an `offset`. 0 starts anew."""
        kind, size, offset = request.text("kind"), *map(request.fields.get, ("size", "offset"))
        if kind not in self._limits or type(size) is not int or type(offset) is not int:
            raise InputError("give the kind of file, its size, and the offset of this piece")
        if size > self._limits[kind]:
            raise RefusedError(
                HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
                f"the file is over {self._limits[kind] >> 20} MB; choose another",
            )
        try:
            data = base64.b64decode(request.text("data"), validate=True)
        except ValueError as error:
            raise InputError("give the data in base64") from error
        with self._lock:
            if offset == 0:
                self._arriving[kind] = request.token, size
            ours = self._arriving.get(kind) == (request.token, size)
            if not ours or offset not in (0, self._received(kind)) or offset + len(data) > size:
                raise _broken_off()
            self._write(kind, data, "ab" if offset else "wb")

    @contextmanager
    def take(self, kind: str) -> Iterator[Path]:
        """The whole file, which is deleted afterwards. No upload can change it meanwhile."""
        with self._lock:
            if kind not in self._arriving or self._arriving.pop(kind)[1] != self._received(kind):
                raise _broken_off()
            try:
                yield self._path(kind)
            finally:
                self._path(kind).unlink(missing_ok=True)

    def _path(self, kind: str) -> Path:
        self._folder = self._folder or Path(tempfile.mkdtemp())
        return self._folder / f"upload-{kind}"

    def _received(self, kind: str) -> int:
        return self._path(kind).stat().st_size if self._path(kind).exists() else -1

    def _write(self, kind: str, data: bytes, mode: str) -> None:
        path = self._path(kind)
        try:
            make_folder(path.parent)
            path.touch(0o600)
            with path.open(mode) as file:
                file.write(data)
        except OSError as error:
            with suppress(OSError):
                path.unlink()
            raise InputError(f"cannot store the file: {error.strerror}; check the card") from error


def _broken_off() -> RefusedError:
    return RefusedError(HTTPStatus.CONFLICT, "the file did not arrive whole; send it again")
