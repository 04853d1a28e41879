"""Whether there are enough trials for a bit rate to mean anything."""

import numpy as np
from numpy.typing import ArrayLike

SIGNIFICANCE = 0.05
"""The customary level."""


def too_few_for_a_rate(trials: ArrayLike) -> str:
    """Why no rate can be given for these numbers of trials, one for each target; or else nothing.

    A rate needs every target, and so many trials that all of them right could not be luck.
    """
    counts = np.asarray(trials)
    if not counts.all():
        return f"only {np.count_nonzero(counts)} of the {len(counts)} targets had a usable trial"
    if (1 / len(counts)) ** float(counts.sum()) >= SIGNIFICANCE:
        return f"{counts.sum():g} trials are too few to rule out luck"
    return ""


def too_few_for_capacity(trials: ArrayLike) -> str:
    """The same for Nykopp's rate, which counts only the targets that were tried, if two were."""
    counts = np.asarray(trials)
    return too_few_for_a_rate(counts[counts > 0] if np.count_nonzero(counts) > 1 else counts)
