"""The file that holds one person's calibration."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.ways_in import Paradigm
from lumispell.storage.documents import DocumentFormat

CALIBRATION_FILE = "profile.json"


def read_calibration(path: Path) -> Calibration:
    """`path` is the file, or the person's folder."""
    return CALIBRATION_FORMAT.read(path / CALIBRATION_FILE if path.is_dir() else path)


def checked_user_model(confusion: Any, seconds: Any) -> tuple[Floats, Floats]:
    shares, times = _finite(confusion), _finite(seconds)
    if shares.ndim != 2 or not shares.shape == shares.T.shape == times.shape:
        raise ValueError("the user model is not square")
    if (shares < 0).any() or not np.allclose(shares.sum(1), 1, atol=1e-3) or (times <= 0).any():
        raise ValueError("the user model is out of range")
    return shares, times


def _finite(values: Any) -> Floats:
    array = np.array(values, dtype=np.float64)
    if not np.isfinite(array).all():
        raise ValueError("a number is not finite")
    return array


def _to_fields(calibration: Calibration) -> dict[str, object]:
    return {
        "decoder": calibration.decoder,
        "paradigm": calibration.paradigm,
        "channels": calibration.channels,
        "frequencies": calibration.frequencies,
        "verdict": asdict(calibration.verdict) | {"passed": bool(calibration.verdict.passed)},
        "confusion": calibration.confusion.tolist(),
        "seconds": calibration.seconds.tolist(),
        "parameters": {
            name: {"shape": np.shape(values), "values": np.ravel(values).tolist()}
            for name, values in calibration.parameters.items()
        },
    }


def _from_fields(fields: dict[str, Any]) -> Calibration:
    confusion, seconds = checked_user_model(fields["confusion"], fields["seconds"])
    frequencies = tuple(map(float, _finite(fields["frequencies"])))
    if len(frequencies) not in (0, len(confusion)) or any(hertz <= 0 for hertz in frequencies):
        raise ValueError("the frequencies do not fit the user model")
    return Calibration(
        decoder=str(fields["decoder"]),
        paradigm=Paradigm(fields["paradigm"]),
        channels=tuple(map(str, fields["channels"])),
        frequencies=frequencies,
        parameters={
            name: _finite(array["values"]).reshape(array["shape"])
            for name, array in dict(fields["parameters"]).items()
        },
        confusion=confusion,
        seconds=seconds,
        verdict=Verdict(bool(fields["verdict"]["passed"]), str(fields["verdict"]["text"])),
    )


CALIBRATION_FORMAT = DocumentFormat("profile", 1, _to_fields, _from_fields)
