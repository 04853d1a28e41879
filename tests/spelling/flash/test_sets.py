from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.spelling.flash.sets import best_sets
from lumispell.spelling.flash.speller import run_costs


def brute_force(masses, costs):
    """Over every sequence of subsets, whatever the order of the symbols."""

    def least(left):
        reached = sum(masses[symbol] for symbol in left)
        plans = [reached * costs[len(left)]] if len(left) < len(costs) else []
        for size in range(1, min(len(left), len(costs) - 1)):
            for first in combinations(left, size):
                plans.append(reached * costs[size + 1] + least(left - set(first)))
        return min(plans)

    return least(set(range(len(masses))))


def cost_of(sizes, masses, costs):
    starts = np.cumsum([0, *sizes[:-1]])
    flashing = [size + 1 for size in sizes[:-1]] + sizes[-1:]
    return sum(masses[at:].sum() * costs[count] for at, count in zip(starts, flashing, strict=True))


@pytest.mark.parametrize(
    "costs",
    [np.arange(8.0), np.arange(4.0), run_costs(lambda count: 1.8 + 0.5 * max(count, 4))],
    ids=["published", "at most three", "timed with errors"],
)
@given(st.lists(st.floats(-8, 0), min_size=1, max_size=6))
@pytest.mark.slow
def test_the_programme_equals_brute_force(costs, logs):
    masses = np.sort(np.exp(logs))[::-1] / np.exp(logs).sum()
    sizes, cost = best_sets(masses, costs)
    assert sum(sizes) == len(masses)
    assert cost == pytest.approx(brute_force(masses, costs))
    assert cost == pytest.approx(cost_of(sizes, masses, costs))


def test_a_longer_pause_makes_larger_sets():
    masses = 0.25 * 0.75 ** np.arange(28)
    firsts = [best_sets(masses, pause + np.arange(29.0))[0][0] for pause in (0, 5, 50)]
    assert firsts[0] < firsts[1] < firsts[2]
