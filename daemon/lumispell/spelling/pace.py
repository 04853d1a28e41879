"""How long the lights stay dark for reading, learnt from the person's answers.

Nobody can say how fast they read, so a Bayes filter follows it. If the lights come on too soon, an
answer is either late or falls on the label that was being read; `reading_model` says how likely
each is. The method is this project's own, and docs/pace.md describes it.
"""

from collections import deque
from collections.abc import Sequence
from typing import Protocol, runtime_checkable

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.question import target_for
from lumispell.spelling import reading_model as model
from lumispell.spelling.reading_model import LABEL_SECONDS, MOST_LABELS, TRAVEL_SECONDS, Timing

_FEEDBACK_SECONDS = 0.25
"""For which a choice is shown before the next question: long enough to be noticed."""
LEAST_PAUSE_SECONDS = _FEEDBACK_SECONDS + TRAVEL_SECONDS
"""From an answer to the next lights, when no label has changed."""
_FEEDBACK_SHARE, _LONGEST_FEEDBACK_SECONDS = 0.3, 0.6
"""The part of a fixed pause that shows the choice. The rest is left for reading."""
_SLOW_START_SECONDS, _EASING = 1.0, 0.7
"""The least time for a label at first, and what is left of that after each answer.

It is gone within about two words, by when the answers have shown the person's own pace.
"""
_KNOWN_SPREAD = 0.2
"""Of a pace that was kept from another day. A judgement."""
_CHANGE = 0.001
"""The chance, with each answer, of a sudden change, as on tiring: about once an hour."""
_ANY_SPEED = model.bell(LABEL_SECONDS, 2 * model.NOVICE_SECONDS, model.NOVICE_SPREAD)
"""After such a change. It leans to the slow side, where being wrong costs words."""
_DOUBT = 0.1
"""An answer is asked for again above this chance that it was a glance.

That costs about that share of the time that mending a wrong answer does.
"""
_HINDSIGHT = 6
"""Answers, about a word's worth, after which the text is taken to show what one was meant to be."""
_STEP = 1.3
"""The factor of one request to go faster or slower: a change that can be felt."""


@runtime_checkable
class WeighsReading(Protocol):
    """A speller that counts the cost of reading when it chooses a question."""

    label_seconds: float


