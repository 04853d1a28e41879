"""The table of what the page answers at each path, which the modules of `api` fill."""

import pkgutil
import threading
import time
from collections.abc import Callable
from http import HTTPStatus
from importlib import import_module
from pathlib import Path
from typing import Any

from lumispell.appliance.control import client
from lumispell.appliance.page import api
from lumispell.appliance.page.http_messages import RefusedError, Request, Response, json_response
from lumispell.appliance.page.paired_devices import PairedDevices
from lumispell.appliance.page.pairing import Pairing
from lumispell.appliance.page.uploads import Uploads

COOKIE = "lumispell"

_STATUS_FRESH_SECONDS = 0.05
"""Shorter than the labels view's pause between requests, so that it never gets an old question."""
_STATUS_WAIT_SECONDS = 2.0
"""Shorter than the browser's own patience, so that it hears why there is no status."""

Route = Callable[[Request], Response]


class Routes:
    """Holds every route, lets only paired devices at the private ones, and asks the speller."""

    def __init__(
        self, socket: Path, paired: PairedDevices | None, folder: Path | None = None
    ) -> None:
        """With no `paired`, everyone who can connect is let in. `folder` is the page's own."""
        self.socket = socket
        self.paired = paired
        self.folder = folder
        self.pairing = Pairing(lambda notice: client.request(socket, "pairing", notice))
        self.uploads = Uploads(folder)
        self.table: dict[tuple[str, str], Route] = {}
        self.commands: list[str] = []
        """The control commands that `/api/command` passes on."""
        self.background: list[Callable[[threading.Event], None]] = []
        """Each gets a thread while the page is served, and ends when its event is set."""
        self.page_status: dict[str, object] = {}
        """What the page's own process adds to the speller's status."""
        self._status_lock = threading.Lock()
        self._latest: tuple[float, dict[str, Any]] = (float("-inf"), {})
        for module in pkgutil.iter_modules(api.__path__):
            import_module(f"{api.__name__}.{module.name}").add_routes(self)

    def add(self, method: str, path: str, route: Route, *, public: bool = False) -> None:
        """Only a `public` route answers a device that is not paired."""

        def private(request: Request) -> Response:
            if self.paired is not None and self.paired.holder_of(request.token) is None:
                raise RefusedError(
                    HTTPStatus.UNAUTHORIZED, "this device is not paired; pair it first"
                )
            return route(request)

        self.table[method, path] = route if public else private

    def allow(self, *commands: str) -> None:
        """Let `/api/command` pass these on."""
        self.commands += commands

    def forward(self, path: str, command: str) -> None:
        """Make a POST to `path` the control command, with the request's fields as its value."""

        def route(request: Request) -> Response:
            value = {name: flat(item) for name, item in request.fields.items()}
            return json_response(self.ask(command, value))

        self.add("POST", path, route)

    def answer(self, request: Request) -> Response:
        route = self.table.get((request.method, request.path))
        if route is None:
            raise RefusedError(HTTPStatus.NOT_FOUND, "there is nothing here; go to /")
        return route(request)

    def ask(self, command: str, value: object = None) -> dict[str, Any]:
        """The speller's reply to a control command, fit to be passed on."""
        reply = client.request(self.socket, command, value)
        self._latest = float("-inf"), {}
        return discreet(reply)

    def status(self) -> dict[str, Any]:
        """However many pages are open, the speller is asked by one at a time, and not too often."""
        if not self._status_lock.acquire(timeout=_STATUS_WAIT_SECONDS):
            raise client.UnreachableError("the speller does not answer")
        try:
            asked, status = self._latest
            if time.monotonic() - asked > _STATUS_FRESH_SECONDS:
                status = client.request(self.socket, "status")
                self._latest = time.monotonic(), status
            return status
        finally:
            self._status_lock.release()


def discreet(reply: dict[str, Any]) -> dict[str, Any]:
    """A status without what would give away a draft that the person keeps private."""
    if not reply.get("private_draft"):
        return reply
    hidden: dict[str, Any] = {
        "text": "",
        "guessed": 0,
        "labels": [],
        "options": [],
        "chosen": None,
        "screen": None,
    }
    hidden["screen"] = reply["screen"] | {"row": [], "spans": [], "captions": []}
    return reply | hidden | ({"prompt": ""} if reply["state"] in ("spelling", "menu") else {})


def flat(value: object) -> object:
    """Refuses nested values, which no command takes and which could overflow a parser's stack."""
    items = value if isinstance(value, list) else [value]
    if any(isinstance(item, list | dict) for item in items):
        raise RefusedError(HTTPStatus.BAD_REQUEST, "give a number, a text or a list of texts")
    return value
