"""`lumispell calibrate`: a calibration from cued trials, live or recorded."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lumispell.cli.output import Outcome
from lumispell.cli.recording_arguments import add_recording_arguments, load_recording
from lumispell.core.errors import InputError

if TYPE_CHECKING:
    from lumispell.core.calibration import Verdict


def add_arguments(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--config", type=Path, metavar="FILE", help="run cued trials live")
    source.add_argument("--recording", type=Path, metavar="FILE", help="or fit recorded ones")
    parser.add_argument("--output", type=Path, metavar="FILE", help="for a recording's fit")
    parser.add_argument("--decoder", type=str.lower, help="for a recording")
    add_recording_arguments(parser)


def run(arguments: Namespace) -> Outcome:
    if arguments.config and (arguments.output or arguments.decoder):
        raise InputError("--output and --decoder go with --recording; live, the config decides")
    verdict, path = _live(arguments.config) if arguments.config else _recorded(arguments)
    saved = str(path) if verdict.passed and path else None
    return Outcome(
        verdict.text + (f"\nSaved to {saved}" if saved else ""),
        {"passed": verdict.passed, "verdict": verdict.text, "profile": saved},
        status=0 if verdict.passed else 1,
    )


def _live(config: Path) -> tuple["Verdict", Path | None]:
    from lumispell.appliance.daemon import serve
    from lumispell.cli.console_reporter import ConsoleReporter
    from lumispell.core.calibration import Verdict
    from lumispell.core.tick import Command
    from lumispell.storage.calibration_file import CALIBRATION_FILE

    ending = serve(config, Command("calibrate"), [ConsoleReporter("calibrating")])
    if ending.storage_fault:
        raise InputError(ending.storage_fault)
    verdict = ending.verdict or Verdict(False, "Calibration was stopped, and nothing has changed.")
    return verdict, ending.folder and ending.folder / CALIBRATION_FILE


def _recorded(arguments: Namespace) -> tuple["Verdict", Path | None]:
    from lumispell.decoding.registry import fit
    from lumispell.storage.calibration_file import CALIBRATION_FORMAT
    from lumispell.storage.recordings.sidecar import is_upside_down

    output: Path | None = arguments.output
    if output and output.exists():
        # Refuses anything but a calibration, so that a slip cannot overwrite the recording.
        CALIBRATION_FORMAT.read(output)
    recording = load_recording(arguments.recording, arguments)
    if is_upside_down(arguments.recording):
        recording = replace(recording, eeg=-recording.eeg)
    calibration = fit(recording, arguments.decoder or "auto")
    if output and calibration.verdict.passed:
        try:
            CALIBRATION_FORMAT.write(output, calibration)
        except OSError as error:
            raise InputError(f"cannot write {output}: {error.strerror}; choose another") from error
    return calibration.verdict, output
