"""What calibration learns about one person."""

from collections.abc import Mapping
from dataclasses import dataclass

from lumispell.core.arrays import Floats
from lumispell.core.ways_in import Paradigm


@dataclass(frozen=True, slots=True)
class Verdict:
    """Whether a calibration is good enough to spell with."""

    passed: bool
    text: str
    """For a carer: how it went and, if badly, the likely causes."""


@dataclass(frozen=True, slots=True, eq=False)
class Calibration:
    """A decoder as it was fitted to one person, and how well they answer with it."""

    decoder: str
    paradigm: Paradigm
    channels: tuple[str, ...]
    frequencies: tuple[float, ...]
    """The SSVEP frequencies that were kept, in the decoder's order. Empty for other paradigms."""
    parameters: Mapping[str, Floats]
    """The decoder's own fitted values: real, finite arrays."""
    confusion: Floats
    """P(observed | intended), (targets, targets), from trials that were held out of the fit."""
    seconds: Floats
    """The mean time to answer, by intended and observed target, without the pause to read."""
    verdict: Verdict
