"""The published speller (Akce, Norton and Bretl 2015): a belief about one symbol at a time."""

from collections import deque
from itertools import pairwise

import numpy as np

from lumispell.core.arrays import Ints
from lumispell.core.question import Question
from lumispell.core.signals import Evidence
from lumispell.core.symbols import DELETE
from lumispell.language.predictor import Predictor
from lumispell.spelling.labels import LabelTexts, key_row, other_option, run_option, written_symbols
from lumispell.spelling.priors import by_target, hedged_prior
from lumispell.spelling.search import QuerySearch
from lumispell.spelling.user_model import UserModel

DELETE_PRIOR = 0.05
"""The probability of delete, as published."""
EMPTY_CELL = 0.01
"""The probability of a slip that calibration never saw, as published."""
# The paper gives neither lead. With a small first one, a rare letter's likely neighbour is typed,
# deleted and typed again for ever.
LEAD_ON_TARGET = 1000
LEAD_ELSEWHERE = 10

_LEAST_MASS = 1e-12
"""A probability that keeps every symbol possible after any number of answers."""
_REMEMBERED_DELETIONS = 8
"""Enough to notice a loop that spans a few symbols."""


class ClassicSpeller:
    """Writes one symbol at a time by range and character queries, as Akce et al. do."""

    def __init__(self, predictor: Predictor, user: UserModel) -> None:
        self._predictor = predictor
        self._user = user.hedged(EMPTY_CELL)
        self._search = QuerySearch(self._user)
        written = written_symbols(predictor.alphabet)
        self._symbols = DELETE + written
        self._row = key_row(self._symbols, predictor.alphabet)
        self._instruction = LabelTexts.of(predictor.alphabet.language).letter_instruction
        self._in_model = [predictor.alphabet.symbols.index(symbol) for symbol in written]
        self.restart()

    def restart(self, text: str = "") -> None:
        self._deleted_to: deque[str] = deque(maxlen=_REMEMBERED_DELETIONS)
        self._deleted_from: deque[str] = deque(maxlen=_REMEMBERED_DELETIONS)
        self._begin_symbol(text)

    def _begin_symbol(self, text: str) -> None:
        self.text = text
        shares = self._predictor.predict(text)[self._in_model]
        # Not in the paper: a symbol over 1,000 times rarer than its neighbour could never be
        # written, so a place that has been deleted back to twice gets an even prior. So does one
        # that has been deleted from twice, if delete itself may have been that neighbour.
        delete_hides_one = shares.min() * LEAD_ON_TARGET < DELETE_PRIOR * shares.sum()
        if self._deleted_to.count(text) > 1 or (
            delete_hides_one and self._deleted_from.count(text) > 1
        ):
            shares = np.ones(len(shares))
        self._masses = np.append(DELETE_PRIOR, shares * (1 - DELETE_PRIOR) / shares.sum())
        self._asked: tuple[Ints, Question] | None = None

    def question(self) -> Question:
        return self._current()[1]

    def observe(self, evidence: Evidence) -> None:
        owners, _ = self._current()
        masses = self._masses * self._user.confusion[owners, evidence.answer]
        self._masses = np.maximum(masses / masses.sum(), _LEAST_MASS)
        self._asked = None
        best = int(masses.argmax())
        needed = masses * np.where(owners == evidence.answer, LEAD_ON_TARGET, LEAD_ELSEWHERE)
        needed[best] = 0
        if masses[best] < needed.max():
            return
        if self._symbols[best] == DELETE:
            self._deleted_from.append(self.text)
            self._deleted_to.append(self.text[:-1])
            self._begin_symbol(self.text[:-1])
        else:
            self._begin_symbol(self.text + self._symbols[best])

    def _current(self) -> tuple[Ints, Question]:
        if self._asked is None:
            self._asked = self._ask()
        return self._asked

    def _ask(self) -> tuple[Ints, Question]:
        """The target of each symbol, and the question that shows it."""
        symbols, alphabet = self._symbols, self._predictor.alphabet
        runs, picks = self._search.best_range(self._masses), self._search.best_picks(self._masses)
        if runs.rate > picks.rate:
            owners = np.searchsorted(runs.places, np.arange(len(symbols)), side="right")
            edges = pairwise([0, *runs.places, len(symbols)])
            options = [run_option(symbols[start:stop], alphabet) for start, stop in edges]
        else:
            owners = np.full(len(symbols), len(picks.places))
            owners[picks.places] = range(len(picks.places))
            options = [run_option(symbols[place], alphabet) for place in picks.places]
            options.append(other_option(alphabet))
        prior = hedged_prior(by_target(owners, self._masses))
        return owners, Question(tuple(options), prior, row=self._row, instruction=self._instruction)
