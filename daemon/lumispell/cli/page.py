"""`lumispell page`: serves the carer's page until it is told to stop."""

import signal
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from lumispell.cli.output import Outcome
from lumispell.storage.config import Config
from lumispell.storage.last_good_config import starting_config

_M_MMAP_THRESHOLD, _M_ARENA_MAX = -3, -8
"""Options of glibc's `mallopt`."""
_OWN_MAPPING_BYTES = 1 << 16
"""A piece of a file is larger, and so goes back to the system as soon as it is freed."""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--config", type=Path, metavar="FILE", help="the speller's config")


def run(arguments: Namespace) -> Outcome:
    from lumispell.appliance.page.server import PageServer

    _keep_the_heap_small()
    config = Config()
    if arguments.config:
        config, _ = starting_config(arguments.config, lambda config: config)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with PageServer(config) as server, suppress(KeyboardInterrupt):
        print(f"The carer's page is at {server.url}", file=sys.stderr, flush=True)
        server.serve()
    return Outcome(fields={"url": server.url})


def _keep_the_heap_small() -> None:
    """glibc gives each thread a heap of its own, which keeps the most that it ever held."""
    import ctypes

    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)
        mallopt(_M_MMAP_THRESHOLD, _OWN_MAPPING_BYTES)
