"""Turns counts into probabilities: PPM with blending and update exclusion, over several texts.

With n the count of symbol s in context c in one text, N that context's total and T its number of
distinct symbols, and sums over the texts,

    P(s | c) = (Σ w max(n - d, 0) + (α + Σ w d T) P(s | shorter c)) / (α + Σ w N).

One text with w = 1 and a fixed discount d gives interpolated Kneser-Ney with concentration α.
Here logit d and log w are linear in a few traits of the context, with slopes for each text.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lumispell.core.arrays import Floats
from lumispell.language.training.ngrams import Grams, Indices, sum_by

Counts = NDArray[np.float32]

KNOTS = (0, 3, 6, 9, 14)
"""The context lengths that have slopes of their own; others are interpolated."""
# How many numbers describe a context to the discounts and weights.
TRAITS = 5


@dataclass(frozen=True)
class Blend:
    """The fitted slopes and concentration with which counts become probabilities."""

    slopes: Floats
    """(texts, knots, 2, traits): of logit d, then of log w."""
    concentration: float


def fixed_blend(texts: int, discount: float, concentration: float) -> Blend:
    slopes = np.zeros((texts, len(KNOTS), 2, TRAITS))
    slopes[:, :, 0, 0] = np.log(discount / (1 - discount))
    return Blend(slopes, concentration)


def exclude_updates(levels: Sequence[Grams], rows: Sequence[int], power: float) -> list[Counts]:
    """The counts of the text made of `rows`, of which n in one context pass on n ** `power`.

    At power 0 a shorter context hears of a symbol once from each longer one, as in classic PPM.
    """
    counts: list[Counts] = []
    withheld = np.zeros(len(levels[-1].symbol))
    for length in range(len(levels) - 1, -1, -1):
        grams = levels[length]
        raw = grams.counts[list(rows)].sum(axis=0, dtype=np.int32)
        counts.append((raw - withheld).astype(np.float32))
        if length:
            passed_on = np.where(raw > 0, counts[-1] ** np.float32(power), 0)
            withheld = sum_by(grams.suffix, raw - passed_on, len(levels[length - 1].symbol))
    return counts[::-1]


def totals_and_kinds(context: Indices, counts: Counts) -> tuple[Floats, Floats]:
    """N and T of every context."""
    return sum_by(context, counts), sum_by(context, counts > 0)


def traits(total: Floats, kinds: Floats, word_edges: NDArray[np.uint8]) -> Floats:
    """(TRAITS, contexts): 1, log √N, log √T, and whether it starts and ends between words."""
    logs = np.log(np.maximum([total, kinds], 1))
    return np.vstack([np.ones(len(total)), logs / 2, word_edges >> 1, word_edges & 1])


def knot_shares(length: int) -> Floats:
    return np.array([np.interp(length, KNOTS, row) for row in np.eye(len(KNOTS))])


def discount_and_weight(slopes: Floats, length: int, of_contexts: Floats) -> tuple[Floats, Floats]:
    """d and w from one text's slopes and the traits of contexts of this length."""
    logit, log_weight = np.clip(np.tensordot(knot_shares(length), slopes, 1) @ of_contexts, -20, 20)
    return 1 / (1 + np.exp(-logit)), np.exp(log_weight)


def probabilities(
    levels: Sequence[Grams], texts: Sequence[Sequence[Counts]], blend: Blend
) -> list[Floats]:
    """P(last symbol | context) of every sequence, by length."""
    found = [np.full(1, 1 / len(levels[0].symbol))]
    for length, grams in enumerate(levels):
        own = np.zeros(len(grams.symbol))
        escape = np.full(len(grams.word_edges), blend.concentration)
        whole = escape.copy()
        for text, slopes in zip(texts, blend.slopes, strict=True):
            seen = np.flatnonzero(text[length])
            counts = text[length][seen]
            is_first = np.diff(grams.context[seen], prepend=-1) > 0
            contexts, place = grams.context[seen[is_first]], np.cumsum(is_first, dtype=np.int32) - 1
            total, kinds = totals_and_kinds(place, counts)
            of_contexts = traits(total, kinds, grams.word_edges[contexts])
            discount, weight = discount_and_weight(slopes, length, of_contexts)
            own[seen] += weight[place] * (counts - discount[place])
            escape[contexts] += weight * discount * kinds
            whole[contexts] += weight * total
        own += escape[grams.context] * found[-1][grams.suffix]
        found.append(own / whole[grams.context])
    return found[1:]
