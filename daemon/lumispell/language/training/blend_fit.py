"""Fits the discounts and weights of a blend to lines that were held out of the counts."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from lumispell.core.arrays import Floats
from lumispell.language.training.blending import (
    Blend,
    Counts,
    discount_and_weight,
    knot_shares,
    totals_and_kinds,
    traits,
)
from lumispell.language.training.ngrams import Grams

# Iterations of L-BFGS. It bounds the time that training takes.
_STEPS = 60
_STIFFNESS = 2.0
"""Nats that it costs to move a slope by one, so that a few lines cannot move any far."""


@dataclass(frozen=True)
class HeldOutCounts:
    """What each text knows of the held-out symbols in contexts of one length.

    Arrays are (texts, symbols). Symbols with longer contexts come first, so those of one length
    are the first of those of the length below.
    """

    count: Floats
    total: Floats
    kinds: Floats
    traits: Floats
    """(texts, traits, symbols)."""


def held_out_counts(
    levels: Sequence[Grams], texts: Sequence[Sequence[Counts]], row: int
) -> list[HeldOutCounts]:
    """Follow each symbol of `row` from its longest context to the empty one. Shortest first."""
    found, at = [], np.zeros(0, np.int64)
    for length in range(len(levels) - 1, -1, -1):
        grams = levels[length]
        longest_here = grams.counts[row] - np.bincount(at, minlength=len(grams.symbol))
        at = np.concatenate([at, np.repeat(np.arange(len(grams.symbol)), longest_here)])
        context = grams.context[at]
        tallies = [totals_and_kinds(grams.context, text[length]) for text in texts]
        total = np.array([total[context] for total, _ in tallies])
        kinds = np.array([kinds[context] for _, kinds in tallies])
        edges = grams.word_edges[context]
        of_contexts = np.array([traits(*pair, edges) for pair in zip(total, kinds, strict=True)])
        count = np.array([text[length][at] for text in texts], np.float64)
        found.append(HeldOutCounts(count, total, kinds, of_contexts))
        at = grams.suffix[at].astype(np.int64)
    return found[::-1]


def fit(sightings: Sequence[HeldOutCounts], start: Blend, symbols: int) -> Blend:
    """The blend near `start` that makes the held-out lines likeliest."""

    def cost(flat: Floats) -> tuple[float, Floats]:
        slopes = flat.reshape(start.slopes.shape)
        nats, gradient = surprise(sightings, Blend(slopes, start.concentration), symbols)
        moved = slopes - start.slopes
        penalty = _STIFFNESS * float(np.sum(moved**2))
        return nats + penalty, (gradient + 2 * _STIFFNESS * moved).ravel()

    best = minimize(
        cost, start.slopes.ravel(), method="L-BFGS-B", jac=True, options={"maxiter": _STEPS}
    )
    return Blend(best.x.reshape(start.slopes.shape), start.concentration)


def surprise(
    sightings: Sequence[HeldOutCounts], blend: Blend, symbols: int
) -> tuple[float, Floats]:
    """-Σ log P over the held-out symbols, and its gradient in the slopes, by the chain rule."""
    probability = np.full(sightings[0].count.shape[1], 1 / symbols)
    steps = []
    for length, seen in enumerate(sightings):
        pairs = zip(blend.slopes, seen.traits, strict=True)
        discount, weight = np.stack([discount_and_weight(s, length, t) for s, t in pairs], axis=1)
        shorter = probability[: seen.count.shape[1]]
        whole = blend.concentration + np.sum(weight * seen.total, axis=0)
        escape = blend.concentration + np.sum(weight * discount * seen.kinds, axis=0)
        own = np.maximum(seen.count - discount, 0)
        longer = (np.sum(weight * own, axis=0) + escape * shorter) / whole
        by_discount = discount * (1 - discount) * (seen.kinds * shorter - (seen.count > 0))
        by_weight = own + discount * seen.kinds * shorter - seen.total * longer
        steps.append((np.stack([by_discount, by_weight]) * (weight / whole), escape / whole))
        shorter[:] = longer
    gradient, pull = np.zeros_like(blend.slopes), -1 / probability
    for length in range(len(sightings) - 1, -1, -1):
        direct, passed_down = steps[length]
        here = pull[: len(passed_down)]
        by_trait = (direct * here).swapaxes(0, 1) @ sightings[length].traits.swapaxes(1, 2)
        gradient += knot_shares(length)[:, None, None] * by_trait[:, None]
        here *= passed_down
    return float(-np.log(probability).sum()), gradient
