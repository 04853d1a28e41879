"""Flashes a question's options in shuffled rounds, and matches each reported onset to its flash."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

from lumispell.core.question import Question
from lumispell.core.scene import Flash
from lumispell.core.tick import Onset

FLASH_SECONDS = 0.1
"""As in Ma et al. 2012."""
LEAST_REPEAT_SECONDS = 0.5
"""A second P300 is weak this soon after the first."""

_MOST_UNREPORTED = 16
"""Flashes that await their onset: two seconds or more, by when none will be reported."""
_EARLY_SECONDS = 0.002
"""A turn of the loop that wakes this early still starts the flash, or it would be a turn late."""
_LEAST_SHARE_OF_PACE = 0.8
"""The closest that two flashes come, and the longest that one lasts. A judgement."""


class ShownFlash(NamedTuple):
    """A flash that an output has reported, with the time at which it appeared."""

    group: int
    targets: tuple[int, ...]
    time: float


def groups_of(question: Question) -> tuple[tuple[int, ...], ...]:
    return question.groups or tuple(
        (target,) for target, option in enumerate(question.options) if option.label
    )


class FlashTrain:
    """Schedules the flashes of one question at a time."""

    def __init__(self, pace: float) -> None:
        """`pace` is the seconds from one flash to the next."""
        self.flash: Flash | None = None
        self.rounds = 0
        """How many rounds of this question have been completed."""
        self._pace = pace
        self._spacing = max(2, math.ceil(LEAST_REPEAT_SECONDS / pace - 0.01))
        self._random = Random(0)
        self._number = 0
        self._groups: tuple[tuple[int, ...], ...] = ()
        self._slots: Iterator[int | None] = iter(())
        self._unreported: deque[tuple[int, int]] = deque(maxlen=_MOST_UNREPORTED)
        self._due = math.inf

    def round_seconds(self, groups: int) -> float:
        return self._pace * self._slots_in_a_round(groups)

    def start(self, question: Question, now: float) -> None:
        self.flash, self.rounds, self._due = None, 0, now
        self._groups = groups_of(question)
        self._slots = self._shuffled_slots(len(self._groups))
        self._unreported.clear()

    def advance(self, now: float) -> None:
        if now < self._due - _EARLY_SECONDS:
            return
        # After a late turn the next flash waits too, so that none crowd together.
        self._due = max(self._due + self._pace, now + _LEAST_SHARE_OF_PACE * self._pace)
        group, self.flash = next(self._slots), None
        if group is not None:
            self._number += 1
            self._unreported.append((self._number, group))
            seconds = min(FLASH_SECONDS, _LEAST_SHARE_OF_PACE * self._pace)
            self.flash = Flash(self._number, self._groups[group], seconds)

    def shown(self, onsets: Sequence[Onset]) -> list[ShownFlash]:
        """A flash counts once, and only when an output says that it really appeared."""
        found = []
        for onset in onsets:
            group = dict(self._unreported).get(onset.number)
            if group is not None:
                self._unreported.remove((onset.number, group))
                found.append(ShownFlash(group, self._groups[group], onset.time))
        return found

    def _slots_in_a_round(self, groups: int) -> int:
        """Dark slots fill up a short round, which keeps its flashes apart and irregular."""
        return max(groups, self._spacing + 1)

    def _shuffled_slots(self, groups: int) -> Iterator[int | None]:
        recent: deque[int | None] = deque(maxlen=self._spacing - 1)
        while True:
            left = [*range(groups), *[None] * (self._slots_in_a_round(groups) - groups)]
            while left:
                slot = self._random.choice([at for at in left if at is None or at not in recent])
                left.remove(slot)
                recent.append(slot)
                yield slot
            self.rounds += 1
