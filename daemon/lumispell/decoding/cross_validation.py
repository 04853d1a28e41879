"""Tries stopping rules and sets of targets on the evidence from calibration's trials."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.decoding.metrics import REST, Answers, first_answers
from lumispell.decoding.stopping import StoppingRule

_LEADS = (3.0, 4.0, 5.0, 6.0)
"""The leads tried, in nats: odds of about 20 to 400 against the other targets."""
_CLEAR_GAIN = 1.05
"""The factor in bit rate that counts as better than chance in a few dozen trials; a judgement."""
_MOST_EXTRA_PRESENCE = 3.0
"""Nats. One rest trial spent glancing at a light must not make the decoder deaf."""


class ChoiceRule(Protocol):
    """Turns scores into answers, as a decoder's stopping rule would."""

    def choices(self, scores: Floats, seconds: Floats) -> Ints:
        """The answer, or NO_ANSWER, for (..., targets) scores at these times with a flat prior."""


@dataclass(frozen=True, slots=True, eq=False)
class CrossValidation:
    """The scores of held-out trials, on which rules and sets of targets are tried."""

    scores: Floats
    """(trials, steps, targets), each from a fit that did not see that trial."""
    seconds: Floats
    """(trials, steps)."""
    intended: Ints
    rule: ChoiceRule

    def answers(self, targets: Sequence[int] | None = None) -> Answers:
        """As if only these targets had been lit and cued."""
        kept = list(range(self.scores.shape[2]) if targets is None else targets)
        trials = np.isin(self.intended, [*kept, REST])
        intended = [kept.index(cue) if cue != REST else REST for cue in self.intended[trials]]
        seconds = self.seconds[trials]
        choices = self.rule.choices(self.scores[trials][..., kept], seconds)
        return first_answers(np.array(intended), choices, seconds, len(kept))

    def best_targets(self, most: int) -> list[int]:
        """Drops the weakest target until `most` are left, and on while that is clearly faster."""
        kept = list(range(self.scores.shape[2]))
        best, best_rate = kept, -1.0
        while True:
            if len(kept) <= most and (rate := self._rate(kept)) > best_rate * _CLEAR_GAIN:
                best, best_rate = kept, rate
            if len(kept) <= 2:
                return best
            kept = max(([t for t in kept if t != out] for out in kept), key=self._rate)

    def _rate(self, targets: Sequence[int]) -> float:
        return self.answers(targets).bits_per_second()


def padded(traces: Sequence[Floats]) -> Floats:
    """Stacks (steps, ...) arrays, and makes up the shorter ones with their last step."""
    steps = np.arange(max(map(len, traces)))
    return np.array([trace[np.minimum(steps, len(trace) - 1)] for trace in traces])


def best_rule(usual: StoppingRule, ratios: Floats, seconds: Floats, intended: Ints) -> StoppingRule:
    """The rule that spells fastest for this person, of those that keep silent at rest.

    A few dozen trials cannot rank close rules, so the usual one stays unless it is clearly beaten.
    """
    at_rest = ratios[intended == REST].max(axis=2)[seconds[intended == REST] >= usual.earliest]
    loudest = float(at_rest.max(initial=-np.inf) - np.log(ratios.shape[2]))
    usual = replace(
        usual, presence=min(max(usual.presence, loudest), usual.presence + _MOST_EXTRA_PRESENCE)
    )

    def merit(rule: StoppingRule) -> float:
        rate = CrossValidation(ratios, seconds, intended, rule).answers().bits_per_second()
        return rate * _CLEAR_GAIN if rule == usual else rate

    return max([usual, *(replace(usual, lead=lead) for lead in _LEADS)], key=merit)
