"""Finds the lines of a large text that read most like a small one (Moore and Lewis 2010)."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from lumispell.core.symbols import END

# A count added to every term, so that a rare one cannot decide a line. A judgement.
_SMOOTHING = 0.3


def most_alike_first(lines: Sequence[str], examples: Sequence[str]) -> list[str]:
    """By the mean log ratio of how often `examples` and `lines` use a line's words and pairs."""
    in_examples = Counter(term for line in examples for term in _terms(line))
    in_lines = Counter(term for line in lines for term in _terms(line))
    scale = in_examples.total() / in_lines.total()
    log_ratio = {
        term: math.log((in_examples[term] + _SMOOTHING) / (scale * count + _SMOOTHING))
        for term, count in in_lines.items()
    }

    def likeness(line: str) -> float:
        terms = _terms(line)
        return sum(map(log_ratio.__getitem__, terms)) / len(terms)

    return sorted(lines, key=likeness, reverse=True)


def _terms(line: str) -> list[str]:
    words = line.split()
    return words + [f"{first} {second}" for first, second in pairwise([END, *words, END])]
