"""When the evidence is enough to answer."""

import math
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.decoding.metrics import NO_ANSWER

_LAPSE = 0.02
"""The share of looks that go to a target that is not meant; a judgement."""
_SLACK_SECONDS = 0.05
"""Hops are whole samples, so they end only near the round times."""


@dataclass(frozen=True, slots=True)
class StoppingRule:
    """Says when to answer, by thresholds on log-likelihood ratios against "none of them".

    It is a sequential probability ratio test, in a form for several targets that is this project's
    own.
    """

    presence: float
    """How far the leader, weighted by its share of the prior, must be ahead of "none"."""
    lead: float
    """How far it must be ahead of the other lit targets together."""
    earliest: float
    """Seconds."""

    def with_margin(self, margin: "StoppingRule") -> "StoppingRule":
        return StoppingRule(
            self.presence + margin.presence,
            self.lead + margin.lead,
            self.earliest + margin.earliest,
        )

    def answer(self, ratios: Floats, prior: Floats, seconds: float) -> int | None:
        """The leader on evidence alone, once it is clear. A high prior only makes that sooner."""
        if seconds < self.earliest - _SLACK_SECONDS:
            return None
        lit = [target for target, share in enumerate(prior.tolist()) if share > 0]
        if not lit:
            return None
        values = ratios.tolist()
        best = max(lit, key=values.__getitem__)
        share = max(1 / len(lit), prior[best] / prior.sum())
        if values[best] + math.log(share) < self.presence:
            return None
        rivals = [target for target in lit if target != best]
        odds = np.exp(ratios[rivals] - ratios[best])
        doubt = min(odds.sum(), odds @ prior[rivals] / prior[best])
        return best if doubt <= math.exp(-self.lead) else None

    def choices(self, scores: Floats, seconds: Floats) -> Ints:
        """`answer` with a flat prior, for many (..., targets) ratios at once."""
        top = scores.max(axis=-1)
        doubt = np.exp(scores - top[..., None]).sum(axis=-1) - 1
        present = top - math.log(scores.shape[-1]) >= self.presence
        clear = present & (doubt <= math.exp(-self.lead))
        return np.where(
            clear & (seconds >= self.earliest - _SLACK_SECONDS), scores.argmax(axis=-1), NO_ANSWER
        )


def with_lapses(ratios: Floats) -> Floats:
    """L'ₖ = (1 - ε) Lₖ + ε mean(L), in logs: people sometimes look at a target they do not mean."""
    top = ratios.max()
    likelihoods = np.exp(ratios - top)
    return np.asarray(top + np.log((1 - _LAPSE) * likelihoods + _LAPSE * likelihoods.mean()))
