"""The page's process: listens where the config says, and runs its routes and background work."""

import os
import socket
import sys
import threading
import time
import traceback
from pathlib import Path
from typing import Any, Self

from lumispell.appliance.admin.client import runs_from_image
from lumispell.appliance.page.application import make_application
from lumispell.appliance.page.connections import HttpServer
from lumispell.appliance.page.http_messages import RefusedError
from lumispell.appliance.page.origin_check import OriginCheck
from lumispell.appliance.page.paired_devices import PairedDevices
from lumispell.appliance.page.routes import Routes
from lumispell.core.errors import InputError
from lumispell.storage.config import Config
from lumispell.storage.paths import control_socket, data_directory

MOST_FROM_ONE_PEER = 24
"""Connections. A browser opens six."""

_MOST_CONNECTIONS = 96
"""Four such peers. With their buffers they take a few megabytes."""
_RETRY_SECONDS = 1.0


class PageServer:
    """Serves the carer's page. It is started and stopped as a `socketserver` server is."""

    def __init__(self, config: Config) -> None:
        origins = OriginCheck(config.page)
        # Under systemd the page has a folder of its own, and cannot read the speller's.
        folder = Path(os.environ.get("STATE_DIRECTORY") or data_directory(config.storage))
        self._paired = PairedDevices(folder) if origins.needs_pairing else None
        self._routes = Routes(control_socket(config.storage), self._paired, folder)
        self.socket = _listener(origins, config.page.port)
        self.server_address = self.socket.getsockname()
        self.url = origins.url(self.server_address[1])
        application = make_application(origins, self._routes, lambda: self.handle_error(None, None))
        self._http = HttpServer(application, self.socket, self._admit)
        self._stopping = threading.Event()
        self._serving = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.server_close()

    def serve(self) -> None:
        """Also invites the first device, and starts the routes' background work."""
        # The image gives its own directions, which begin with the network to join.
        if self._paired is not None and not self._paired.all and not runs_from_image():
            threading.Thread(target=self._invite_first_device, daemon=True).start()
        for work in self._routes.background:
            threading.Thread(target=work, args=(self._stopping,), daemon=True).start()
        self.serve_forever()

    def serve_forever(self, poll_interval: float = 0.5) -> None:
        with self._serving:
            while not self._stopping.is_set():
                self._http.turn(poll_interval)

    def shutdown(self) -> None:
        """From another thread: end `serve`, and wait until it has ended."""
        self._stopping.set()
        with self._serving:
            return

    def server_close(self) -> None:
        self._stopping.set()
        self._http.close()

    def verify_request(self, request: Any, client_address: Any) -> bool:
        """Whether there is room for this new connection."""
        peers = self._http.peers
        return (
            len(peers) < _MOST_CONNECTIONS and peers.count(client_address[0]) < MOST_FROM_ONE_PEER
        )

    def shutdown_request(self, request: Any) -> None:
        """Close a connection for which there is no room."""
        request.close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        """An exception's own words could quote a message, so only its place is logged."""
        error = sys.exception()
        if error is not None:
            trace = "".join(traceback.format_tb(error.__traceback__))
            print(f"unexpected {type(error).__name__} at\n{trace}", file=sys.stderr)

    def _admit(self, connection: socket.socket, peer: Any) -> bool:
        admitted = self.verify_request(connection, peer)
        if not admitted:
            self.shutdown_request(connection)
        return admitted

    def _invite_first_device(self) -> None:
        """The QR code is how a carer finds the page at all."""
        while True:
            try:
                return self._routes.pairing.offer(self.url)
            except RefusedError:
                return None
            except InputError:
                time.sleep(_RETRY_SECONDS)


def _listener(origins: OriginCheck, port: int) -> socket.socket:
    address, is_six = origins.address, origins.address.version == 6
    try:
        return socket.create_server(
            (str(address), port),
            family=socket.AF_INET6 if is_six else socket.AF_INET,
            dualstack_ipv6=is_six and address.is_unspecified and socket.has_dualstack_ipv6(),
        )
    except OSError as error:
        raise InputError(
            f"cannot listen on {address} port {port}: {os.strerror(error.errno or 0)}; "
            "stop the other page, or change 'page.listen' or 'page.port'"
        ) from error
