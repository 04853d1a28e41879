"""The codes that are shown, and the annotation that names one in a recording."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from lumispell.core.arrays import Bools
from lumispell.core.signals import Recording

FRAME_RATE = 60.0
"""Frames a second that are asked for. A screen may show another rate, and reports it."""

_LABEL = re.compile(r"code[\s_:/=-]*([0-9]{1,3}(?:[.,][0-9]+)?)[\s_:/=-]+([01]{2,})")
# A preferred pair of shift registers of six bits: x⁶ + x + 1, and x⁶ + x⁵ + x² + x + 1.
_TAPS = (1, 6), (1, 2, 5, 6)
_PERIOD = 63


@dataclass(frozen=True, slots=True)
class CodeTrial:
    """A stretch of a recording in which the person looked at one code. Times are in seconds."""

    onset: float
    duration: float
    frame_rate: float
    code: str


@cache
def gold_codes() -> tuple[str, ...]:
    """65 codes of 126 frames, lit half the time, in flashes of one or two frames.

    They are Gold's codes (1967), with each bit followed by its opposite, as in Thielen et al.
    (2015). That moves their power above the slow waves of the EEG.
    """
    first, second = map(_maximal_sequence, _TAPS)
    family = [*(first ^ np.roll(second, -shift) for shift in range(_PERIOD)), first, second]
    return tuple("".join("01" if bit else "10" for bit in code) for code in family)


def bits_of(codes: Sequence[str], frames: Sequence[int]) -> Bools:
    """Whether each code, repeated for ever, is lit in each frame: (codes, frames). "" is dark."""
    rows = [np.frombuffer((code or "0").encode(), np.uint8) == ord("1") for code in codes]
    return np.array([row.take(frames, mode="wrap") for row in rows])


def code_label(frame_rate: float, code: str) -> str:
    return f"code {frame_rate:.6g} {code}"


def code_in(label: str) -> tuple[float, str] | None:
    """The frames a second and the bits that a whole label such as `code 60 0110` names."""
    match = _LABEL.fullmatch(label.strip().lower())
    frame_rate = float(match[1].replace(",", ".")) if match else 0.0
    return (frame_rate, match[2]) if match and frame_rate >= 1 and "1" in match[2] else None


def code_trials(recording: Recording) -> list[CodeTrial]:
    """In order of time, and cut to the part that was recorded.

    An annotation with no duration stands for one showing of its code.
    """
    end = recording.eeg.shape[1] / recording.rate
    trials = []
    for note in recording.annotations:
        if (named := code_in(note.text)) and 0 <= note.onset < end:
            duration = note.duration or len(named[1]) / named[0]
            trials.append(CodeTrial(note.onset, min(duration, end - note.onset), *named))
    return sorted(trials, key=lambda trial: trial.onset)


def _maximal_sequence(taps: Sequence[int]) -> Bools:
    bits = [1] * max(taps)
    for _ in range(_PERIOD):
        bits.append(sum(bits[-tap] for tap in taps) % 2)
    return np.array(bits[-_PERIOD:], bool)
