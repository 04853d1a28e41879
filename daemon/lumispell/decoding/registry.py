"""Fits and opens any decoder by name."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.errors import InputError, suggest
from lumispell.core.signals import Recording
from lumispell.core.ways_in import Paradigm, entry_of, load
from lumispell.decoding.annotations import paradigm_of
from lumispell.decoding.decoder import Decoder
from lumispell.decoding.seen_trials import with_signatures

DECODERS = {paradigm: tuple(entry_of(paradigm).decoders) for paradigm in Paradigm}

_ASSUMED_ACCURACY = 0.9
"""A share, a little under what `fbcca` reaches on recordings."""
_ASSUMED_SECONDS = 4.0
"""To an answer, a little over what `fbcca` takes on recordings."""


def fit(recording: Recording, decoder: str = "auto", targets: int | None = None) -> Calibration:
    """`targets` keeps at most that many frequencies, and fewer for a weak responder."""
    entry = entry_of(paradigm_of(recording))
    name = next(iter(entry.decoders)) if decoder == "auto" else decoder
    found = entry.decoders.get(name)
    if found is None:
        remedy = suggest(decoder, entry.decoders)
        raise InputError(f"'{decoder}' is not a decoder for {entry.paradigm} recordings; {remedy}")
    further = [targets] if entry.continuous else []
    fitted: Calibration = load(found.fit)(recording, name, *further)
    return with_signatures(fitted, recording)


def open_decoder(calibration: Calibration, window: float | None = None) -> Decoder:
    """With a `window`, a decoder of continuous stimuli forces a choice after that many seconds."""
    name, entry = calibration.decoder, entry_of(calibration.paradigm)
    found = entry.decoders.get(name)
    if found is None:
        raise InputError(f"the calibration names an unknown decoder, '{name}'; calibrate again")
    kind = load(found.decoder)
    opened: Decoder = kind(calibration, window) if entry.continuous else kind(calibration)
    return opened


def uncalibrated(frequencies: Sequence[float], channels: Sequence[str]) -> Calibration:
    """`fbcca`, with the user model of a middling responder."""
    count = len(frequencies)
    confusion = np.full((count, count), (1 - _ASSUMED_ACCURACY) / max(1, count - 1))
    np.fill_diagonal(confusion, 1 - confusion[0, 0] * (count - 1))
    return Calibration(
        decoder="fbcca",
        paradigm=Paradigm.SSVEP,
        channels=tuple(channels),
        frequencies=tuple(map(float, frequencies)),
        parameters={},
        confusion=confusion,
        seconds=np.full((count, count), _ASSUMED_SECONDS),
        verdict=Verdict(True, "Not calibrated. Writing works, and is faster after calibration."),
    )
