"""Asks by coded flicker: each target in use shows a code of its own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lumispell.activities.shown_code import ShownCode
from lumispell.core.arrays import Floats
from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import CodeFlicker, Scene
from lumispell.core.signals import Evidence
from lumispell.core.tick import Tick
from lumispell.decoding.code.assignment import assign, overlaps
from lumispell.decoding.code.code_decoder import CodeDecoder
from lumispell.decoding.code.sequences import gold_codes

KEYBOARD_BRIGHTNESS = 0.5
"""A share of the person's brightness. So many keys are a large flickering area."""

# Seconds between turns above which no frame is being drawn, and the work need not be spread.
_SLOW_TURN_SECONDS = 0.022


def brightness_for(question: Question) -> float:
    return KEYBOARD_BRIGHTNESS if question.arrangement is Arrangement.KEYBOARD else 1.0


class CodeAsker:
    """Gives each question's targets their codes, and the decoder the frames that were shown."""

    def __init__(self, decoder: CodeDecoder, targets: int, patience: float) -> None:
        self.targets = targets
        self.patience = patience
        self._decoder = decoder
        self._overlaps = overlaps(decoder.model, gold_codes())
        self._assigned: tuple[Question | None, list[str]] = None, []
        self._showing = ShownCode(())
        self._prior = np.zeros(0)
        self._careful = False
        self._last_turn = 0.0

    def feed(self, tick: Tick) -> None:
        # Only an answer leaves anything to learn, so this falls in the dark turn after it.
        self._decoder.adapt()
        for shown in self._showing.take(tick):
            self._decoder.show(shown)
        if tick.samples is not None:
            self._decoder.feed(tick.samples)

    def ask(self, question: Question, now: float, careful: bool = False) -> None:
        self._prior, self._careful = question.prior, careful
        self._start(self._codes_for(question), brightness_for(question))

    def use_codes(self, codes: Sequence[str]) -> CodeFlicker:
        """Start the question again with these codes, as a replay of recorded codes must."""
        self._start(codes, self._showing.flicker.brightness)
        return self._showing.flicker

    def answer(self, now: float) -> Evidence | None:
        is_slow, self._last_turn = now - self._last_turn > _SLOW_TURN_SECONDS, now
        if self._decoder.decide(in_steps=not is_slow) is None:
            return None
        return replace(self._decoder.evidence(), trial_for=self._showing.trial_for)

    def gathered(self) -> Evidence:
        """The evidence so far, by option, with no answer."""
        return replace(self._decoder.evidence(), answer=None)

    def arrange(self, scene: Scene) -> Scene:
        # The codes are chosen while all is dark, so that the first frame is not held up.
        if scene.question is not None and scene.chosen is None:
            self._codes_for(scene.question)
        return scene

    def stimulate(self, scene: Scene) -> Scene:
        return replace(scene, code_flicker=self._showing.flicker)

    def _start(self, codes: Sequence[str], brightness: float) -> None:
        self._showing = ShownCode(codes, brightness)
        self._decoder.listen(codes, self._prior, self._careful)

    def _codes_for(self, question: Question) -> list[str]:
        if question is not self._assigned[0]:
            chosen = assign(self._overlaps, question.prior, _neighbours(question))
            self._assigned = question, ["" if at is None else gold_codes()[at] for at in chosen]
        return self._assigned[1]


def _neighbours(question: Question) -> Floats:
    """1 for each two targets that touch, also at a corner."""
    cells = np.array([option.cell or (0, at) for at, option in enumerate(question.options)])
    return np.asarray(np.abs(cells[:, None] - cells).max(axis=2) <= 1, np.float64)
