"""Gives the codes that are easiest to tell apart to the targets that most need it."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.decoding.code.code_likelihood import HOP, Templates, response_table
from lumispell.decoding.code.latency import REACH
from lumispell.decoding.code.response_model import STEPS, EdgeDetector, ResponseModel
from lumispell.decoding.code.sequences import FRAME_RATE, bits_of

# Gold codes are equally far apart over their whole length, but most answers come before this.
_COMPARED_SECONDS = 1.0
# Codes are compared as if the evidence had grown to this many nats, about where an answer comes.
_NATS_AT_AN_ANSWER = 8.0
# How many times more it matters to tell two keys apart when the eye takes in both. A judgement.
_NEIGHBOURS = 4.0


def overlaps(model: ResponseModel, codes: Sequence[str]) -> Floats:
    """(codes, codes): the Bhattacharyya bound on taking one for another, for this person."""
    frames = range(round(_COMPARED_SECONDS * FRAME_RATE))
    times = np.array(frames) / FRAME_RATE
    events = EdgeDetector(len(codes)).events(bits_of(codes, frames), times)
    templates, products = (
        Templates(response_table(model), len(codes)),
        np.zeros((len(codes), len(codes))),
    )
    for first in range(0, round(_COMPARED_SECONDS * model.rate), HOP):
        places = times * model.rate - first
        if (due := (places >= 0) & (places < HOP)).any():
            templates.add(events[:, due], places[due])
        hop = templates.take()[:, REACH : REACH + HOP * STEPS].reshape(len(codes), -1)
        products += hop @ hop.T
    distances = np.diag(products)[:, None] + np.diag(products) - 2 * products
    return np.asarray(np.exp(-_NATS_AT_AN_ANSWER / 4 * distances / max(distances.mean(), 1e-12)))


def assign(overlap: Floats, prior: Floats, neighbours: Floats) -> list[int | None]:
    """A code for each target with a prior, likeliest first, that adds least to the risk of error.

    The risk is the union bound Σ √(pᵢ pⱼ) overlap, and `neighbours` is 1 for targets side by side.
    """
    weights = np.sqrt(np.outer(prior, prior)) * (1 + _NEIGHBOURS * neighbours)
    # The first target takes the code that is furthest from all the rest.
    risks = np.tile(1e-9 * overlap.sum(axis=0), (len(prior), 1))
    chosen: list[int | None] = [None] * len(prior)
    for target in np.argsort(-prior, kind="stable")[: np.count_nonzero(prior)].tolist():
        code = chosen[target] = int(risks[target].argmin())
        risks += np.outer(weights[target], overlap[code])
        risks[:, code] = np.inf
    return chosen
