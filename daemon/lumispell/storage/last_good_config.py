"""A service's copy of the last config that worked, so that a slip cannot keep it from starting."""

import logging
import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from lumispell.core.errors import InputError
from lumispell.storage.config import Config, as_read_from, read_config
from lumispell.storage.durable import write_atomically

T = TypeVar("T")

_log = logging.getLogger(__name__)


def accept_config(path: Path, use: Callable[[Config], T]) -> T:
    """What `use` makes of the config. If neither refuses it, it becomes the last good one."""
    made = use(read_config(path))
    if copy := _copy():
        with suppress(OSError):
            content = path.read_bytes()
            if not copy.exists() or copy.read_bytes() != content:
                write_atomically(copy, content)
    return made


def starting_config(path: Path, use: Callable[[Config], T]) -> tuple[T, str]:
    """As `accept_config`, but a service falls back on its copy, and is told why it had to."""
    try:
        return accept_config(path, use), ""
    except InputError as refusal:
        with suppress(InputError):
            if copy := _copy():
                made = use(as_read_from(path, read_config(copy)))
                _log.error("the last good config is in use: %s", refusal)
                return made, str(refusal)
        raise


def _copy() -> Path | None:
    folder = os.environ.get("STATE_DIRECTORY")
    return Path(folder) / "last-good-config.toml" if folder else None
