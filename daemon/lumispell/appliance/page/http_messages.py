"""A request to the page, and its response."""

import json
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from http import HTTPStatus
from tempfile import SpooledTemporaryFile
from typing import IO
from urllib.parse import quote

from lumispell.core.errors import InputError

_IN_MEMORY_BYTES = 1 << 19
"""A usual backup or export is smaller, and so can be had even when the card takes no writes."""
_SAFETY_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class RefusedError(Exception):
    """Turns a request down with a status. The message is one line, for the carer."""

    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Request:
    """A request that has passed the checks on its origin, as a route sees it."""

    method: str
    path: str
    origin: str
    """Such as `http://lumispell.local:8737`: how the browser reached the page."""
    token: str = ""
    fields: Mapping[str, object] = field(default_factory=dict)
    """The JSON object of a POST, or the query of a GET."""

    def text(self, name: str) -> str:
        value = self.fields.get(name)
        return value if isinstance(value, str) else ""


@dataclass(frozen=True)
class Response:
    """What a route answers."""

    body: bytes
    content_type: str = "application/json"
    status: HTTPStatus = HTTPStatus.OK
    headers: Mapping[str, str] = field(default_factory=dict)
    file: IO[bytes] | None = None
    """Sent in place of `body`, a little at a time, and then closed."""

    @property
    def all_headers(self) -> dict[str, str]:
        kind = f"{self.content_type}; charset=utf-8"
        return {"Content-Type": kind, **_SAFETY_HEADERS, **self.headers}


def json_response(fields: Mapping[str, object], status: HTTPStatus = HTTPStatus.OK) -> Response:
    return Response(json.dumps(fields).encode(), status=status)


def error_response(status: HTTPStatus, message: str) -> Response:
    return json_response({"ok": False, "error": message}, status)


def attachment(name: str, content: bytes | IO[bytes], content_type: str) -> Response:
    """A file for the browser to save as `name`, which may be in any script (RFC 6266)."""
    coded = quote(name, safe="", errors="replace")
    naming = f'filename="{name}"' if coded == name else f"filename*=UTF-8''{coded}"
    headers = {"Content-Disposition": f"attachment; {naming}"}
    if isinstance(content, bytes):
        return Response(content, content_type, headers=headers)
    return Response(b"", content_type, headers=headers, file=content)


@contextmanager
def spooled() -> Iterator[IO[bytes]]:
    """A file to fill for an `attachment`. It is left open, at its start, unless filling fails."""
    with ExitStack() as closing:
        file = closing.enter_context(SpooledTemporaryFile(_IN_MEMORY_BYTES))
        try:
            yield file
            file.seek(0)
        except OSError as error:
            raise InputError(f"cannot store the file: {error.strerror}; check the card") from error
        closing.pop_all()


def parse_fields(body: bytes) -> dict[str, object]:
    try:
        fields = json.loads(body)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise RefusedError(HTTPStatus.BAD_REQUEST, "the request must be one JSON object")
    return fields
