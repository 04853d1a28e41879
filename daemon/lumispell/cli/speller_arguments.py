"""The flags that choose a speller and a decoder."""

from argparse import ArgumentParser

from lumispell.core.ways_in import DECODER_NAMES, SPELLER_NAMES


def add_speller_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--speller", type=str.lower, choices=SPELLER_NAMES)
    parser.add_argument("--decoder", type=str.lower, choices=DECODER_NAMES, default="auto")
    parser.add_argument("--seed", type=seed, default=0, metavar="N")


def seed(text: str) -> int:
    if int(text) < 0:
        raise ValueError(text)
    return int(text)
