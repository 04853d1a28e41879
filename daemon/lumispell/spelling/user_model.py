"""How reliably and how fast one person answers with each target."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.question import Question, target_for
from lumispell.core.signals import Evidence

REMEMBERED_ANSWERS = 60
"""For each target, what the model so far weighs against the answers of a new message."""

_LEAST_LEAD = 2.0
"""How many times an answer favours its own target, at the least. A judgement."""
_LONGEST_SLIP = 3
"""Answers running. So many slips in a row are less likely than a change of mind."""
_SECONDS_RANGE = (0.1, 60.0)
"""Outside it, a time tells of a fault or a break and not of the person."""


@dataclass(frozen=True, slots=True)
class AnsweredQuestion:
    """A question, the text that was on show with it, and what came back."""

    question: Question
    shown: str
    evidence: Evidence


@dataclass(frozen=True, slots=True, eq=False)
class UserModel:
    """One person's errors and times for each target, as in Akce, Norton and Bretl 2015."""

    confusion: Floats
    """P(observed | intended), (targets, targets)."""
    seconds: Floats
    """The mean time to answer, by intended and observed target."""

    @property
    def targets(self) -> int:
        return len(self.confusion)

    def reordered(self, order: Sequence[int]) -> "UserModel":
        """The model in which target `order[k]` has become target k."""
        cells = np.ix_(order, order)
        return UserModel(self.confusion[cells], self.seconds[cells])

    def hedged(self, least: float) -> "UserModel":
        """The model to reason with: every slip is possible, and every answer means something.

        Each cell gets at least `least` before its row is normalised. After a calibration at
        chance, an answer would otherwise never count in favour of its own target.
        """
        shares = np.maximum(self.confusion, least)
        own = np.diag(shares).copy()
        np.fill_diagonal(shares, 0)
        np.fill_diagonal(shares, np.maximum(own, _LEAST_LEAD * shares.max(axis=0)))
        return UserModel(shares / shares.sum(axis=1, keepdims=True), self.seconds)

    def likelihoods(self, evidence: Evidence) -> Floats:
        """L(x) = sum over y of P(y | x) s(y), with s the softmax of the decoder's evidence.

        A decoder can say at most where the person looked. However sure it is, it counts for no
        more than a plain answer from this person.
        """
        scores = evidence.targets
        if np.isfinite(best := scores.max()):
            shares: Floats = np.exp(scores - best)
            return self.confusion @ shares
        return self.confusion[:, evidence.answer or 0]

    def following(self, exchanges: Iterable[AnsweredQuestion], message: str) -> "UserModel":
        """The model after a confirmed `message`, which tells what each answer was meant to be.

        Each row is a running mean that forgets, so nothing but the two matrices is kept.
        """
        counts, seconds = np.zeros_like(self.confusion), np.zeros_like(self.seconds)
        for exchange in _after_last_change_of_mind(list(exchanges), message):
            intended = target_for(exchange.question, exchange.shown, message)
            observed, took = exchange.evidence.answer, exchange.evidence.seconds
            if intended is not None and observed is not None and np.isfinite(took):
                counts[intended, observed] += 1
                seconds[intended, observed] += np.clip(took, *_SECONDS_RANGE)
        earlier = REMEMBERED_ANSWERS * self.confusion
        # A slip that was never seen has a guess for its time, which weighs as one answer.
        weights = np.maximum(earlier, 1)
        return UserModel(
            (earlier + counts) / (earlier + counts).sum(axis=1, keepdims=True),
            (weights * self.seconds + seconds) / (weights + counts),
        )


def _after_last_change_of_mind(
    exchanges: list[AnsweredQuestion], message: str
) -> list[AnsweredQuestion]:
    """Drops the answers that were given for another message, which would all look like slips.

    Several answers running that carry on with a wrong text show that it was meant, and so is
    every later one that carries on with it.
    """
    start, astray, was_meant = 0, 0, False
    for index, exchange in enumerate(exchanges):
        wanted = target_for(exchange.question, exchange.shown, message)
        is_wrong = not message.startswith(exchange.shown)
        carried_on = is_wrong and exchange.evidence.answer != wanted
        astray = astray + 1 if carried_on else 0
        was_meant = is_wrong and (was_meant or astray >= _LONGEST_SLIP)
        if was_meant and carried_on:
            start = index + 1
    return exchanges[start:]


def plain_answer(target: int, targets: int, seconds: float = 0.0) -> Evidence:
    scores = np.full(targets, -np.inf)
    scores[target] = 0
    return Evidence(scores, -np.inf, target, seconds)
