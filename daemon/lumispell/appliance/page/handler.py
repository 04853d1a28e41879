"""Serves the page's routes inside a program's own `socketserver`. The page itself uses waitress."""

import io
import socket
import time
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from socketserver import BaseServer
from typing import Any

from lumispell.appliance.page.application import checked_request, respond
from lumispell.appliance.page.connections import (
    LONGEST_BODY,
    LONGEST_HEAD,
    REQUEST_SECONDS,
    body_length,
)
from lumispell.appliance.page.http_messages import Request, Response, error_response
from lumispell.appliance.page.origin_check import OriginCheck

__all__ = ["LONGEST_BODY", "LONGEST_HEAD", "REQUEST_SECONDS", "Handler"]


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
    """Serves the one request of a connection. It is kept for programs written against 0.1."""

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
        self._send(respond(self._answer, self._request))

    def do_POST(self) -> None:
        self.do_GET()

    def send_error(self, code: int, message: str | None = None, explain: str | None = None) -> None:
        self._send(error_response(HTTPStatus(code), HTTPStatus(code).phrase))

    def log_message(self, format: str, *args: Any) -> None:
        """Who looked, and when, is private too."""

    def _request(self) -> Request:
        path, body = self.path.partition("?")[0], b"{}"
        # Read first: closing on an unread body would reset the connection and lose the refusal.
        if self.command == "POST":
            length = body_length(str(self.headers.get("Content-Length", "")).strip())
            self._incoming.allowance += length
            body = self.rfile.read(length)
        reached_at = self.request.getsockname()[0]
        origin = self._origin_check.admit(self.command, path, self.headers, reached_at)
        return checked_request(origin, self.command, path, self.headers, body)

    def _send(self, response: Response) -> None:
        body = response.body
        if response.file is not None:
            with response.file as file:
                body = file.read()
        self.request.settimeout(3 * REQUEST_SECONDS)
        self.send_response_only(response.status)
        for name, value in {"Content-Length": str(len(body)), **response.all_headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
