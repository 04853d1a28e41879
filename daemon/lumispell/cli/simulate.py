"""Spells a text file with a modelled user, and reports the rate."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from lumispell.cli.output import Outcome, ProgressBar
from lumispell.cli.speller_arguments import add_reading_argument, seed
from lumispell.core.errors import InputError
from lumispell.core.ways_in import entry_of

_USERS = [f"S{number}" for number in range(1, 10)]
_MOST_RUNS = 10_000
"""Passes over the text. More is taken for a slip, since it would run for days."""


def add_arguments(parser: ArgumentParser) -> None:
    who = parser.add_mutually_exclusive_group(required=True)
    who.add_argument("--user", type=str.upper, choices=_USERS, help="a published user")
    who.add_argument("--profile", type=Path, metavar="FILE", help="a saved calibration")
    parser.add_argument(
        "--text-file", type=Path, required=True, metavar="FILE", help="one message a line"
    )
    parser.add_argument(
        "--speller",
        type=str.lower,
        default="adaptive",
        metavar="S",
        help="adaptive (the default), classic, menu or grid",
    )
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--model", type=Path, metavar="FILE", help="default: a packaged model")
    which.add_argument("--language", default="en", metavar="CODE", help="of the packaged model")
    parser.add_argument("--runs", type=_runs, default=1, metavar="N", help="passes over the text")
    parser.add_argument("--seed", type=seed, default=0, metavar="N", help="for the user's errors")
    add_reading_argument(parser)


def run(arguments: Namespace) -> Outcome:
    from lumispell.lab.simulation.modelled_user import simulate
    from lumispell.lab.simulation.published_users import published_user
    from lumispell.language.model import open_model
    from lumispell.language.packaged import packaged_model
    from lumispell.spelling.pace import LEAST_PAUSE_SECONDS
    from lumispell.spelling.placement import best_order
    from lumispell.spelling.registry import make_speller
    from lumispell.spelling.user_model import UserModel
    from lumispell.storage.calibration_file import read_calibration
    from lumispell.storage.corpus import read_lines

    if arguments.profile:
        saved = read_calibration(arguments.profile)
        if not entry_of(saved.paradigm).continuous:
            raise InputError(
                f"{arguments.profile} is a profile for {saved.paradigm}, and 'simulate' models "
                "steady flicker; use 'lumispell replay' with the recordings"
            )
        user = UserModel(saved.confusion, saved.seconds)
    else:
        user = published_user(arguments.user)
    model = open_model(arguments.model) if arguments.model else packaged_model(arguments.language)
    # The published spellers keep the published places, so that they can be set beside the paper.
    if arguments.profile or arguments.speller == "adaptive":
        user = user.reordered(best_order(arguments.speller, model, user))
    pause = LEAST_PAUSE_SECONDS if arguments.reading else 0.0
    speller = make_speller(arguments.speller, model, user, pause)
    lines = read_lines(arguments.text_file, model.alphabet)
    progress = ProgressBar("Simulating")
    score = simulate(
        speller, user, lines, arguments.runs, arguments.seed, progress, arguments.reading
    )
    return Outcome(f"Simulated: {score.summary()}", score.fields() | {"speller": arguments.speller})


def _runs(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= _MOST_RUNS:
        raise ArgumentTypeError(f"give a whole number from 1 to {_MOST_RUNS}")
    return int(text)
