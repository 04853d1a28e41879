"""Chooses what each target stands for: a run of the row's symbols, or a word."""

from collections.abc import Sequence
from itertools import combinations as subsets
from typing import NamedTuple

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.spelling.adaptive.completions import Completion
from lumispell.spelling.igr import gain_rates, user_terms
from lumispell.spelling.search import MOST_QUERIES, combinations, useful_cuts, widest_pool
from lumispell.spelling.user_model import UserModel

_RANGE_QUERIES = 500
"""For each set of words. With five targets that tries the 12 likeliest cuts, and stays quick."""
_SPARE_WORDS = 1
"""How many more of the likeliest words are tried than a question takes."""
_LIKELY_END = 0.15
"""From this share of the belief, the end of the message is parted from the symbols before it."""


class Query(NamedTuple):
    """What each target stands for in one question, and that question's IGR."""

    rate: float
    owners: Ints
    """The target of each slot."""
    words: dict[str, int]
    """The target of each word, by its missing letters."""
    masses: Floats
    """By target."""
    is_list: bool = False
    """Whether the last target stands for whatever is not listed, which it never does here."""


class QueryChooser:
    """Finds the range query with the highest IGR (Akce, Norton and Bretl 2015), with words added.

    Every question has one form. The runs go to the targets in order, so the first always has
    delete and the last the end of the row. Words take the targets just before the last, the
    likeliest nearest to it.
    """

    def __init__(self, user: UserModel, slots: str, overlooked: float = 0.0) -> None:
        """`overlooked` is the chance that someone whose word is on offer picks its letter."""
        self.label_seconds = 0.0
        """What it costs to read each label that differs from the previous question's."""
        self._terms = user_terms(user)
        self._targets = user.targets
        self._slots = slots
        self._noticed = 1 - overlooked

    def best(
        self,
        masses: Floats,
        words: list[Completion],
        word_start: bool,
        previous: Query | None = None,
        spare_last: bool = False,
    ) -> Query:
        """`words` are likeliest first. With `spare_last`, the last target is given nothing."""
        usable = self._targets - spare_last
        most_words = max(0, min(self._targets // 2, usable - 2))
        known = self._runs_of(previous)
        queries = (
            self._best_with(masses, offered, word_start, known, usable)
            for count in range(most_words + 1)
            for offered in subsets(words[: count + _SPARE_WORDS], count)
        )
        return max(queries, key=lambda query: query.rate)

    def _best_with(
        self,
        masses: Floats,
        words: Sequence[Completion],
        word_start: bool,
        known: Ints,
        usable: int,
    ) -> Query:
        homes = {word.rest: self._targets - 2 - rank for rank, word in enumerate(words)}
        takers = [target for target in range(usable) if target not in homes.values()]
        left = masses.copy()
        for mass, rest in words:
            left[self._slots.index(rest[0])] -= self._noticed * mass
        edges = self._edges(left, len(takers), known)
        shares = np.zeros((self._targets, edges.shape[1]))
        below = np.append(0, left.cumsum())[edges]
        shares[takers] = below[1:] - below[:-1]
        for mass, rest in words:
            shares[homes[rest]] = self._noticed * mass
        rates = gain_rates(self._terms, shares)
        if self.label_seconds:
            kept = (edges[:-1] == known[takers, :1]) & (edges[1:] == known[takers, 1:])
            seconds = self._terms[-1] @ shares
            rates *= seconds / (seconds + self.label_seconds * (self._targets - kept.sum(axis=0)))
        for rest in homes:
            if word_start and len(rest) == 1:
                # The letter A alone beside the word "a" would be a riddle.
                slot = self._slots.index(rest)
                rates[((edges[:-1] == slot) & (edges[1:] == slot + 1)).any(axis=0)] = -np.inf
        if masses[-1] >= _LIKELY_END:
            rates[edges[-2] != len(masses) - 1] = -np.inf
        best = rates.argmax()
        owners = np.repeat(takers, np.diff(edges[:, best]))
        return Query(float(rates[best]), owners, homes, shares[:, best])

    def _edges(self, masses: Floats, runs: int, known: Ints) -> Ints:
        """(runs + 1, queries): the slot at which each run starts, and then the end of the row."""
        if runs == 1:
            return np.array([[0], [len(masses)]])
        # With no text there is nothing to delete, so no run may be left with delete alone.
        first = 0 if masses[0] else 1
        cuts = first + useful_cuts(masses[first:], widest_pool(runs - 1, _RANGE_QUERIES))
        if self.label_seconds or masses[-1] >= _LIKELY_END:
            cuts = np.union1d(cuts, [*known[known[:, 0] > first, 0], len(masses) - 1])
            cuts = cuts[-widest_pool(runs - 1, MOST_QUERIES) :]
        pool = combinations(len(cuts), runs - 1)
        edges = np.zeros((runs + 1, pool.shape[1]), dtype=np.int64)
        edges[1:-1], edges[-1] = cuts[pool], len(masses)
        return edges

    def _runs_of(self, query: Query | None) -> Ints:
        """(targets, 2): the slots at which each target's run started and stopped, or zeros."""
        runs = np.zeros((self._targets, 2), dtype=np.int64)
        if query and self.label_seconds:
            edges = query.owners.searchsorted(np.arange(self._targets + 1))
            runs[:, 0], runs[:, 1] = edges[:-1], edges[1:]
            runs[runs[:, 0] == runs[:, 1]] = 0
        return runs
