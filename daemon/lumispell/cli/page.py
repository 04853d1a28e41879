"""`lumispell page`: serves the carer's page until it is told to stop."""

import signal
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from lumispell.cli.output import Outcome
from lumispell.storage.config import Config
from lumispell.storage.last_good_config import starting_config


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--config", type=Path, metavar="FILE", help="the speller's config")


def run(arguments: Namespace) -> Outcome:
    from lumispell.appliance.page.server import PageServer

    config = Config()
    if arguments.config:
        config, _ = starting_config(arguments.config, lambda config: config)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with PageServer(config) as server, suppress(KeyboardInterrupt):
        print(f"The carer's page is at {server.url}", file=sys.stderr, flush=True)
        server.serve()
    return Outcome(fields={"url": server.url})
