"""Listens for the page's visitors, and gives each connection a thread, up to a limit."""

import os
import socket
import sys
import threading
import time
import traceback
from functools import partial
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any

from lumispell.appliance.page.handler import Handler
from lumispell.appliance.page.http_messages import RefusedError
from lumispell.appliance.page.origin_check import OriginCheck
from lumispell.appliance.page.paired_devices import PairedDevices
from lumispell.appliance.page.routes import Routes
from lumispell.core.errors import InputError
from lumispell.storage.config import Config
from lumispell.storage.paths import control_socket, data_directory

MOST_FROM_ONE_PEER = 24

_MOST_CONNECTIONS = 96
_RETRY_SECONDS = 1.0


class PageServer(ThreadingTCPServer):
    """Serves the carer's page."""

    allow_reuse_address = True
    daemon_threads = True
    request_queue_size = 64

    def __init__(self, config: Config) -> None:
        gate = OriginCheck(config.page)
        # Under systemd the page has a folder of its own, and cannot read the speller's.
        folder = Path(os.environ.get("STATE_DIRECTORY") or data_directory(config.storage))
        self._paired = PairedDevices(folder) if gate.needs_pairing else None
        self._routes = Routes(control_socket(config.storage), self._paired)
        self._peers: dict[object, str] = {}
        self.address_family = socket.AF_INET6 if gate.address.version == 6 else socket.AF_INET
        where = str(gate.address), config.page.port
        try:
            super().__init__(where, partial(Handler, gate, self._routes.answer))
        except OSError as error:
            raise InputError(
                f"cannot listen on {where[0]} port {where[1]}: {error.strerror}; "
                "stop the other page, or change 'page.listen' or 'page.port'"
            ) from error
        self.url = gate.url(self.socket.getsockname()[1])

    def serve(self) -> None:
        if self._paired is not None and not self._paired.all:
            threading.Thread(target=self._invite_first_device, daemon=True).start()
        self.serve_forever()

    def verify_request(self, request: Any, client_address: Any) -> bool:
        peers = list(self._peers.values())
        if len(peers) >= _MOST_CONNECTIONS or peers.count(client_address[0]) >= MOST_FROM_ONE_PEER:
            return False
        self._peers[request] = client_address[0]
        return True

    def shutdown_request(self, request: Any) -> None:
        self._peers.pop(request, None)
        super().shutdown_request(request)

    def handle_error(self, request: Any, client_address: Any) -> None:
        """An exception's own words could quote a message, so only its place is logged."""
        error = sys.exception()
        if error is not None and not isinstance(error, OSError):
            trace = "".join(traceback.format_tb(error.__traceback__))
            print(f"unexpected {type(error).__name__} at\n{trace}", file=sys.stderr)

    def _invite_first_device(self) -> None:
        """The QR code is how a carer finds the page at all."""
        while True:
            try:
                return self._routes.pairing.offer(self.url)
            except RefusedError:
                return None
            except InputError:
                time.sleep(_RETRY_SECONDS)
