"""Asks with an arrow that the person turns to a hexagon and then makes grow. Nothing flickers."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from lumispell.activities.asking.control_signals import ControlSignal
from lumispell.core.question import Arrangement, Option, Question
from lumispell.core.scene import Arrow, Scene
from lumispell.core.signals import Evidence
from lumispell.core.tick import Tick
from lumispell.spelling.hexagons import HEXAGONS

# In hexagons. Starting short of the middle leaves time to react before the arrow has passed.
_RUN_UP = 0.35
_PATIENCE_IN_TURNS = 3
"""The wait for an answer, in whole turns, so that a hexagon can be missed twice."""
_LONGEST_STEP_SECONDS = 0.25
"""Limits how far the arrow jumps after a late turn of the loop."""


@dataclass(frozen=True)
class ArrowSpeeds:
    """How fast the arrow turns and grows for one person."""

    turn_seconds: float
    """For one whole turn."""
    grow_seconds: float


@dataclass(frozen=True, eq=False)
class _Dial:
    """A question as it lies on the hexagons."""

    question: Question
    hexagon_of: dict[int, int]
    """For each of the original options that is in use."""
    start: float


class SteeringAsker:
    """Asks a question with the arrow of Hex-o-Spell (Blankertz et al. 2007)."""

    targets = HEXAGONS

    def __init__(
        self, helm: ControlSignal, speeds: ArrowSpeeds, accuracy: float, hint: str
    ) -> None:
        """`accuracy` is how often a selection is the one meant. `hint` says how to steer."""
        self.patience = 0.0
        self._signal = helm
        self._speeds = speeds
        self._accuracy = accuracy
        self._hint = hint
        self._options: dict[int, int] = {}
        self._count = 0
        self._grow_seconds = speeds.grow_seconds
        self._arrow = Arrow(0.0, 0.0)
        self._asked = self._moved = 0.0

    def feed(self, tick: Tick) -> None:
        self._signal.feed(tick)

    def ask(self, question: Question, now: float, careful: bool = False) -> None:
        dial = _dial_for(question)
        self._options = {hexagon: option for option, hexagon in dial.hexagon_of.items()}
        self._count = len(question.options)
        self._grow_seconds = self._speeds.grow_seconds * (self._signal.caution if careful else 1)
        self.patience = _PATIENCE_IN_TURNS * (self._speeds.turn_seconds + self._grow_seconds)
        self._arrow = Arrow(dial.start, 0.0)
        self._asked = self._moved = now

    def answer(self, now: float) -> Evidence | None:
        seconds, self._moved = min(now - self._moved, _LONGEST_STEP_SECONDS), now
        self._arrow = self._moved_by(self._signal.drive(now), seconds)
        if self._arrow.length < 1:
            return None
        self._signal.selected()
        choice = self._options[_pointed_at(self._arrow.angle)]
        shares = np.full(self._count, (1 - self._accuracy) / max(1, len(self._options) - 1))
        shares[choice] = self._accuracy
        return Evidence(np.log(shares), -np.inf, choice, now - self._asked)

    def arrange(self, scene: Scene) -> Scene:
        if scene.question is None:
            return scene
        dial = _dial_for(scene.question)
        cue, chosen = (
            None if option is None else dial.hexagon_of[option]
            for option in (scene.cue, scene.chosen)
        )
        return replace(
            scene,
            prompt=scene.prompt or self._hint,
            question=dial.question,
            arrow=Arrow(dial.start, 0.0) if chosen is None else Arrow(chosen / HEXAGONS, 1.0),
            cue=cue,
            chosen=chosen,
        )

    def stimulate(self, scene: Scene) -> Scene:
        return replace(scene, arrow=self._arrow)

    def _moved_by(self, drive: float, seconds: float) -> Arrow:
        angle, length = self._arrow.angle, self._arrow.length
        if drive > 0 and _pointed_at(angle) in self._options:
            return Arrow(angle, min(1.0, length + drive * seconds / self._grow_seconds))
        turned = (angle + max(0.0, -drive) * seconds / self._speeds.turn_seconds) % 1
        if _pointed_at(turned) != _pointed_at(angle):
            return Arrow(turned, 0.0)
        return Arrow(turned, max(0.0, length - seconds / self._speeds.grow_seconds))


def _pointed_at(angle: float) -> int:
    return round(HEXAGONS * angle) % HEXAGONS


@lru_cache(maxsize=2)
def _dial_for(question: Question) -> _Dial:
    """The few options of a confirmation are set apart, so that overshooting picks no other.

    The arrow then starts on an empty hexagon, so that a signal that is stuck cannot agree.
    """
    in_use = [target for target, option in enumerate(question.options) if option.label]
    hexagons, heading = in_use, question.heading or 0
    if question.arrangement is Arrangement.LINE and 2 * len(in_use) <= HEXAGONS:
        hexagons, heading = list(range(0, HEXAGONS, HEXAGONS // len(in_use))), HEXAGONS - 1
    options, prior = [Option("")] * HEXAGONS, np.zeros(HEXAGONS)
    for target, hexagon in zip(in_use, hexagons, strict=True):
        options[hexagon], prior[hexagon] = question.options[target], question.prior[target]
    return _Dial(
        Question(tuple(options), prior, Arrangement.HEXAGONS, heading=heading),
        dict(zip(in_use, hexagons, strict=True)),
        (heading - _RUN_UP) / HEXAGONS % 1,
    )
