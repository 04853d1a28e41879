"""Answers the page on a Unix socket, in the control socket's protocol, and watches the Wi-Fi."""

import json
import logging
import socket
import threading
import time
from contextlib import suppress

from lumispell.appliance.admin.actions import AdminActions
from lumispell.appliance.admin.directions import Directions
from lumispell.appliance.admin.identity import kit_identity
from lumispell.appliance.admin.image_paths import ImagePaths
from lumispell.appliance.admin.wifi import Wifi, WifiMode
from lumispell.appliance.control.protocol import LONGEST_REQUEST, address_of, parse_request
from lumispell.core.errors import InputError

_REQUEST_SECONDS = 10.0
_LOOK_SECONDS = 10.0
_SETTLED_LOOK_SECONDS = 30.0
"""Each look starts a few programs, which a small board can do without while all is well."""

_log = logging.getLogger(__name__)


def serve_requests(paths: ImagePaths) -> None:
    identity, wifi = kit_identity(paths), Wifi(paths)
    actions, directions = AdminActions(paths, identity, wifi), Directions(paths, identity)
    listener = listen_at(paths)
    answering = threading.Thread(target=answer_requests, args=(listener, actions), daemon=True)
    answering.start()
    fault = ""
    # If either half fails the process ends, and systemd starts it again.
    while answering.is_alive():
        try:
            wifi.supervise()
            directions.give(wifi.state, time.monotonic())
            fault = ""
        except InputError as error:
            if str(error) != fault:
                _log.warning("%s", error)
            fault = str(error)
        settled = wifi.state.mode in (WifiMode.JOINED, WifiMode.ABSENT) and not fault
        answering.join(_SETTLED_LOOK_SECONDS if settled else _LOOK_SECONDS)


def listen_at(paths: ImagePaths) -> socket.socket:
    listener = socket.socket(socket.AF_UNIX)
    paths.socket.unlink(missing_ok=True)
    with address_of(paths.socket) as address:
        listener.bind(address)
    paths.socket.chmod(0o660)
    listener.listen()
    return listener


def answer_requests(listener: socket.socket, actions: AdminActions) -> None:
    """One at a time, until the listener is shut down."""
    with suppress(OSError):
        while True:
            connection, _ = listener.accept()
            connection.settimeout(_REQUEST_SECONDS)
            with suppress(OSError), connection, connection.makefile("rb") as lines:
                reply = _reply_to(lines.readline(LONGEST_REQUEST + 1), actions)
                connection.sendall(json.dumps(reply).encode() + b"\n")


def _reply_to(line: bytes, actions: AdminActions) -> dict[str, object]:
    try:
        return {"ok": True, **actions.carry_out(parse_request(line))}
    except InputError as error:
        return {"ok": False, "error": str(error)}
    except OSError as error:
        return {"ok": False, "error": f"the system refused: {error.strerror}; check the card"}
