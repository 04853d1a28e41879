"""`lumispell replay --idle`: counts what the speller makes of EEG in which nobody chooses."""

from argparse import Namespace
from typing import TYPE_CHECKING

from lumispell.cli.calibration_arguments import saved_calibration
from lumispell.cli.output import Outcome, ProgressBar, warn
from lumispell.cli.recording_arguments import load_recording
from lumispell.core.ways_in import WAYS_IN, entry_of
from lumispell.storage.config import SpellingSettings

if TYPE_CHECKING:
    from lumispell.core.calibration import Calibration


def run_idle(arguments: Namespace, most_targets: int | None) -> Outcome:
    """`most_targets` is how many lights a fit may keep, or None if it must keep all."""
    from lumispell.lab.idle_replay import IdleCounts, IdleReplay

    calibration = _calibration(arguments, most_targets)
    if calibration is None:
        decoder = arguments.decoder
        entry = next(entry for entry in WAYS_IN if decoder in ("auto", *entry.decoders))
    else:
        decoder, entry = calibration.decoder, entry_of(calibration.paradigm)
    spelling = SpellingSettings(
        arguments.speller or entry.spellers[0], decoder, model=arguments.model
    )
    total, each, progress = IdleCounts(), [], ProgressBar("Replaying")
    for done, path in enumerate(arguments.recording, 1):
        counts = IdleReplay(load_recording(path, arguments), spelling, calibration).play()
        total += counts
        each.append({"file": str(path)} | counts.fields())
        progress(done / len(arguments.recording))
    if calibration and not calibration.verdict.passed:
        warn(calibration.verdict.text)
    if total.listening_seconds < total.seconds / 2:
        warn("the lights were dark for most of the time; check the electrodes with `inspect`")
    used = {"speller": spelling.speller, "decoder": decoder, "calibrated": bool(calibration)}
    return Outcome(f"Replayed: {total.summary()}", total.fields() | used | {"recordings": each})


def _calibration(arguments: Namespace, most_targets: int | None) -> "Calibration | None":
    from lumispell.decoding.registry import fit

    if arguments.calibration is None:
        return None
    return saved_calibration(arguments) or fit(
        load_recording(arguments.calibration, arguments), arguments.decoder, most_targets
    )
