"""Waitress, held to the page's limits on size, time and the number of connections.

Waitress reads a whole request before it gives it a thread, so a slow visitor holds up nobody.
"""

import logging
import re
import socket
import time
from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from wsgiref.types import WSGIApplication

from waitress import wasyncore
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser, ParsingError
from waitress.server import create_server
from waitress.task import ErrorTask, WSGITask

from lumispell.appliance.page.http_messages import RefusedError, error_response

LONGEST_HEAD = 1 << 15
"""Bytes. A browser's headers take about one kilobyte."""
LONGEST_BODY = 1 << 17
"""Bytes. It holds the longest list of phrases; a file comes in pieces."""
REQUEST_SECONDS = 10.0
"""To send a whole request, however it trickles in."""

_MOST_HEADER_LINES = 100
_RESPONSE_SECONDS = 30.0
"""A visitor who reads nothing for this long is dropped."""
_THREADS = 8
"""A backup, a test alert and a few phones can all wait at once, and the status still gets by."""
_BUFFER_BYTES = 1 << 15
"""A longer body waits in a temporary file, so that full connections cannot fill the memory."""


def body_length(header: str) -> int:
    """What a Content-Length says. Raises RefusedError if it is no number, or too large."""
    if not re.fullmatch("[0-9]{1,18}", header):
        raise RefusedError(HTTPStatus.LENGTH_REQUIRED, "send a Content-Length")
    if int(header) > LONGEST_BODY:
        raise RefusedError(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
            f"the request is over {LONGEST_BODY >> 10} kB; shorten the list",
        )
    return int(header)


class _RequestParser(HTTPRequestParser):
    refusal: RefusedError | None = None

    def parse_header(self, header_plus: bytes) -> None:
        try:
            super().parse_header(header_plus)
        except ValueError as error:
            raise ParsingError("malformed") from error
        finally:
            # Once waitress has read the request line, our own reasons to refuse go before its own.
            if hasattr(self, "path"):
                self._check(header_plus)

    def _check(self, head: bytes) -> None:
        # One request a connection, so that the limits of a connection are those of a request.
        self.headers["CONNECTION"] = "close"
        self.expect_continue = False
        try:
            if self.version >= "2":
                raise _refusal(HTTPStatus.HTTP_VERSION_NOT_SUPPORTED)
            if head.count(b"\n") - 1 > _MOST_HEADER_LINES:
                raise _refusal(HTTPStatus.REQUEST_HEADER_FIELDS_TOO_LARGE)
            if self.command not in ("GET", "POST"):
                raise _refusal(HTTPStatus.NOT_IMPLEMENTED)
            length = self.headers.get("CONTENT_LENGTH", "" if self.command == "POST" else "0")
            body_length("" if self.chunked else length)
        except RefusedError as refusal:
            self.refusal = refusal
            raise ParsingError("refused") from refusal


def _refusal(status: HTTPStatus) -> RefusedError:
    return RefusedError(status, status.phrase)


class _RefusalTask(ErrorTask):
    """Refuses in the page's own form, where waitress would answer in plain text."""

    def execute(self) -> None:
        request: Any = self.request
        refusal = request.refusal or _refusal(HTTPStatus(request.error.code))
        response = error_response(refusal.status, str(refusal))
        self.status = f"{refusal.status.value} {refusal.status.phrase}"
        self.response_headers = list(response.all_headers.items())
        self.set_close_on_finish()
        self.content_length = len(response.body)
        self.write(response.body)


class _ApplicationTask(WSGITask):
    def get_environment(self) -> Any:
        channel: Any = self.channel
        return {**super().get_environment(), "SERVER_ADDR": channel.reached_at}


class _Connection(HTTPChannel):
    parser_class = _RequestParser
    task_class = _ApplicationTask
    error_task_class = _RefusalTask

    def __init__(self, server: Any, sock: socket.socket, addr: Any, adj: Any, map: Any) -> None:
        self.reached_at = sock.getsockname()[0]
        # Waitress times out by the wall clock, which jumps on a Pi, and afresh with each byte.
        self._deadline = time.monotonic() + REQUEST_SECONDS
        self._head_bytes = 0
        super().__init__(server, sock, addr, adj, map)
        # Waitress would read as much of a file at once as the kernel's buffer holds: megabytes.
        self.sendbuf_len = _BUFFER_BYTES

    def received(self, data: bytes) -> bool:
        if self.request is None or not self.request.headers_finished:
            allowed = LONGEST_HEAD - self._head_bytes
            self._head_bytes += len(data)
            super().received(data[:allowed])
            if self.requests or (self.request is not None and self.request.headers_finished):
                data = data[allowed:]
            else:
                self.will_close = self._head_bytes >= LONGEST_HEAD
                return True
        return bool(super().received(data))

    def send(self, data: bytes, do_close: bool = True) -> int:
        sent: int = super().send(data, do_close)
        if sent:
            self._deadline = time.monotonic() + _RESPONSE_SECONDS
        return sent

    def is_overdue(self, now: float) -> bool:
        """The time that a route takes is not held against the visitor."""
        if self.requests:
            self._deadline = now + _RESPONSE_SECONDS
        return now > self._deadline


class HttpServer:
    """Serves a WSGI application on a bound socket, for as long as `turn` is called."""

    def __init__(
        self,
        application: WSGIApplication,
        listener: socket.socket,
        admit: Callable[[socket.socket, Any], bool],
    ) -> None:
        """`admit` takes each new connection and its peer's address. It closes one it refuses."""
        # Who looked, and when, is private too, and waitress's reports can quote a request.
        logging.getLogger("waitress").setLevel(logging.CRITICAL)
        self._sockets: dict[int, Any] = {}
        self._admit = admit
        self._waitress: Any = create_server(
            application,
            self._sockets,
            sockets=[listener],
            threads=_THREADS,
            ident="",
            backlog=64,
            inbuf_overflow=_BUFFER_BYTES,
            outbuf_overflow=8 * _BUFFER_BYTES,
            # `admit` and `_Connection` keep these two limits.
            connection_limit=1 << 31,
            channel_timeout=1 << 31,
        )
        self._waitress.channel_class = self._take

    @property
    def peers(self) -> list[str]:
        """The address at the other end of each open connection."""
        return [connection.addr[0] for connection in self._connections()]

    def turn(self, seconds: float) -> None:
        """Wait up to `seconds` for traffic, and deal with it."""
        wasyncore.poll2(seconds, self._sockets)
        now = time.monotonic()
        for connection in self._connections():
            if connection.is_overdue(now):
                connection.handle_close()

    def close(self) -> None:
        self._waitress.task_dispatcher.shutdown(timeout=1)
        wasyncore.close_all(self._sockets)

    def _connections(self) -> list[_Connection]:
        return list(self._waitress.active_channels.values())

    def _take(self, server: Any, sock: socket.socket, addr: Any, adj: Any, map: Any) -> None:
        if self._admit(sock, addr):
            _Connection(server, sock, addr, adj, map)
