"""Serves the control socket from the loop's own thread, and never waits for a client."""

import json
import logging
import select
import socket
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from lumispell.appliance.control.protocol import LONGEST_REQUEST, address_of, parse_request
from lumispell.core.errors import InputError
from lumispell.core.json_values import json_value
from lumispell.core.tick import Command
from lumispell.storage.durable import make_folder

Answer = Callable[[Command], Mapping[str, object] | None]
"""Gives the reply, or None if the status after this turn is the reply."""

_OWNER_AND_GROUP = 0o660
_MOST_CLIENTS = 32
"""More than the page's threads and a few scripts, and it bounds the work of one turn."""
_MOST_UNSENT = 1 << 22
"""Bytes that a follower may leave unread before it is dropped: days of messages."""
_RETRY_SECONDS = 10.0
"""Between tries to open the socket. A disk that refuses seldom mends sooner."""

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class _Client:
    connection: socket.socket
    received: bytearray = field(default_factory=bytearray)
    unsent: bytearray = field(default_factory=bytearray)
    following: bool = False
    wants_status: bool = False
    done: bool = False
    """It will send nothing more."""


class ControlServer:
    """Listens on the control socket, and passes whole lines to and from its clients."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._clients: list[_Client] = []
        self._listener: socket.socket | None = None
        self._next_try = 0.0
        with socket.socket(socket.AF_UNIX) as probe, suppress(OSError), address_of(path) as address:
            probe.settimeout(1)
            probe.connect(address)
            raise InputError(f"a speller is already running at {path}; use 'lumispell ctl'")
        if failure := self._listen():
            _log.warning("spelling goes on with no control socket at %s: %s", path, failure)

    def take_requests(self, now: float, answer: Answer) -> None:
        """Take at most one request from each client, so that none can hold up the loop."""
        if self._listener is None:
            if now >= self._next_try:
                self._next_try = now + _RETRY_SECONDS
                self._listen()
            return
        if select.select([self._listener], [], [], 0)[0]:
            self._accept(self._listener)
        for client in list(self._clients):
            try:
                if not client.unsent:
                    self._read(client, answer)
            except OSError:
                self._drop(client)

    def send_replies(self, status: Callable[[], Mapping[str, object]]) -> None:
        for client in list(self._clients):
            if client.wants_status:
                client.wants_status = False
                client.unsent += _line({"ok": True, **status()})
            try:
                self._write(client)
            except OSError:
                self._drop(client)

    def broadcast(self, fields: Mapping[str, object]) -> None:
        for client in self._clients:
            if client.following:
                client.unsent += _line(fields)

    def close(self) -> None:
        for client in list(self._clients):
            with suppress(OSError):
                client.connection.send(client.unsent)
            self._drop(client)
        if self._listener is not None:
            self._listener.close()
            self._listener = None
            with suppress(OSError):
                self.path.unlink()

    def _listen(self) -> str:
        listener = socket.socket(socket.AF_UNIX)
        try:
            make_folder(self.path.parent)
            if self.path.is_socket():
                self.path.unlink()
            with address_of(self.path) as address:
                listener.bind(address)
            # Nobody can connect before `listen`, so the mode is right from the first client.
            self.path.chmod(_OWNER_AND_GROUP)
            listener.listen(_MOST_CLIENTS)
        except OSError as error:
            listener.close()
            return error.strerror or str(error)
        listener.setblocking(False)
        self._listener = listener
        return ""

    def _accept(self, listener: socket.socket) -> None:
        with suppress(OSError):
            for _ in range(_MOST_CLIENTS // 4):
                connection, _ = listener.accept()
                connection.setblocking(False)
                if len(self._clients) >= _MOST_CLIENTS:
                    self._drop(min(self._clients, key=lambda client: client.following))
                self._clients.append(_Client(connection))

    def _read(self, client: _Client, answer: Answer) -> None:
        if not client.done and b"\n" not in client.received:
            with suppress(BlockingIOError):
                data = client.connection.recv(LONGEST_REQUEST)
                client.received += data
                client.done = not data
        line, ended, rest = client.received.partition(b"\n")
        if not ended and len(line) > LONGEST_REQUEST:
            client.done = True
        if not ended and not client.done:
            return
        client.received = rest
        if not line.strip():
            return
        try:
            command = parse_request(bytes(line))
            client.following |= command.name == "follow"
            reply = {} if command.name == "follow" else answer(command)
        except InputError as error:
            reply = {"ok": False, "error": str(error)}
        if reply is None:
            client.wants_status = True
        else:
            client.unsent += _line({"ok": True, **reply})

    def _write(self, client: _Client) -> None:
        if client.unsent:
            with suppress(BlockingIOError):
                del client.unsent[: client.connection.send(client.unsent)]
        # A follower may shut its sending side, as `nc` does, and still want the messages.
        finished = client.done and not (client.unsent or client.received or client.following)
        if finished or (client.following and len(client.unsent) > _MOST_UNSENT):
            self._drop(client)

    def _drop(self, client: _Client) -> None:
        client.connection.close()
        self._clients.remove(client)


def _line(fields: Mapping[str, object]) -> bytes:
    return json.dumps(json_value(fields)).encode() + b"\n"
