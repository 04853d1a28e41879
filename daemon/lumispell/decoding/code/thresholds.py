"""When the evidence for a code is enough to answer."""

import math
from typing import NamedTuple

from lumispell.core.arrays import Floats


class Thresholds(NamedTuple):
    """What the likeliest target must reach."""

    presence: float
    """Nats by which it is ahead of "none", with its prior. Chance gets there once in e^presence."""
    doubt: float
    """The most that the other targets together may hold of the posterior."""
    earliest: float
    """Seconds. The first wave of a response comes after 0.1 s, and a glance lasts about 0.3 s."""


USUAL = Thresholds(presence=4.0, doubt=0.04, earliest=0.35)
CAREFUL = Thresholds(presence=11.0, doubt=0.001, earliest=1.0)

# In nats: the prior alone never answers, so the evidence itself must favour the answer this much
# over the mean of the other targets.
_LEAST_LEAD = 2.0


def choice(odds: Floats, prior: Floats, careful: bool, seconds: float) -> int | None:
    """The answer, if there is one yet. `odds` are each target's likelihood over that of none."""
    joint = odds * prior
    best = int(joint.argmax())
    needs = CAREFUL if careful else USUAL
    top = float(joint[best])
    if seconds < needs.earliest or top <= math.exp(needs.presence) * prior.sum():
        return None
    rivals = prior > 0
    rivals[best] = False
    if not rivals.any():
        return best
    clear = top >= (1 - needs.doubt) * joint.sum()
    return best if clear and odds[best] >= math.exp(_LEAST_LEAD) * odds[rivals].mean() else None
