"""Digits and punctuation: the share that they get, and what a message looks like without them.

Models learn from letters and spaces alone, so these shares are set by rule.
"""

import re
from enum import IntEnum, auto

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.symbols import END
from lumispell.language.alphabet import DIGITS, Alphabet

_STOPS = ".?!"
_SENTENCE_BREAK = re.compile(rf".*(?:[{_STOPS}{END}] *)", re.DOTALL)
_NUMBER = re.compile(r".*\d(?:[.,]?\d)*[.,]? *", re.DOTALL)
_PAUSE = re.compile(r"[, ]+")
_FLOOR = 2e-4
"""Spread over all symbols, so that none costs more than about 18 bits."""


class LastSymbol(IntEnum):
    """What the message ends in."""

    LETTER = auto()
    SPACE = auto()
    DIGIT = auto()
    DIGIT_AND_MARK = auto()
    COMMA = auto()
    STOP = auto()


# Shares taken from the model's whole prediction, each spread evenly over its symbols.
_SHARES = {
    LastSymbol.LETTER: {"'": 0.001},
    LastSymbol.SPACE: {DIGITS: 0.004},
    LastSymbol.DIGIT: {DIGITS: 0.42, " ": 0.36, END: 0.1, ".,": 0.05, "?!": 0.01},
    LastSymbol.DIGIT_AND_MARK: {DIGITS: 0.45, " ": 0.35, END: 0.15},
    LastSymbol.COMMA: {" ": 0.93, END: 0.01},
    LastSymbol.STOP: {" ": 0.35, END: 0.55, _STOPS: 0.06},
}
# Shares taken from one symbol alone: a mark is likely only where a word or a message may end.
_MARKS_BEFORE = {" ": {",": 0.004, _STOPS: 0.002}, END: {".?": 0.08, "!": 0.01}}


def ending(message: str) -> LastSymbol:
    last = message[-1:]
    if last in ("", " ", END):
        return LastSymbol.SPACE
    if last in DIGITS:
        return LastSymbol.DIGIT
    if last in ".," and message[-2:-1].isdigit():
        return LastSymbol.DIGIT_AND_MARK
    if last in _STOPS:
        return LastSymbol.STOP
    return LastSymbol.COMMA if last == "," else LastSymbol.LETTER


def plain_context(text: str) -> str:
    """`text` as training would have seen it.

    A sentence starts afresh, as a message does; after a number all that is known is that a word
    starts; a comma is a space; an apostrophe is nothing.
    """
    if text.removeprefix(END).replace(" ", "").isalpha() and "  " not in text:
        return text
    text = _NUMBER.sub(" ", text.replace("'", ""), count=1)
    return _PAUSE.sub(" ", _SENTENCE_BREAK.sub(END, text, count=1))


def spread(alphabet: Alphabet, after: LastSymbol, uniform: float) -> Floats:
    """The matrix (learnt, symbols), rows summing to 1, that widens a prediction to all symbols."""
    symbols, learnt = alphabet.symbols, alphabet.learnt

    def shared(rows: Floats, shares: dict[str, float]) -> Floats:
        rows = rows * (1 - sum(shares.values()))
        for group, share in shares.items():
            rows[..., [symbols.index(symbol) for symbol in group]] += share / len(group)
        return rows

    matrix = np.eye(len(symbols))[[symbols.index(symbol) for symbol in learnt]]
    if after is LastSymbol.LETTER:
        for symbol, marks in _MARKS_BEFORE.items():
            matrix[learnt.index(symbol)] = shared(matrix[learnt.index(symbol)], marks)
    for shares in ({alphabet.letters + " ": uniform}, _SHARES[after], {symbols: _FLOOR}):
        matrix = shared(matrix, shares)
    return matrix
