"""Talks to the running speller. It needs nothing but the standard library."""

import json
import socket
from collections.abc import Generator, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from lumispell.appliance.control.protocol import address_of
from lumispell.core.errors import InputError

_TIMEOUT_SECONDS = 10.0
"""The speller answers within a turn of its loop, unless a slow card holds it up."""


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
