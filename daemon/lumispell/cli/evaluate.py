"""`lumispell evaluate`: fits a decoder on one run and scores it on others."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, cast

from lumispell.cli.calibration_arguments import (
    add_calibration_arguments,
    saved_calibration,
    warn_if_unchecked,
)
from lumispell.cli.output import Outcome, warn
from lumispell.cli.recording_arguments import load_recording, number_within
from lumispell.core.errors import InputError
from lumispell.core.ways_in import DECODER_NAMES, entry_of, load

if TYPE_CHECKING:
    from lumispell.core.calibration import Calibration
    from lumispell.core.signals import Recording
    from lumispell.lab.evaluation import EvaluationReport

_PICTURES = (".png", ".svg", ".pdf")
_UNFITTED = "fbcca"
_MOST_TARGETS = 64
"""As for `study analyse`. More frequencies than this are a column of values taken for labels."""
_FIGURES = {
    "auc": "AUC {:.3f} on {flashes} single flashes",
    "accuracy": "accuracy {:.1%} of {answers} answers",
    "answered": "answered {:.1%} of {trials} trials",
    "seconds": "{:.2f} s a choice",
    "rest_false": "false answers at rest {:.1%}{rest}",
    "bits_per_minute": "{:.1f} bits a minute",
}


def add_arguments(parser: ArgumentParser) -> None:
    add_calibration_arguments(parser, required=False)
    parser.add_argument(
        "--decoder",
        type=str.lower,
        choices=DECODER_NAMES,
        default="auto",
        help=f"{_UNFITTED} needs no --calibration",
    )
    parser.add_argument(
        "--window",
        type=number_within(0.25, 60),
        metavar="SECONDS",
        help="force a choice on this much of each trial; without it, the decoder stops when sure",
    )
    parser.add_argument(
        "--plot",
        type=Path,
        metavar="FILE",
        help="for SSVEP, draw the confusion matrix, and accuracy and bit rate against window"
        " length, as .png, .svg or .pdf",
    )


def run(arguments: Namespace) -> Outcome:
    if arguments.plot:
        _check_plot(arguments.plot)
    calibration, recordings = _fitted_and_tested(arguments)
    evaluate = load(entry_of(calibration.paradigm).evaluation)
    report: EvaluationReport = evaluate(calibration, recordings, arguments.window)
    title = f"{calibration.decoder}: {_summary(report.fields)}"
    if arguments.plot:
        if report.plot is None:
            raise InputError(f"only SSVEP has a plot, not {calibration.paradigm}; leave out --plot")
        _save(arguments.plot, report.plot(title, arguments.plot.suffix[1:].lower()))
    if arguments.calibration:
        warn_if_unchecked(calibration)
    verdict = calibration.verdict
    for warning in [*report.warnings, *([] if verdict.passed else [verdict.text])]:
        warn(warning)
    about = {"decoder": calibration.decoder, "passed": verdict.passed, "verdict": verdict.text}
    return Outcome("\n".join([title, *report.table]), report.fields | about)


def _fitted_and_tested(arguments: Namespace) -> tuple["Calibration", list["Recording"]]:
    from lumispell.decoding.annotations import paradigm_of
    from lumispell.decoding.channels import in_montage
    from lumispell.decoding.registry import fit
    from lumispell.decoding.seen_trials import require_other_trials

    calibration = saved_calibration(arguments) if arguments.calibration else None
    if calibration is None and arguments.calibration:
        calibration = fit(load_recording(arguments.calibration, arguments), arguments.decoder)
    elif calibration is None and arguments.decoder != _UNFITTED:
        raise InputError(f"give --calibration FILE, or --decoder {_UNFITTED}, which needs none")
    loaded = [load_recording(path, arguments) for path in arguments.recording]
    calibration = calibration or _unfitted(loaded)
    recordings = []
    for path, recording in zip(arguments.recording, loaded, strict=True):
        try:
            if (paradigm := paradigm_of(recording)) is not calibration.paradigm:
                raise InputError(
                    f"it holds {paradigm} trials, and the calibration is for"
                    f" {calibration.paradigm}; give runs of one kind"
                )
            recordings.append(in_montage(recording, calibration.channels))
            require_other_trials(calibration, recordings[-1])
        except InputError as error:
            raise InputError(f"{path}: {error}") from error
    return calibration, recordings


def _unfitted(recordings: list["Recording"]) -> "Calibration":
    """The targets are the frequencies that the trials name."""
    from lumispell.decoding.annotations import frequencies_of
    from lumispell.decoding.registry import uncalibrated

    frequencies = sorted({hertz for recording in recordings for hertz in frequencies_of(recording)})
    if not 2 <= len(frequencies) <= _MOST_TARGETS:
        raise InputError(
            f"{_UNFITTED} needs trials at 2 to {_MOST_TARGETS} frequencies, and the events name "
            f"{len(frequencies)}; say which flicker each is with --label 'CODE=ssvep 13'"
        )
    return uncalibrated(frequencies, recordings[0].channels)


def _summary(fields: Mapping[str, object]) -> str:
    trials = cast(int, fields.get("trials", fields.get("letters", 0)))
    answers = round(trials * cast(float, fields["answered"]))
    rest = f" of {fields['rest_trials']} trials" if fields.get("rest_trials") else ""
    return ", ".join(
        form.format(value, trials=trials, answers=answers, flashes=fields.get("flashes"), rest=rest)
        for name, form in _FIGURES.items()
        if isinstance(value := fields.get(name), float) and math.isfinite(value)
    )


def _check_plot(path: Path) -> None:
    if path.suffix.lower() not in _PICTURES:
        raise InputError(f"cannot draw {path}; end its name in {', '.join(_PICTURES)}")
    if find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib; run: pip install matplotlib")


def _save(path: Path, image: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(image)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another place") from error
