"""Follows how much later or earlier than at calibration the response comes."""

import numpy as np

from lumispell.core.arrays import Floats

REACH = 16
"""Steps of a template either way, about 65 ms: the difference between two screens or radios."""
SHIFTS = np.arange(-REACH, REACH + 1)

# The chance of moving one step each way in a hop. It covers a clock that is 0.5% off.
_WANDER = 0.03
# Each answer makes up this share of what is expected, so a new latency is known within a few.
_LEARNING = 0.1
# The share that stays with the first expectation, so that no latency is ever ruled out.
_DOUBT = 0.1


def _spread(steps: float) -> Floats:
    """Rows of a Gaussian about each shift."""
    weights = np.exp(-0.5 * ((SHIFTS[:, None] - SHIFTS) / steps) ** 2)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


WANDERING = _spread(1 / np.sqrt(-2 * np.log(_WANDER)))
"""P(shift at the next hop | shift at this one)."""
# Most likely as on the day of calibration, perhaps jittered, and possibly anything.
_AT_FIRST = 0.6 * _spread(0.7)[REACH] + 0.3 * _spread(3.0)[REACH] + 0.1 / len(SHIFTS)


class LatencyTracker:
    """A running mean of the answers' posteriors over the shift, so it learns jitter and drift."""

    def __init__(self) -> None:
        self._learnt = _AT_FIRST

    @property
    def expected(self) -> Floats:
        """The probability of each of SHIFTS when a question begins."""
        return np.asarray((1 - _DOUBT) * self._learnt + _DOUBT * _AT_FIRST)

    def learn(self, weights: Floats) -> None:
        found = weights / weights.sum() @ WANDERING
        self._learnt = (1 - _LEARNING) * self._learnt + _LEARNING * found
