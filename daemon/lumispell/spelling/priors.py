"""What a speller tells the decoder to expect."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.core.question import Option

_EVEN_SHARE = 0.05
"""Of the prior, spread over all targets. With five, none is expected under once in 100."""


def by_target(owners: Ints, masses: Floats) -> Floats:
    """The total mass of the symbols that each target owns."""
    return np.asarray(np.bincount(owners, masses), dtype=np.float64)


def hedged_prior(masses: Floats) -> Floats:
    """The masses, evened out a little so that no decoder is deaf to an unlikely answer."""
    return (1 - _EVEN_SHARE) * masses + _EVEN_SHARE / len(masses)


def even_prior(options: Sequence[Option]) -> Floats:
    in_use = np.array([bool(option.label) for option in options])
    return np.asarray(in_use / np.count_nonzero(in_use))
