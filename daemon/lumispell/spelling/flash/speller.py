"""Flashes a small set of the likeliest symbols and words, and `#` for none of them.

Errors are allowed for twice. A set's cost includes the repair of a wrong choice. And the sets are
cut afresh after each answer, from the belief about the whole message, so a symbol that was passed
over by mistake comes round again and a doubtful letter brings delete into the next set.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.core.question import Arrangement, Meaning, Option, Question, SymbolGrid
from lumispell.core.signals import Evidence
from lumispell.core.symbols import END
from lumispell.language.predictor import Predictor
from lumispell.spelling.adaptive.belief import Belief
from lumispell.spelling.adaptive.completions import completions
from lumispell.spelling.adaptive.symbol_prior import WORD_ENDINGS, SymbolPrior
from lumispell.spelling.adaptive.tuning import TUNED
from lumispell.spelling.flash.matrix import COLUMNS, ROWS
from lumispell.spelling.flash.sets import best_sets
from lumispell.spelling.labels import LabelTexts, glyphs
from lumispell.spelling.priors import hedged_prior
from lumispell.spelling.symbol_pages import MORE, pages_of

MOST_FLASHING = 16

_MOST_WORDS = 4
"""On offer at once. A judgement: each one must be read."""
_LEAST_WORD_MASS = 0.05
"""The share of the belief at which a word is offered, as in the adaptive speller."""
_SLIP = 0.003
"""The chance that a given wrong option wins, however sure the decoder is."""
_RUNS_TO_REPAIR = 3
"""What a wrong choice costs: itself, a delete, and the right choice."""


@dataclass(frozen=True, eq=False)
class _Run:
    question: Question
    owners: Ints
    """The target for each of the belief's slots."""
    words: dict[str, int]
    """The target for each word, named by its missing letters."""


def run_costs(seconds: Callable[[int], float]) -> Floats:
    """By the number of things that flash: a run's seconds, with the expected time for repairs."""
    usual = seconds(COLUMNS)
    return np.array(
        [0.0]
        + [
            seconds(count) + (count - 1) * _SLIP * _RUNS_TO_REPAIR * usual
            for count in range(1, MOST_FLASHING + 1)
        ]
    )


class FlashSetSpeller:
    """Flashes the likeliest symbols first, in sets chosen as by Ma et al. 2012."""

    def __init__(self, predictor: Predictor, seconds: Callable[[int], float]) -> None:
        """`seconds` is the time for a run in which so many things flash, reading included."""
        self._prior = SymbolPrior(predictor, TUNED.end_share)
        self._instruction = LabelTexts.of(predictor.alphabet.language).flash_instruction
        self._costs = run_costs(seconds)
        page = pages_of(predictor.alphabet)[0]
        # The top row is kept for words, and for symbols that have no place of their own.
        self._homes = {symbol: divmod(COLUMNS + at, COLUMNS) for at, symbol in enumerate(page)}
        rows = (tuple(map(glyphs, page[at : at + COLUMNS])) for at in range(0, len(page), COLUMNS))
        self._board = SymbolGrid(((), *rows))
        self._belief = Belief(self._prior, TUNED)
        self._run: _Run | None = None

    @property
    def text(self) -> str:
        return self._belief.text

    @property
    def guessed(self) -> int:
        """How many characters at the end of the text are only a guess."""
        return self._belief.guessed

    def restart(self, text: str = "") -> None:
        if self.text == text + END:
            self._belief.reopen()
        else:
            self._belief = Belief(self._prior, TUNED, text)
        self._run = None

    def question(self) -> Question:
        return self._current().question

    def observe(self, evidence: Evidence) -> None:
        run = self._current()
        likelihoods = np.exp(evidence.targets - evidence.targets.max()) + _SLIP
        by_word = {rest: float(likelihoods[target]) for rest, target in run.words.items()}
        self._belief.update(likelihoods[run.owners], by_word)
        self._run = None

    def _current(self) -> _Run:
        if self._run is None:
            found = completions(self._belief, self._prior, _LEAST_WORD_MASS)
            # A beside A␣ would confuse.
            words = {word.rest: word.mass for word in found if len(word.rest) > 1}
            self._run = self._lay_out(self._first_set(dict([*words.items()][:_MOST_WORDS])), words)
        return self._run

    def _first_set(self, words: dict[str, float]) -> list[str]:
        """Symbols, and words by their missing letters."""
        masses = dict(zip(self._prior.slots, self._belief.masses.tolist(), strict=True))
        for rest, mass in words.items():
            masses[rest[0]] -= mass
        masses |= words
        ranked = sorted((item for item in masses if masses[item] > 0), key=lambda at: -masses[at])
        sizes, _ = best_sets(np.array([masses[item] for item in ranked]), self._costs)
        return ranked[: sizes[0]]

    def _lay_out(self, items: Sequence[str], word_masses: dict[str, float]) -> _Run:
        slot_of = self._prior.slot_of
        owners = np.full(len(slot_of), len(items))
        for target, item in enumerate(items):
            if len(item) == 1:
                owners[slot_of[item]] = target
        words = {item: target for target, item in enumerate(items) if len(item) > 1}
        masses = np.bincount(owners, self._belief.masses, len(items) + 1)
        for rest, target in words.items():
            masses[target] += word_masses[rest]
            masses[owners[slot_of[rest[0]]]] -= word_masses[rest]

        taken = {self._homes.get(item) for item in (*items, MORE)}
        spare = (cell for cell in product(range(ROWS + 1), range(COLUMNS)) if cell not in taken)
        options = [
            self._option(item, words, self._homes.get(item) or next(spare)) for item in items
        ]
        options.append(Option(MORE, Meaning.OTHER, cell=self._homes[MORE]))
        prior = hedged_prior(masses.clip(0))
        question = Question(
            tuple(options), prior, Arrangement.MATRIX, self._board, instruction=self._instruction
        )
        return _Run(question, owners, words)

    def _option(self, item: str, words: dict[str, int], cell: tuple[int, int]) -> Option:
        if item in words:
            endings = tuple(item + ending for ending in WORD_ENDINGS)
            return Option(glyphs(f"{self._belief.word}{item} "), Meaning.ITEM, endings, cell)
        # The dots say that this letter is for any word but the ones on offer.
        dots = "…" if any(rest[0] == item for rest in words) else ""
        return Option(glyphs(item) + dots, Meaning.ITEM, (item,), cell)
