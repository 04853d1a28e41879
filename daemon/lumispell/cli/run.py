"""`lumispell run`: the daemon."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lumispell.cli.output import Outcome


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--config", type=Path, required=True, metavar="FILE")


def run(arguments: Namespace) -> Outcome:
    from lumispell.appliance.daemon import serve

    serve(arguments.config)
    return Outcome()