class Pace:
    """One person's pause for reading: a fixed one, or one that follows them and the question."""

    def __init__(
        self, answer_seconds: Sequence[float] = (2.0,), fixed: float | None = None
    ) -> None:
        """`answer_seconds` is the usual time of an answer, by position."""
        self.fixed = fixed
        self.least_label_seconds = 0.0
        """What the person has asked for. Learning never goes faster than this."""
        self._usual = float(np.mean(answer_seconds))
        self._novice = model.prior()
        self._unjudged: deque[tuple[Timing, str]] = deque()
        self._doubted: Timing | None = None
        self._slow_start = _SLOW_START_SECONDS
        self._belief = self._novice
        self.learnt_seconds = model.NOVICE_SECONDS
        """The person's time for a label, as far as their answers show."""

    @property
    def adjustable(self) -> bool:
        """False if the pause is fixed, so that `faster` and `slower` do nothing."""
        return self.fixed is None

    @property
    def is_known(self) -> bool:
        """Whether anything has been learnt or asked for, and so is worth keeping."""
        return self.adjustable and (
            self._belief is not self._novice or self.least_label_seconds > 0
        )

    @property
    def label_seconds(self) -> float:
        """What each new label is taken to cost. A fixed pause is the same whatever is asked."""
        return max(self.learnt_seconds, self.least_label_seconds) if self.adjustable else 0.0

    @property
    def feedback_seconds(self) -> float:
        """For how long a choice is shown, before the next question appears."""
        if self.fixed is None:
            return _FEEDBACK_SECONDS
        return min(_FEEDBACK_SHARE * self.fixed, _LONGEST_FEEDBACK_SECONDS)

    def pause(self, labels: int) -> float:
        """The dark seconds from the appearing of a question that has so many new labels."""
        if self.fixed is not None:
            return self.fixed - self.feedback_seconds
        labels = min(labels, MOST_LABELS)
        best = model.best_allowance(self._belief, labels, self._usual)
        return TRAVEL_SECONDS + labels * max(best, self.least_label_seconds, self._slow_start)

    def inform(self, speller: object) -> None:
        """Tell a speller what reading costs, if it weighs that."""
        if isinstance(speller, WeighsReading):
            speller.label_seconds = self.label_seconds

    def accepts(self, timing: Timing, shown: str | None = None, cue: int | None = None) -> bool:
        """Learn from an answer, and say whether it stands.

        If it may well have been a glance at a label, listen again with the lights still on. Give
        the text that is `shown` while spelling, or the `cue` if the right answer is known.
        """
        doubted, self._doubted = self._doubted, None
        if not self.adjustable or len(timing.new) > MOST_LABELS:
            return True
        repeated = False
        if doubted and doubted.question is timing.question:
            repeated = doubted.choice == timing.choice
            if not repeated:
                self._judge(doubted, timing.choice)
        if self._observe(timing, repeated) > _DOUBT:
            self._doubted = timing
            return False
        self._slow_start *= _EASING
        if cue is not None:
            self._judge(timing, cue)
        elif shown is not None:
            self._look_back(timing, shown)
        return True

    def start_from(self, label_seconds: float) -> None:
        """Take up a pace that was measured before."""
        speeds = model.bell(LABEL_SECONDS, label_seconds, _KNOWN_SPREAD)
        self._slow_start = _STEP * label_seconds
        self._believe(np.multiply.outer(speeds, self._belief.sum(axis=0)))

    def slower(self) -> None:
        """At the person's wish, which holds until they ask for faster."""
        if self.adjustable:
            allowed = (self.pause(MOST_LABELS) - TRAVEL_SECONDS) / MOST_LABELS
            self.least_label_seconds = min(_STEP * max(allowed, 0.2), float(LABEL_SECONDS[-1]))

    def faster(self) -> None:
        """At the person's wish. Unlike `slower`, later answers can undo it."""
        if self.least_label_seconds > _STEP * self.learnt_seconds:
            self.least_label_seconds /= _STEP
        elif self.adjustable:
            self.least_label_seconds = self._slow_start = 0.0
            self._shift(1 / _STEP)

    def stumbled(self) -> None:
        """Answers were taken back as not meant, so what they seemed to show is in doubt too."""
        if self.adjustable:
            self._shift(_STEP)
            self._slow_start = max(_SLOW_START_SECONDS, self.learnt_seconds)
            self._unjudged.clear()

    def _shift(self, factor: float) -> None:
        self._believe(np.tensordot(model.shift(factor), self._belief, 1))

    def _observe(self, timing: Timing, repeated: bool) -> float:
        """Gives the chance that the answer was a glance."""
        belief = model.drifted(self._belief)
        other_speed = np.multiply.outer(_ANY_SPEED, belief.sum(axis=0))
        belief += _CHANGE * (other_speed + self._novice / 2)
        meant, glanced = (
            belief * each for each in model.likelihoods(timing, self._usual, repeated)
        )
        self._believe(meant + glanced)
        return float(glanced.sum() / (meant + glanced).sum())

    def _judge(self, timing: Timing, wanted: int) -> None:
        right = model.chance_of_right(timing, self._usual)
        self._believe(self._belief * (right if timing.choice == wanted else 1 - right))

    def _look_back(self, timing: Timing, shown: str) -> None:
        """Judges an earlier answer by the text that has come of it."""
        if not shown:
            # A new message says nothing of the last one.
            self._unjudged.clear()
        self._unjudged.append((timing, shown))
        if len(self._unjudged) > _HINDSIGHT:
            earlier, then = self._unjudged.popleft()
            wanted = target_for(earlier.question, then, shown)
            # Only the next word, once it is whole, tells which of the labels was meant.
            if wanted is not None and " " in shown[len(then) :]:
                self._judge(earlier, wanted)

    def _believe(self, weights: Floats) -> None:
        self._belief = weights / weights.sum()
        median = np.searchsorted(self._belief.sum(axis=(1, 2)).cumsum(), 0.5)
        self.learnt_seconds = round(float(LABEL_SECONDS[median]), 3)
