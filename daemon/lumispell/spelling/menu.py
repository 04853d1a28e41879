"""A fixed three-way tree (Cecotti 2010), which a printed card can show in place of a screen."""

from typing import NamedTuple

from lumispell.core.question import Option, Question
from lumispell.core.signals import Evidence
from lumispell.core.symbols import DELETE
from lumispell.language.alphabet import Alphabet
from lumispell.spelling.labels import (
    OUT_OF_USE,
    LabelTexts,
    back_option,
    run_option,
    written_symbols,
)
from lumispell.spelling.priors import even_prior

BRANCHES = 3
DELETE_TARGET = 3
BACK_TARGET = 4

_DEPTH = 3


class Branch(NamedTuple):
    """A choice in the tree, and those that follow it."""

    option: Option
    """Its label, and every symbol beneath it."""
    children: tuple["Branch", ...]
    """For targets 0, 1 and 2. A branch with none is a symbol, and writes it."""


def menu_tree(alphabet: Alphabet) -> tuple[Branch, ...]:
    """The first question's branches, for each of the five targets.

    The 27 places three choices deep hold A to Z and space, as published. Nothing lies above the
    first question, so there the `back` target leads to the other letters, punctuation and digits.
    """
    plain_first = sorted(alphabet.letters, key=lambda letter: not letter.isascii())
    main = "".join(plain_first[: BRANCHES**_DEPTH - 1]) + " "
    further = "".join(symbol for symbol in written_symbols(alphabet) if symbol not in main)
    return (*_split(main, alphabet), _branch(DELETE, alphabet), _branch(further, alphabet))


class MenuSpeller:
    """Writes a symbol in three choices down a fixed tree, after Cecotti."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._top = menu_tree(alphabet)
        self._back = back_option(alphabet)
        self._instruction = LabelTexts.of(alphabet.language).letter_instruction
        self.restart()

    def restart(self, text: str = "") -> None:
        self.text = text
        self._path: list[Branch] = []
        self._ask()

    def question(self) -> Question:
        return self._question

    def observe(self, evidence: Evidence) -> None:
        branches = self._path[-1].children if self._path else self._top
        answer = evidence.answer or 0
        if answer == DELETE_TARGET:
            self.restart(self.text[:-1])
        elif answer == BACK_TARGET and self._path:
            self._path.pop()
        elif answer < len(branches) and branches[answer].children:
            self._path.append(branches[answer])
        elif answer < len(branches):
            self.restart(self.text + branches[answer].option.continuations[0])
        self._ask()

    def _ask(self) -> None:
        options = [branch.option for branch in self._top]
        if self._path:
            below = [branch.option for branch in self._path[-1].children]
            options[:BRANCHES] = below + [OUT_OF_USE] * (BRANCHES - len(below))
            options[BACK_TARGET] = self._back
        self._question = Question(
            tuple(options), even_prior(options), instruction=self._instruction
        )


def _branch(symbols: str, alphabet: Alphabet) -> Branch:
    children = _split(symbols, alphabet) if len(symbols) > 1 else ()
    return Branch(run_option(symbols, alphabet), children)


def _split(symbols: str, alphabet: Alphabet) -> tuple[Branch, ...]:
    edges = [-(-len(symbols) * part // BRANCHES) for part in range(BRANCHES + 1)]
    parts = (symbols[edges[part] : edges[part + 1]] for part in range(BRANCHES))
    return tuple(_branch(part, alphabet) for part in parts if part)
