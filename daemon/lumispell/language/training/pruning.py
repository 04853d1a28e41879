"""Chooses the sequences worth their three bytes, and rounds them to the stored weights."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.language.model_file import NEUTRAL_WEIGHT, WEIGHT_STEP, Bytes
from lumispell.language.training.ngrams import Grams, Indices, sum_by

# A probability that keeps logarithms finite.
_TINY = 1e-12


def prune(
    levels: Sequence[Grams], probabilities: Sequence[Floats], shares: Floats, most: int
) -> list[Bools]:
    """Which sequences to keep, at most `most` of them, by relative entropy (Stolcke 1998).

    A sequence is worth the divergence that its loss would cause, times how often its context
    occurs; `shares` weighs each row's occurrences. It is worth at least as much as any longer one
    that contains it, so what is kept stays a tree in which every context has its shorter one.
    """
    worths = [np.full(len(levels[0].symbol), np.inf)]
    for grams, own, shorter in zip(levels[1:], probabilities[1:], probabilities, strict=False):
        visits = sum_by(grams.context, shares @ grams.counts)[grams.context]
        worths.append(visits * _divergence(grams.context, own, shorter[grams.suffix]))
    for length in range(len(levels) - 1, 0, -1):
        np.maximum.at(worths[length - 1], levels[length].context, worths[length])
        np.maximum.at(worths[length - 1], levels[length].suffix, worths[length])
    every = np.concatenate(worths)
    if len(every) <= most:
        return [np.ones(len(worth), np.bool_) for worth in worths]
    threshold = np.partition(every, -most - 1)[-most - 1]
    return [worth > threshold for worth in worths]


def quantise(
    levels: Sequence[Grams], probabilities: Sequence[Floats], kept: Sequence[Bools]
) -> tuple[Bytes, Bytes, Bytes]:
    """The file's arrays of symbols, weights and numbers of children.

    The weight of symbol s in context c is log P(s | c) - log γ(c) P(s | shorter c), where γ scales
    the symbols that c does not list. Each weight also makes up for the rounding of the shorter.
    """
    symbols, weights, children = [np.zeros(1, np.uint8)], [np.zeros(1, np.uint8)], []
    shorter = np.full(1, 1 / len(levels[0].symbol))
    rounding, kept_contexts = np.zeros(1), np.ones(1, np.bool_)
    for grams, own, keep in zip(levels, probabilities, kept, strict=True):
        context, suffix = grams.context[keep], grams.suffix[keep]
        listed, below = own[keep], shorter[suffix]
        backoff = _unlisted(context, listed) / _unlisted(context, below)
        wanted = np.log(listed / (backoff * below)) - rounding[suffix]
        stored = np.clip(np.rint(wanted / WEIGHT_STEP) + NEUTRAL_WEIGHT, 0, 255)
        rounding = np.zeros(len(own))
        rounding[keep] = (stored - NEUTRAL_WEIGHT) * WEIGHT_STEP - wanted
        symbols.append(grams.symbol[keep])
        weights.append(stored.astype(np.uint8))
        children.append(np.bincount(context, minlength=len(shorter))[kept_contexts])
        shorter, kept_contexts = own, keep
    children.append(np.zeros(len(symbols[-1]), np.int64))
    return np.concatenate(symbols), np.concatenate(weights), np.concatenate(children).astype("u1")


def _unlisted(context: Indices, listed: Floats) -> Floats:
    """For each sequence, the probability that its context leaves to unlisted symbols."""
    return np.maximum(1 - sum_by(context, listed), _TINY)[context]


def _divergence(context: Indices, own: Floats, below: Floats) -> Floats:
    """The relative entropy of leaving one sequence, and no other, to the shorter context."""
    rest, rest_below = _unlisted(context, own), _unlisted(context, below)
    backoff_without = (rest + own) / (rest_below + below)
    divergence: Floats = own * np.log(own / (backoff_without * below))
    return divergence + rest * np.log(rest / (rest_below * backoff_without))
