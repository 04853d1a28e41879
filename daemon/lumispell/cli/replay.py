"""`lumispell replay`: spells a text file from recorded trials."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from lumispell.cli.calibration_arguments import (
    add_calibration_arguments,
    saved_calibration,
    warn_if_unchecked,
)
from lumispell.cli.output import Outcome, ProgressBar, warn
from lumispell.cli.recording_arguments import load_recording
from lumispell.cli.replay_idle import run_idle
from lumispell.cli.speller_arguments import add_reading_argument, add_speller_arguments
from lumispell.core.errors import InputError
from lumispell.storage.config import SpellingSettings

if TYPE_CHECKING:
    from lumispell.core.calibration import Calibration
    from lumispell.core.signals import Recording

_MOST_TARGETS = 8
"""The most lights that the adaptive speller can use."""


def add_arguments(parser: ArgumentParser) -> None:
    add_calibration_arguments(parser, required=False)
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("--text-file", type=Path, metavar="FILE", help="one message a line")
    task.add_argument(
        "--idle",
        action="store_true",
        help="count false selections in recordings of someone who looks at no light",
    )
    parser.add_argument("--model", default="", metavar="FILE", help="in place of packaged English")
    add_speller_arguments(parser)
    add_reading_argument(parser)


def run(arguments: Namespace) -> Outcome:
    if getattr(arguments, "idle", False):
        if arguments.reading:
            raise InputError("with --idle nobody reads; leave out --reading")
        return run_idle(arguments, _most_targets(arguments))
    if arguments.calibration is None:
        raise InputError("spelling a text needs a calibration; give --calibration FILE")
    return _spell(arguments)


def _most_targets(arguments: Namespace) -> int | None:
    """As in live use, only the adaptive speller lets the fit drop a weak target."""
    return _MOST_TARGETS if arguments.speller in (None, "adaptive") else None


def _spell(arguments: Namespace) -> Outcome:
    from lumispell.lab.replay import USUAL_SPELLER, Replay
    from lumispell.storage.corpus import read_lines

    calibration, played = _fitted_and_played(arguments)
    speller = arguments.speller or USUAL_SPELLER[calibration.paradigm]
    decoder = calibration.decoder
    spelling = SpellingSettings(speller, decoder, model=arguments.model)
    replay = Replay(calibration, played, spelling, arguments.seed, arguments.reading)
    lines = read_lines(arguments.text_file, replay.alphabet)
    warn_if_unchecked(calibration)
    if not calibration.verdict.passed:
        warn(calibration.verdict.text)
    score = replay.spell(lines, ProgressBar("Replaying"))
    return Outcome(
        f"Replayed: {score.summary()}", score.fields() | {"speller": speller, "decoder": decoder}
    )


def _fitted_and_played(arguments: Namespace) -> tuple["Calibration", list["Recording"]]:
    import numpy as np

    from lumispell.decoding.registry import fit
    from lumispell.lab.replay import playable_part
    from lumispell.lab.users.registry import held_apart

    saved = saved_calibration(arguments)
    played = [load_recording(path, arguments) for path in arguments.recording]
    if saved is not None:
        return saved, played
    whole = training = load_recording(arguments.calibration, arguments)
    for place, recording in enumerate(played):
        if np.array_equal(recording.eeg, whole.eeg, equal_nan=True):
            training, played[place] = held_apart(whole)
    targets = _most_targets(arguments)
    return fit(playable_part(training, played), arguments.decoder, targets), played
