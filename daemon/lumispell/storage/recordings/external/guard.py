"""Runs another project's parser so that a bad file costs one line, and bounded memory."""

import faulthandler
import os
import resource
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType

from lumispell.core.errors import InputError
from lumispell.storage.textfile import MEGABYTE

PARSER_MEMORY = 1024 * MEGABYTE
"""Twice what a command holds of a recording. These parsers believe the sizes that a file states."""


def library(name: str, format: str) -> ModuleType:
    try:
        return import_module(name)
    except ImportError as error:
        raise InputError(
            f"it is a recording in the {format} format, which needs the extra 'formats'; "
            "run: pip install 'lumispell[formats]'"
        ) from error


@contextmanager
def parsing(format: str) -> Iterator[None]:
    try:
        with _bounded_memory(), warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except MemoryError as error:
        raise InputError(
            f"as {format} it needs more memory than is free, or over "
            f"{PARSER_MEMORY // MEGABYTE} MB; it is damaged, or else split it or export it as EDF"
        ) from error
    except FileNotFoundError as error:
        missing = Path(error.filename).name if error.filename else "a file that it names"
        raise InputError(f"this {format} recording needs {missing}; put it beside it") from error
    except Exception as error:
        # They raise whatever their arithmetic on a damaged file happens to.
        cause = " ".join(str(error).split()) or type(error).__name__
        raise InputError(
            f"it cannot be read as {format} ({cause:.160}); copy it again, or export it as EDF"
        ) from error


def crashes(work: Callable[[], object]) -> bool:
    """Whether `work` kills the process, as found by trying it in a copy of this one."""
    with warnings.catch_warnings(action="ignore"):
        child = os.fork()
    if child == 0:
        try:
            faulthandler.disable()
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            work()
        finally:
            os._exit(0)
    return os.WIFSIGNALED(os.waitpid(child, 0)[1])


@contextmanager
def _bounded_memory() -> Iterator[None]:
    before = resource.getrlimit(resource.RLIMIT_AS)
    with suppress(OSError, ValueError):
        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        if before[0] == resource.RLIM_INFINITY or before[0] > used + PARSER_MEMORY:
            resource.setrlimit(resource.RLIMIT_AS, (used + PARSER_MEMORY, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)
