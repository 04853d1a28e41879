"""The flags that name what a decoder is fitted on, and what it is then tried on."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from lumispell.cli.output import warn
from lumispell.cli.recording_arguments import add_recording_arguments
from lumispell.core.errors import InputError

if TYPE_CHECKING:
    from lumispell.core.calibration import Calibration


def add_calibration_arguments(parser: ArgumentParser, required: bool = True) -> None:
    parser.add_argument(
        "--calibration",
        type=Path,
        required=required,
        metavar="FILE",
        help="a recording to fit, or a saved calibration",
    )
    parser.add_argument(
        "--recording",
        type=Path,
        required=True,
        nargs="+",
        action="extend",
        metavar="FILE",
        help="other runs of the same person",
    )
    add_recording_arguments(parser)


def saved_calibration(arguments: Namespace) -> "Calibration | None":
    """The saved calibration that `--calibration` names, or None if it names a recording."""
    from lumispell.storage.calibration_file import read_calibration

    path: Path = arguments.calibration
    if not (path.suffix.lower() == ".json" or path.is_dir() or _is_json_object(path)):
        return None
    saved = read_calibration(path)
    if arguments.decoder not in ("auto", saved.decoder):
        raise InputError(
            f"{path} was fitted for {saved.decoder}; leave out --decoder, or give a recording"
        )
    return saved


def warn_if_unchecked(calibration: "Calibration") -> None:
    """Says so if a calibration could not have told its own run from the ones that are scored."""
    from lumispell.decoding.seen_trials import can_recognise

    if not can_recognise(calibration):
        warn(
            "this calibration is too old to recognise its own run, on which it would score too "
            "well; give the calibration's recording in its place to have that checked"
        )


def _is_json_object(path: Path) -> bool:
    """By content, since `calibrate --output` takes any name. No recording starts in this way."""
    from lumispell.storage.textfile import detect_encoding, open_input

    with open_input(path, "calibration") as file:
        start = file.read(4096)
    return re.match(r'\s*\{\s*"', start.decode(detect_encoding(start), "replace")) is not None
