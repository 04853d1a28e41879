"""Trains a model: count, fit the blend, prune and round."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.language.alphabet import Alphabet
from lumispell.language.model import PpmModel, model_from_bytes
from lumispell.language.model_file import ModelHeader, most_nodes, pack
from lumispell.language.training.blend_fit import fit, held_out_counts
from lumispell.language.training.blending import exclude_updates, fixed_blend, probabilities
from lumispell.language.training.line_selection import most_alike_first
from lumispell.language.training.ngrams import Grams, count_grams
from lumispell.language.training.pruning import prune, quantise

# Counts taken off each symbol when the fit starts: a usual value for Kneser-Ney.
_FIRST_DISCOUNT = 0.8
# The power of a count that a shorter context hears: between update exclusion (0) and none (1).
_PASSED_ON = 0.3
# The most of a small text that is held out, so that most of it is still counted.
_HELD_OUT_SHARE = 0.25
_MOST_HELD_OUT = 40_000
"""Characters."""
_ALIKE_SHARES = (0.3, 0.08)
"""The parts of the general text, nearest the examples, that each count as a text again."""


@dataclass(frozen=True)
class TrainingSettings:
    """The choices that shape a trained model and its size."""

    order: int = 14
    """The longest context, in symbols."""
    discount: float | None = None
    """A number gives plain PPM. None fits the discounts and weights to held-out lines."""
    concentration: float = 0.1
    uniform: float = 0.0
    """The share of every prediction that is spread evenly over the letters and space."""
    most_bytes: int = 6_000_000
    """A larger model is pruned to this size."""


@dataclass(frozen=True)
class _Division:
    """The lines in disjoint rows, the last held out, and the rows that make up each text."""

    rows: list[Sequence[str]]
    texts: list[list[int]]


def train(
    lines: Sequence[str],
    alphabet: Alphabet,
    settings: TrainingSettings = TrainingSettings(),
    examples: Sequence[str] = (),
    progress: Callable[[float], None] = lambda share: None,
) -> PpmModel:
    """A model of normalised `lines`, each a message, leaning towards messages like `examples`."""
    progress(0.0)
    division = _divide(lines, examples)
    levels = list(count_grams(division.rows, alphabet, settings.order))
    progress(0.3)
    blended = _blend(levels, division, settings)
    progress(0.8)
    header = ModelHeader(alphabet, settings.order, settings.uniform)
    kept = prune(
        levels, blended, _row_weights(levels, division), most_nodes(header, settings.most_bytes)
    )
    model = model_from_bytes(pack(header, *quantise(levels, blended, kept)))
    progress(1.0)
    return model


def _divide(lines: Sequence[str], examples: Sequence[str]) -> _Division:
    counted, held_out = _hold_out(examples or lines)
    if not examples:
        return _Division([counted, held_out], [[0, 1]])
    ranked = most_alike_first(lines, counted)
    cuts = [len(ranked), *(int(share * len(ranked)) for share in _ALIKE_SHARES), 0]
    tiers = len(cuts) - 1
    rows = [ranked[cuts[tier + 1] : cuts[tier]] for tier in range(tiers)]
    texts = [list(range(tier, tiers)) for tier in range(tiers)]
    return _Division([*rows, counted, held_out], [*texts, [tiers, tiers + 1]])


def _hold_out(lines: Sequence[str]) -> tuple[list[str], list[str]]:
    """The lines to count while fitting, and a seeded draw of others to fit to."""
    room = min(_MOST_HELD_OUT, _HELD_OUT_SHARE * sum(map(len, lines)))
    counted, held_out = [], []
    for index in np.random.default_rng(0).permutation(len(lines)):
        if len(lines[index]) <= room:
            held_out.append(lines[index])
            room -= len(lines[index])
        else:
            counted.append(lines[index])
    return counted, held_out


def _blend(
    levels: Sequence[Grams], division: _Division, settings: TrainingSettings
) -> list[Floats]:
    is_fitted = settings.discount is None
    power = _PASSED_ON if is_fitted else 0.0
    blend = fixed_blend(
        len(division.texts), settings.discount or _FIRST_DISCOUNT, settings.concentration
    )
    *others, last = division.texts
    texts = [exclude_updates(levels, rows, power) for rows in others]
    if is_fitted and division.rows[-1]:
        held_out_levels = held_out_counts(
            levels, [*texts, exclude_updates(levels, last[:-1], power)], last[-1]
        )
        blend = fit(held_out_levels, blend, len(levels[0].symbol))
    return probabilities(levels, [*texts, exclude_updates(levels, last, power)], blend)


def _row_weights(levels: Sequence[Grams], division: _Division) -> Floats:
    """How much an occurrence in each row says about use: every text has an equal say."""
    sizes, weights = levels[0].counts.sum(axis=1), np.zeros(len(division.rows))
    for rows in division.texts:
        weights[rows] += 1 / max(sizes[rows].sum(), 1)
    return weights
