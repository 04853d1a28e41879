"""A reader: where the gaze goes between a question's appearing and its answer."""

from dataclasses import dataclass
from itertools import accumulate
from math import log
from random import Random

from lumispell.core.question import Question
from lumispell.spelling.reading_model import new_labels

_SPREAD = 0.3
"""The standard deviation of the logarithm of the time spent on a label."""
_TRAVEL_SECONDS = 0.5
"""From the last label to the one that is wanted. Meanwhile the gaze is on no target."""


@dataclass(frozen=True, slots=True)
class Glance:
    """A look at one target's label. Times are seconds since the question appeared."""

    target: int
    start: float
    end: float


@dataclass(frozen=True, slots=True)
class GazePath:
    """The glances at one question, and when the gaze then reaches the target that is wanted."""

    glances: tuple[Glance, ...] = ()
    arrival: float = 0.0

    def glance_at(self, seconds: float) -> int | None:
        """The target being read, or None once the reading is over."""
        return next((glance.target for glance in self.glances if seconds < glance.end), None)


class Reader:
    """Visits each label that has changed, in screen order, and then goes to the one they want.

    This is an assumption, and no measurement of people.
    """

    def __init__(self, seconds: float, seed: int = 0) -> None:
        """`seconds` is the median time on a label. With 0 they take in a question at once."""
        self.seconds = seconds
        self._chance = Random(f"reader {seed}")
        self._previous: Question | None = None

    def read(self, question: Question) -> GazePath:
        """The path over a question that has just appeared."""
        if not self.seconds:
            return GazePath()
        targets = sorted(
            new_labels(question, self._previous),
            key=lambda target: question.options[target].cell or (0, target),
        )
        self._previous = question
        spent = (self._chance.lognormvariate(log(self.seconds), _SPREAD) for _ in targets)
        times = [0.0, *accumulate(spent)]
        return GazePath(tuple(map(Glance, targets, times, times[1:])), times[-1] + _TRAVEL_SECONDS)
