"""Bootstrap intervals over epochs."""

import numpy as np

from lumispell.core.arrays import Floats

DRAWS = 1000
"""Enough for the ends of a 95% interval to be steady."""
FEWEST_EPOCHS = 3
"""With fewer, each draw would be a single epoch."""

_DRAWS_AT_ONCE = 50
"""It bounds the memory for a night's epochs."""


def resampled_means(values: Floats, random: np.random.Generator) -> Floats:
    """Means of the rows of (n, k), drawn with replacement, (DRAWS, k). NaN for too few rows.

    Each draw takes n - 1 rows (Efron 1982), since with n the spread of a small sample is too low.
    """
    count = len(values)
    if count < FEWEST_EPOCHS:
        return np.full((DRAWS, values.shape[1]), np.nan)
    chances = np.full(count, 1 / count)
    batches = (
        random.multinomial(count - 1, chances, _DRAWS_AT_ONCE) @ values / (count - 1)
        for _ in range(DRAWS // _DRAWS_AT_ONCE)
    )
    return np.vstack(list(batches))


def interval(draws: Floats) -> tuple[float, float]:
    """The middle 95%."""
    low, high = np.percentile(draws, [2.5, 97.5])
    return float(low), float(high)
