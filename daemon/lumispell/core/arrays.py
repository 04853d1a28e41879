"""Short names for array types, and a median that the daemon can afford."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def median(values: Floats) -> float:
    """`np.median` and `statistics.median` each cost the daemon a megabyte of imports."""
    ordered = np.sort(values)
    return float(ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2
