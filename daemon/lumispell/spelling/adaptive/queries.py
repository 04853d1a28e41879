"""Chooses what each target stands for: runs of symbols, or a list of symbols and words."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumispell.core.arrays import Bools, Floats, Ints
from lumispell.spelling.adaptive.completions import Completion
from lumispell.spelling.igr import best_masses, gain_rates
from lumispell.spelling.priors import by_target
from lumispell.spelling.search import QuerySearch, combinations
from lumispell.spelling.user_model import UserModel

_RANGE_QUERIES = 1400
_SPARE_SYMBOLS = 2
_MOST_WORDS = 5


class Query(NamedTuple):
    rate: float
    owners: Ints
    """The target of each slot."""
    words: dict[str, int]
    """The target of each word, by its missing letters."""
    masses: Floats
    """By target."""
    is_list: bool
    """The last target stands for whatever is not listed."""


class QueryChooser:
    def __init__(self, user: UserModel, slots: str) -> None:
        self._search = QuerySearch(user)
        self._targets = user.targets
        self._slots = slots
        self._worst_first = np.argsort(best_masses(self._search.terms)[:-1], kind="stable")
        self._delete_first = np.append(0, self._worst_first[self._worst_first > 0])

    def best(self, masses: Floats, words: list[Completion], word_start: bool) -> Query:
        runs, listed = self._runs(masses), self._list(masses, words[:_MOST_WORDS], word_start)
        return listed if listed.rate >= runs.rate else runs

    def _runs(self, masses: Floats) -> Query:
        first = 0 if masses[0] else 1
        rate, cuts = self._search.best_range(masses[first:], _RANGE_QUERIES)
        owners = np.searchsorted(cuts, np.arange(len(masses)) - first, side="right")
        return Query(rate, owners, {}, by_target(owners, masses), is_list=False)

    def _list(self, masses: Floats, words: list[Completion], word_start: bool) -> Query:
        size = self._targets - 1
        # In slot order, so that delete, if it is here, is item 0.
        slots = sorted(np.argsort(-masses, kind="stable")[: size + _SPARE_SYMBOLS].tolist())
        symbols = [self._slots[slot] for slot in slots]
        pool, listed = _lists(symbols, masses[slots], words, size, word_start)
        targets = self._seat(listed, deletes=(pool[0] == 0) & (slots[0] == 0))
        shares = np.empty((self._targets, pool.shape[1]))
        np.put_along_axis(shares, targets, listed, axis=0)
        shares[-1] = 1 - listed.sum(axis=0)
        rates = gain_rates(self._search.terms, shares)
        best = rates.argmax()
        owners, offered = np.full(len(masses), size), {}
        for item, target in zip(pool[:, best].tolist(), targets[:, best].tolist(), strict=True):
            if item < len(slots):
                owners[slots[item]] = target
            else:
                offered[words[item - len(slots)].rest] = target
        return Query(float(rates[best]), owners, offered, shares[:, best], is_list=True)

    def _seat(self, listed: Floats, deletes: Bools) -> Ints:
        """The target of each item: the likelier, the better the target.

        Delete is always on the first, as it is among runs, so that nobody has to hunt for it.
        """
        keys = listed.copy()
        keys[0, deletes] = 0
        ranks = keys.argsort(axis=0).argsort(axis=0)
        return np.where(deletes, self._delete_first[ranks], self._worst_first[ranks])


def _lists(
    symbols: list[str], masses: Floats, words: list[Completion], size: int, word_start: bool
) -> tuple[NDArray[np.uint8], Floats]:
    """Every clear list of `size` items, which number the symbols and then the words.

    Both results are (size, lists): the items, and the mass of each. A word takes its mass from its
    first letter if that is listed too, and A is never listed beside the word A.
    """
    weights = np.append(masses, [word.mass for word in words])
    taken = np.zeros((len(weights), len(weights)))
    for item, (mass, rest) in enumerate(words, len(symbols)):
        if rest[0] in symbols:
            taken[symbols.index(rest[0]), item] = np.inf if word_start and len(rest) == 1 else mass
    pool = combinations(len(weights), size)
    listed = weights[pool] - taken[pool[:, None], pool].sum(axis=1)
    usable = listed.min(axis=0) > 0
    return pool[:, usable], listed[:, usable]
