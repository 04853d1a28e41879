"""Scores a calibrated decoder on recordings that it was not fitted on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class EvaluationReport:
    """What `lumispell evaluate` prints and draws, whatever the way in."""

    fields: dict[str, object]
    """The figures, fit for JSON."""
    table: Sequence[str] = ()
    warnings: Sequence[str] = ()
    plot: Callable[[str, str], bytes] | None = None
    """Takes a title and a picture format, and adds what it draws to `fields`."""
