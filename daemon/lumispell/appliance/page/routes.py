"""What the page answers at each path."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from http import HTTPStatus
from pathlib import Path

from lumispell.appliance.control import client
from lumispell.appliance.page.export import as_csv, as_text
from lumispell.appliance.page.http_messages import RefusedError, Request, Response, json_response
from lumispell.appliance.page.paired_devices import PairedDevices
from lumispell.appliance.page.pairing import Pairing

COOKIE = "lumispell"

# Not `study`, which opens files by path, nor `pairing` and `follow`.
_COMMANDS = (
    "acknowledge-warning", "acknowledge-call", "pause", "resume", "stop", "rest", "wake",
    "calibrate", "brightness", "profile", "phrases", "names", "forget", "transcript",
)  # fmt: skip
_STATIC = Path(__file__).with_name("static")
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_COOKIE_SECONDS = 400 * 86400
_STATUS_FRESH_SECONDS = 0.05
_STATUS_WAIT_SECONDS = 2.0

Route = Callable[[Request], Response]


class Routes:
    """Answers each path, and lets only paired devices at the private ones."""

    def __init__(self, socket: Path, paired: PairedDevices | None) -> None:
        """With no `paired`, everyone who can connect is let in."""
        self.pairing = Pairing(lambda notice: client.request(socket, "pairing", notice))
        self._socket = socket
        self._paired = paired
        self._status_lock = threading.Lock()
        self._latest = (float("-inf"), Response(b""))
        self._open: dict[tuple[str, str], Route] = {
            ("GET", "/" if file.name == "index.html" else f"/{file.name}"): _serving(file)
            for file in _STATIC.iterdir()
            if file.suffix in _TYPES
        }
        self._private: dict[tuple[str, str], Route] = {
            ("GET", "/api/status"): self._status,
            ("POST", "/api/command"): self._command,
            ("GET", "/api/transcript.csv"): self._export,
            ("GET", "/api/transcript.txt"): self._export,
            ("GET", "/api/devices"): self._devices,
        }
        if paired is not None:
            self._open["POST", "/api/code"] = self._offer_code
            self._open["POST", "/api/pair"] = lambda request: self._pair(paired, request)
            self._private["POST", "/api/unpair"] = lambda request: _unpair(paired, request)

    def answer(self, request: Request) -> Response:
        key = request.method, request.path
        if key in self._open:
            return self._open[key](request)
        if key not in self._private:
            raise RefusedError(HTTPStatus.NOT_FOUND, "there is nothing here; go to /")
        if self._paired is not None and self._paired.holder_of(request.token) is None:
            raise RefusedError(HTTPStatus.UNAUTHORIZED, "this device is not paired; pair it first")
        return self._private[key](request)

    def _status(self, request: Request) -> Response:
        """However many pages are open, the speller is asked by one at a time, and not too often."""
        if not self._status_lock.acquire(timeout=_STATUS_WAIT_SECONDS):
            raise client.UnreachableError("the speller does not answer")
        try:
            if time.monotonic() - self._latest[0] > _STATUS_FRESH_SECONDS:
                response = json_response(client.request(self._socket, "status"))
                self._latest = time.monotonic(), response
            return self._latest[1]
        finally:
            self._status_lock.release()

    def _command(self, request: Request) -> Response:
        if request.text("command") not in _COMMANDS:
            known = ", ".join(_COMMANDS)
            raise RefusedError(HTTPStatus.BAD_REQUEST, f"the page takes only: {known}")
        value = request.fields.get("value")
        items = value if isinstance(value, list) else [value]
        if any(isinstance(item, list | dict) for item in items):
            raise RefusedError(HTTPStatus.BAD_REQUEST, "give a number, a text or a list of texts")
        reply = client.request(self._socket, request.text("command"), value)
        self._latest = float("-inf"), self._latest[1]
        return json_response(reply)

    def _export(self, request: Request) -> Response:
        name = request.path.rpartition("/")[2]
        write, kind = (as_csv, "text/csv") if name.endswith("csv") else (as_text, "text/plain")
        saving = {"Content-Disposition": f'attachment; filename="lumispell-{name}"'}
        return Response(write(client.whole_transcript(self._socket)), kind, headers=saving)

    def _devices(self, request: Request) -> Response:
        if self._paired is None:
            return json_response({"pairing": False, "devices": []})
        own = self._paired.holder_of(request.token)
        devices = [
            {"id": item.digest, "name": item.name, "paired": item.paired, "own": item == own}
            for item in self._paired.all
        ]
        return json_response({"pairing": True, "devices": devices})

    def _offer_code(self, request: Request) -> Response:
        self.pairing.offer(request.origin)
        return json_response({})

    def _pair(self, paired: PairedDevices, request: Request) -> Response:
        self.pairing.redeem(request.text("code"))
        token = paired.add(request.text("name"))
        cookie = f"{COOKIE}={token}; Max-Age={_COOKIE_SECONDS}; Path=/; HttpOnly; SameSite=Strict"
        cookie += "; Secure" if request.origin.startswith("https:") else ""
        return replace(json_response({"warning": paired.save()}), headers={"Set-Cookie": cookie})


def _unpair(paired: PairedDevices, request: Request) -> Response:
    paired.remove(request.text("id"))
    return json_response({"warning": paired.save()})


def _serving(file: Path) -> Route:
    response = Response(file.read_bytes(), _TYPES[file.suffix])
    return lambda _: response
