"""`lumispell flash`: loads the firmware into the LED box."""

import sys
from argparse import ArgumentParser, Namespace

from lumispell.cli.output import Outcome


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", default="auto", help="the board's serial port (default: the only Arduino on USB)"
    )
    parser.add_argument(
        "--bootloader",
        choices=("new", "old"),
        help="'old' is in many Nanos (default: try new, then old)",
    )


def run(arguments: Namespace) -> Outcome:
    from lumispell.devices.leds.firmware_upload import (
        BOOTLOADER_SPEEDS,
        find_board,
        firmware_version,
        flash,
    )

    port = find_board(arguments.port)
    bootloaders = [arguments.bootloader] if arguments.bootloader else list(BOOTLOADER_SPEEDS)
    bootloader = flash(port, bootloaders, _tell)
    version = firmware_version(port)
    return Outcome(
        f"The LED box at {port} now runs firmware {version}.",
        {"port": port, "bootloader": bootloader, "firmware": version},
    )


def _tell(step: str) -> None:
    if sys.stderr.isatty():
        print(f"{step}...", file=sys.stderr)
