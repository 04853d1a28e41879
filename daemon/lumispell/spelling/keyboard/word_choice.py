"""Chooses the words on offer by information gain rate (Akce et al. 2015), with reading counted."""

import math
from collections.abc import Collection, Mapping, Sequence

from lumispell.spelling.adaptive.completions import Completion

# A word spares the selections of its letters, so each is credited with about what a letter of text
# carries, in bits. Without this, a word whose ending is certain would seem to be worth nothing.
_BITS_A_LETTER = 1.5


def best_words(
    candidates: Sequence[Completion],
    masses: Mapping[str, float],
    known: Collection[str],
    slots: int,
    seconds: float,
    label_seconds: float,
) -> list[Completion]:
    """Adds the word that raises bits a second most, for as long as one does.

    `masses` are by next symbol, and a word takes its own from its first letter's. A selection takes
    `seconds`, and `label_seconds` more for each word to read, which the `known` rests are not.
    """
    left = dict(masses)
    bits = sum(map(_entropy, left.values()))
    chosen: list[Completion] = []

    def with_word(word: Completion) -> tuple[float, float]:
        letter = left[word.rest[0]]
        gain = _entropy(word.mass) + _entropy(letter - word.mass) - _entropy(letter)
        gain += word.mass * len(word.rest) * _BITS_A_LETTER
        return bits + gain, seconds + label_seconds * (word.rest not in known)

    waiting = list(candidates)
    while waiting and len(chosen) < slots:
        word = max(waiting, key=lambda word: with_word(word)[0] / with_word(word)[1])
        more_bits, more_seconds = with_word(word)
        if more_bits / more_seconds <= bits / seconds:
            break
        bits, seconds = more_bits, more_seconds
        left[word.rest[0]] -= word.mass
        chosen.append(word)
        waiting.remove(word)
    return chosen


def _entropy(mass: float) -> float:
    return -mass * math.log2(mass) if mass > 0 else 0.0
