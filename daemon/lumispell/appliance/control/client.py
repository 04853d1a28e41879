"""Talks to the running speller. It needs nothing but the standard library."""

import base64
import json
import socket
import time
from collections.abc import Generator, Iterator
from contextlib import closing
from pathlib import Path
from typing import IO, Any

from lumispell.appliance.control.protocol import PIECE_BYTES, address_of
from lumispell.core.errors import InputError

_TIMEOUT_SECONDS = 10.0
"""The speller answers within a turn of its loop, unless a slow card holds it up."""
_POLL_SECONDS = 0.05
"""Between asking whether a backup is ready: about a turn of the speller's loop."""


class UnreachableError(InputError):
    """The speller did not answer, as against refusing the request."""


def request(path: Path, command: str, value: object = None) -> dict[str, Any]:
    with closing(replies(path, command, value)) as lines:
        return next(lines)


def whole_transcript(path: Path) -> list[dict[str, Any]]:
    return list(transcript(path))


def transcript(path: Path) -> Iterator[dict[str, Any]]:
    """The speller hands it over a page at a time, so that its memory stays bounded."""
    start = 0
    while start is not None:
        page = request(path, "transcript", start)
        yield from page["messages"]
        start = page["next"]


def fetch_backup(path: Path, profile: str | None, file: IO[bytes]) -> str:
    """Write a backup of the profile, or of the one in use, and give that profile's name."""
    begun, offset = request(path, "backup", profile), 0
    while data := base64.b64decode(_when_ready(path, "backup", begun, offset=offset)["data"]):
        offset += file.write(data)
    return str(begun["profile"])


def restore_backup(path: Path, file: IO[bytes]) -> str:
    """Add the backup as a profile, and give the name that it got."""
    begun = request(path, "restore", None)
    while data := file.read(PIECE_BYTES):
        piece = {"transfer": begun["transfer"], "data": base64.b64encode(data).decode()}
        request(path, "restore", piece)
    return str(_when_ready(path, "restore", begun)["profile"])


def _when_ready(path: Path, command: str, begun: dict[str, Any], **more: int) -> dict[str, Any]:
    while not (reply := request(path, command, {"transfer": begun["transfer"], **more}))["ready"]:
        time.sleep(_POLL_SECONDS)
    return reply


def practice_sessions(path: Path) -> list[dict[str, Any]]:
    """Every page of the practice history, oldest first."""
    page = request(path, "practice-history")
    sessions: list[dict[str, Any]] = page["sessions"]
    while page["earlier"] is not None:
        page = request(path, "practice-history", page["earlier"])
        sessions = page["sessions"] + sessions
    return sessions


def replies(
    path: Path, command: str, value: object = None
) -> Generator[dict[str, Any], None, None]:
    """The reply, and then every line that follows it, for as long as the speller runs."""
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(_TIMEOUT_SECONDS)
            with address_of(path) as address:
                connection.connect(address)
            connection.sendall(json.dumps({"command": command, "value": value}).encode() + b"\n")
            with connection.makefile("rb") as lines:
                for line in lines:
                    reply = json.loads(line)
                    if reply.get("ok") is False:
                        raise InputError(reply["error"])
                    connection.settimeout(None)
                    yield reply
    except PermissionError as error:
        raise UnreachableError(
            f"no permission to use {path}; join the lumispell group, or use sudo"
        ) from error
    except (OSError, ValueError) as error:
        raise UnreachableError(
            f"the speller does not answer at {path}; start it, or give its --config"
        ) from error
    raise UnreachableError("the speller has stopped or is restarting; try again in a moment")
