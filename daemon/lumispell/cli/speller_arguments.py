"""The flags that choose a speller and a decoder."""

from argparse import ArgumentParser

from lumispell.cli.recording_arguments import number_within
from lumispell.core.ways_in import DECODER_NAMES, SPELLER_NAMES

_SLOWEST_READING_SECONDS = 5
"""The longest time for a label that the pause can follow."""


def add_speller_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--speller", type=str.lower, choices=SPELLER_NAMES)
    parser.add_argument("--decoder", type=str.lower, choices=DECODER_NAMES, default="auto")
    parser.add_argument("--seed", type=seed, default=0, metavar="N")


def add_reading_argument(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--reading",
        type=number_within(0, _SLOWEST_READING_SECONDS),
        default=0.0,
        metavar="SECONDS",
        help="the time that the person spends on each new label, such as 0.5; default: none",
    )


def seed(text: str) -> int:
    if int(text) < 0:
        raise ValueError(text)
    return int(text)
