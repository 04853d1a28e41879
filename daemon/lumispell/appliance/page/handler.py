"""Reads one HTTP request, within limits of size and time, and writes its response."""

import io
import re
import socket
import time
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import BaseServer
from typing import Any

from lumispell.appliance.control.client import UnreachableError
from lumispell.appliance.page.http_messages import (
    RefusedError,
    Request,
    Response,
    json_response,
    parse_fields,
)
from lumispell.appliance.page.origin_check import OriginCheck
from lumispell.appliance.page.routes import COOKIE
from lumispell.core.errors import InputError

LONGEST_HEAD = 1 << 15
LONGEST_BODY = 1 << 17
REQUEST_SECONDS = 10.0

_TOKEN = re.compile(rf"(?:^|;)\s*{COOKIE}=([\w-]{{1,64}})", re.ASCII)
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


class _LimitedReader(io.RawIOBase):
    """A socket's timeout starts again with each byte, and `http.server` allows 6 MB of headers."""

    def __init__(self, connection: socket.socket) -> None:
        self.allowance = LONGEST_HEAD
        self._connection = connection
        self._deadline = time.monotonic() + REQUEST_SECONDS

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        seconds = self._deadline - time.monotonic()
        if seconds <= 0 or self.allowance <= 0:
            raise ConnectionAbortedError
        self._connection.settimeout(seconds)
        count = self._connection.recv_into(buffer, min(len(buffer), self.allowance))
        self.allowance -= count
        return count


class Handler(BaseHTTPRequestHandler):
    """Serves the one request of a connection."""

    # Or a request that is not HTTP would be refused without a status line or the safety headers.
    default_request_version = "HTTP/1.0"

    def __init__(
        self,
        gate: OriginCheck,
        answer: Callable[[Request], Response],
        connection: socket.socket,
        peer: Any,
        server: BaseServer,
    ) -> None:
        self._origin_check = gate
        self._answer = answer
        self._incoming = _LimitedReader(connection)
        super().__init__(connection, peer, server)

    def setup(self) -> None:
        super().setup()
        self.rfile.close()
        self.rfile = io.BufferedReader(self._incoming)

    def do_GET(self) -> None:
        try:
            response = self._answer(self._request())
        except RefusedError as refusal:
            response = _error(refusal.status, str(refusal))
        except UnreachableError:
            # Its own words name paths and commands, which an unpaired visitor has no use for.
            response = _error(HTTPStatus.SERVICE_UNAVAILABLE, "the speller does not answer")
        except InputError as error:
            response = _error(HTTPStatus.BAD_REQUEST, str(error))
        self._send(response)

    def do_POST(self) -> None:
        self.do_GET()

    def send_error(self, code: int, message: str | None = None, explain: str | None = None) -> None:
        self._send(_error(HTTPStatus(code), HTTPStatus(code).phrase))

    def log_message(self, format: str, *args: Any) -> None:
        """Who looked, and when, is private too."""

    def _request(self) -> Request:
        path = self.path.partition("?")[0]
        # Read first: closing on an unread body would reset the connection and lose the refusal.
        body = self._body() if self.command == "POST" else b"{}"
        origin = self._origin_check.admit(
            self.command, path, self.headers, self.request.getsockname()[0]
        )
        if self.command == "POST" and self.headers.get_content_type() != "application/json":
            raise RefusedError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send application/json")
        token = _TOKEN.search(str(self.headers.get("Cookie", "")))
        return Request(self.command, path, origin, token[1] if token else "", parse_fields(body))

    def _body(self) -> bytes:
        length = str(self.headers.get("Content-Length", "")).strip()
        if not re.fullmatch("[0-9]{1,18}", length):
            raise RefusedError(HTTPStatus.LENGTH_REQUIRED, "send a Content-Length")
        if int(length) > LONGEST_BODY:
            raise RefusedError(
                HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
                f"the request is over {LONGEST_BODY >> 10} kB; shorten the list",
            )
        self._incoming.allowance += int(length)
        return self.rfile.read(int(length))

    def _send(self, response: Response) -> None:
        self.request.settimeout(3 * REQUEST_SECONDS)
        self.send_response_only(response.status)
        describing = {
            "Content-Type": f"{response.content_type}; charset=utf-8",
            "Content-Length": str(len(response.body)),
        }
        for name, value in {**describing, **_SAFETY_HEADERS, **response.headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(response.body)


def _error(status: HTTPStatus, message: str) -> Response:
    return json_response({"ok": False, "error": message}, status)
