import numpy as np
import pytest

from lumispell.decoding.metrics import capacity_bits, nykopp_rate, wolpaw_bits


@pytest.mark.parametrize(("targets", "accuracy"), [(2, 0.9), (5, 1.0), (4, 0.25), (8, 0.6)])
def test_capacity_is_wolpaw_s_rate_when_errors_spread_evenly(targets, accuracy):
    counts = np.full((targets, targets), (1 - accuracy) / (targets - 1))
    np.fill_diagonal(counts, accuracy)
    assert capacity_bits(counts) == pytest.approx(wolpaw_bits(targets, accuracy), abs=1e-3)


def test_known_capacities():
    erasing, z_channel = np.array([[3.0, 0, 1], [0, 3, 1]]), np.array([[2.0, 0], [1, 1]])
    assert nykopp_rate(erasing, seconds=2) == pytest.approx(0.75 / 2, abs=1e-3)
    assert capacity_bits(z_channel) == pytest.approx(np.log2(1.25), abs=1e-3)
