"""The JSON beside one of the kit's recordings, written and read."""

import json
import platform
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from lumispell import __version__
from lumispell.core.errors import InputError
from lumispell.storage.recordings.bids import as_json, beside
from lumispell.storage.recordings.conventions import FORMAT_VERSION, StatusBits
from lumispell.storage.recordings.source import Source
from lumispell.storage.textfile import MEGABYTE, read_text

_OURS = "Lumispell"
_PLAUSIBLE_ERROR = 0.03
"""A share of the nominal value. Clocks are good to 0.5%, so more than this is damage."""
_DAMAGE = (
    InputError, ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError,
)  # fmt: skip


@dataclass(frozen=True)
class Clocks:
    """The measured rate and frequencies of one of the kit's recordings."""

    rate: float
    """Samples in a true second, where the file's header has the nominal rate."""
    frequencies: Mapping[float, float] = field(default_factory=dict)
    """What the photodiode saw, by the frequency that was asked for."""
    warning: str = ""


def encode_sidecar(
    task: str, rate: int, channels: int, seconds: float, facts: Mapping[str, object]
) -> bytes:
    """What BIDS asks for, and `facts` under a key of our own."""
    versions = {
        "lumispell": __version__,
        "python": platform.python_version(),
        "numpy": np.__version__,
    }
    return as_json(
        {
            "TaskName": task,
            "SamplingFrequency": rate,
            "EEGReference": "n/a",
            "PowerLineFrequency": "n/a",
            "SoftwareFilters": "n/a",
            "EEGChannelCount": channels,
            "TriggerChannelCount": 1,
            "RecordingType": "continuous",
            "RecordingDuration": seconds,
            "SoftwareVersions": f"Lumispell {__version__}",
            _OURS: {
                **facts,
                "version": FORMAT_VERSION,
                "status_bits": {str(bit.name).lower(): bit.value for bit in StatusBits},
                "versions": versions,
            },
        }
    )


def seconds_lost(recording: Path) -> float | None:
    """Of a recording that was written to its end. None for any other."""
    try:
        facts = _facts(recording)
        return float(facts["lost_samples"] / facts["measured_rate"]) if facts["closed"] else None
    except _DAMAGE:
        return None


def is_upside_down(recording: Path) -> bool:
    """Whether the kit recorded it from a Cyton without negating the readings, as 0.1.0 did."""
    try:
        headset = _facts(recording)["devices"]["headset"]
        return headset["board"] in ("cyton", "cyton-daisy") and not headset.get("inverted")
    except _DAMAGE:
        return False


def read_clocks(recording: Path, source: Source) -> Clocks:
    if not source.ours:
        return Clocks(source.rate)
    try:
        facts = _facts(recording)
        rate = float(facts["measured_rate"])
        seen = {float(asked): float(f) for asked, f in facts["measured_frequencies"].items()}
    except _DAMAGE:
        rate, seen = 0.0, {}
    if not _is_near(rate, source.rate):
        return Clocks(
            source.rate,
            warning=f"{beside(recording, 'eeg.json').name} is missing or damaged, so the "
            "headset's clock is not corrected and responses may read low",
        )
    return Clocks(rate, {asked: f for asked, f in seen.items() if _is_near(f, asked)})


def _facts(recording: Path) -> Any:
    return json.loads(read_text(beside(recording, "eeg.json"), "sidecar", 4 * MEGABYTE))[_OURS]


def _is_near(measured: float, nominal: float) -> bool:
    return abs(measured - nominal) < _PLAUSIBLE_ERROR * nominal
