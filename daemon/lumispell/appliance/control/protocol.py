"""What both ends of the control socket agree on: its address, and the form of a request."""

import json
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from lumispell.core.errors import InputError

if TYPE_CHECKING:
    from lumispell.core.tick import Command

Reply = Mapping[str, object]
Handlers = dict[str, Callable[[object], Reply | None]]
"""By command. Each takes the request's value, and gives the reply, or None for the status."""

LARGEST_BACKUP = 16 << 20
"""Bytes. A year of messages packs into under a megabyte."""
PIECE_BYTES = 1 << 17
"""Of a backup, in one request or reply. In base64 it stays under the longest request."""

_LONGEST_ADDRESS = 100
"""Bytes, a little under the kernel's 108."""


@contextmanager
def address_of(path: Path) -> Iterator[str]:
    """The kernel takes about a hundred bytes, so a deep folder is reached through a descriptor."""
    if len(os.fsencode(path)) <= _LONGEST_ADDRESS:
        yield str(path)
        return
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        yield f"/proc/self/fd/{folder}/{path.name}"
    finally:
        os.close(folder)


LONGEST_REQUEST = 1 << 18
"""Bytes. It holds the longest list of phrases, in any script."""


def parse_request(line: bytes) -> "Command":
    # It brings numpy, which would double the memory of the page and of `ctl`.
    from lumispell.core.tick import Command

    if len(line) > LONGEST_REQUEST:
        raise InputError(f"the request is over {LONGEST_REQUEST >> 10} kB; send less at once")
    try:
        fields = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InputError("the request is not JSON; send one object a line") from error
    if not isinstance(fields, dict) or not isinstance(fields.get("command"), str):
        raise InputError('the request names no command; send {"command": "status"}, say')
    return Command(fields["command"].strip().lower()[:40], fields.get("value"))
