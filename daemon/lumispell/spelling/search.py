"""Finds the range query and the character query with the highest information gain rate.

A query is a few increasing small integers: the cuts between runs of symbols, or the symbols that
get a target each. Its masses are linear in the values at those places, so a whole pool is one
look-up and one matrix product. Single precision finds the leaders, and double ranks them.
"""

import itertools
from functools import lru_cache
from math import ceil, comb
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumispell.core.arrays import Floats
from lumispell.spelling.igr import gain_rates, user_terms
from lumispell.spelling.user_model import UserModel

MOST_QUERIES = comb(28, 4)
"""Of one kind. With five targets that is every query over 28 symbols."""

_CHUNK = 7000
"""Queries at a time, so that the work stays in the processor's cache."""
_FEW = 400
"""Queries. Up to this many are quicker to score once, in double precision."""
_ROUNDING = 4e-6
"""In bits: a bound on the error of single precision."""


class BestQuery(NamedTuple):
    """A query's IGR, in bits a second, and the places that define it."""

    rate: float
    places: list[int]


class QuerySearch:
    """Scores whole pools of queries by IGR (Akce, Norton and Bretl 2015) for one person."""

    def __init__(self, user: UserModel) -> None:
        """No cell of the user's confusion may be zero."""
        self.terms = user_terms(user)
        self._size = user.targets - 1
        identity = np.eye(user.targets)
        self._ranges = _Kind(self.terms, identity[:, :-1] - identity[:, 1:])
        self._picks = _Kind(self.terms, identity[:, :-1] - identity[:, -1:])

    def best_range(self, masses: Floats, most: int = comb(27, 4)) -> BestQuery:
        """The places are where each run but the first starts.

        If there are more than `most` queries, the cuts that part the least mass are left out.
        """
        cuts = useful_cuts(masses, widest_pool(self._size, most))
        rate, chosen = self._ranges.best(masses.cumsum()[cuts - 1])
        return BestQuery(rate, cuts[chosen].tolist())

    def best_picks(self, masses: Floats) -> BestQuery:
        """The places are the symbols, in order. The last target stands for all the others."""
        likeliest = np.argsort(-masses, kind="stable")[: widest_pool(self._size, MOST_QUERIES)]
        likeliest.sort()
        rate, chosen = self._picks.best(masses[likeliest])
        return BestQuery(rate, likeliest[chosen].tolist())


class _Kind:
    """Queries whose masses are `to_masses` times the values at their places, plus 1 on the last."""

    def __init__(self, terms: Floats, to_masses: Floats) -> None:
        self._terms = terms
        self._to_masses = to_masses
        slopes = np.hstack([terms @ to_masses, terms[:, -1:]])
        # numpy vectorises the natural logarithm on more processors than it does log2.
        slopes[-2] *= np.log(2)
        self._slopes = slopes.astype(np.float32)
        self._ones = np.ones(len(terms) - 1, np.float32)
        self._slack = float(_ROUNDING / terms[-1].min())

    def best(self, values: Floats) -> BestQuery:
        pool = combinations(len(values), len(self._to_masses) - 1)
        if pool.shape[1] > _FEW:
            pool = pool[:, self._leaders(values.astype(np.float32), pool)]
        masses = self._to_masses @ values.take(pool)
        masses[-1] += 1
        rates = gain_rates(self._terms, masses)
        best = rates.argmax()
        return BestQuery(float(rates[best]), pool[:, best].tolist())

    def _leaders(self, values: NDArray[np.float32], pool: NDArray[np.uint8]) -> NDArray[np.intp]:
        """The queries that rounding cannot tell from the best."""
        size, count = pool.shape
        width = ceil(count / ceil(count / _CHUNK))
        scratch = np.empty((size + 1, width), np.float32)
        mixed = np.empty((size + 3, width), np.float32)
        losses = np.empty(count, np.float32)
        for start in (*range(0, count - width, width), count - width):
            values.take(pool[:, start : start + width], out=scratch[:-1], mode="wrap")
            scratch[-1] = 1
            np.matmul(self._slopes, scratch, out=mixed)
            mixed[:-2] *= np.log(mixed[:-2], out=scratch)
            np.divide(self._ones @ mixed[:-1], mixed[-1], out=losses[start : start + width])
        return np.flatnonzero(losses <= losses[losses.argmin()] + self._slack)


def combinations(count: int, size: int) -> NDArray[np.uint8]:
    """(size, C(count, size)): every increasing choice of `size` numbers below `count`."""
    return _table(size)[:, : comb(count, size)]


@lru_cache(maxsize=32)
def widest_pool(size: int, most: int) -> int:
    """The most places from which `size` can be chosen in no more than `most` ways."""
    return max(count for count in range(size, 128) if comb(count, size) <= most)


def useful_cuts(masses: Floats, count: int) -> NDArray[np.intp]:
    """At most `count` places at which to start a run, in order: those beside the most mass."""
    cuts = np.argsort(-(masses[:-1] + masses[1:]), kind="stable")[:count]
    cuts.sort()
    return cuts + 1


@lru_cache(maxsize=8)
def _table(size: int) -> NDArray[np.uint8]:
    """Ordered by their last number, so that the choices from fewer places are a prefix."""
    count = widest_pool(size, MOST_QUERIES)
    falling = itertools.combinations(range(count - 1, -1, -1), size)
    flat = np.fromiter(itertools.chain.from_iterable(falling), np.uint8)
    return np.ascontiguousarray(flat[::-1].reshape(-1, size).T)
