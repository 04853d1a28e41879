"""Fits and opens any decoder by name."""

from collections.abc import Sequence
from importlib import import_module

import numpy as np

from lumispell.core.calibration import Calibration, Paradigm, Verdict
from lumispell.core.errors import InputError, suggest
from lumispell.core.signals import Recording
from lumispell.decoding.annotations import paradigm_of
from lumispell.decoding.decoder import Decoder

DECODERS = {
    Paradigm.SSVEP: ("spatial", "fbcca", "cca", "psda"),
    Paradigm.P300: ("lda", "swlda"),
    Paradigm.IMAGERY: ("csp",),
}

_ASSUMED_ACCURACY = 0.9
_ASSUMED_SECONDS = 4.0


def fit(recording: Recording, decoder: str = "auto", targets: int | None = None) -> Calibration:
    """`targets` keeps at most that many frequencies, and fewer for a weak responder."""
    paradigm = paradigm_of(recording)
    if decoder not in ("auto", *DECODERS[paradigm]):
        remedy = suggest(decoder, DECODERS[paradigm])
        raise InputError(f"'{decoder}' is not a decoder for {paradigm} recordings; {remedy}")
    if paradigm is Paradigm.SSVEP:
        from lumispell.decoding.ssvep_fit import fit_ssvep

        return fit_ssvep(recording, "spatial" if decoder == "auto" else decoder, targets)
    fitted: Calibration = import_module(f"lumispell.decoding.{paradigm}").fit(recording, decoder)
    return fitted


def open_decoder(calibration: Calibration, window: float | None = None) -> Decoder:
    """With a `window`, an SSVEP decoder makes a forced choice after that many seconds."""
    name, paradigm = calibration.decoder, calibration.paradigm
    if name not in DECODERS[paradigm]:
        raise InputError(f"the profile names an unknown decoder, '{name}'; calibrate again")
    if paradigm is not Paradigm.SSVEP:
        opened: Decoder = import_module(f"lumispell.decoding.{paradigm}").open_decoder(calibration)
        return opened
    if name == "spatial":
        from lumispell.decoding.spatial.decoder import SpatialDecoder

        return SpatialDecoder(calibration, window)
    if name == "fbcca":
        from lumispell.decoding.windowed.fbcca import FilterBankDecoder

        return FilterBankDecoder(calibration, window)
    from lumispell.decoding.windowed.threshold import ThresholdDecoder

    return ThresholdDecoder(calibration, window)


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
