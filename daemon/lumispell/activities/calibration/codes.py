"""Cued looks at coded flicker, in three minutes or less."""

import random
from dataclasses import dataclass, replace

from lumispell.activities.asking.codes import brightness_for
from lumispell.activities.shown_code import ShownCode
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.activities.translations import Translations
from lumispell.core.events import Event
from lumispell.core.question import Question
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.decoding.code.sequences import gold_codes

# Seconds in all, which leaves time for the verdict within three minutes.
_BUDGET_SECONDS = 164.0
_OPENING_SECONDS = 4.0
# Seconds to find the cued target, and to hear it named.
_CUE_SECONDS = 1.3
_SPOKEN_CUE_SECONDS = 1.8
# Long enough that little time goes on cues, and short enough to get through without a blink.
_LOOK_SECONDS = 4.0


@dataclass(frozen=True)
class Look:
    """One cued trial: the target, and what the person is told."""

    target: int
    prompt: str


class CodeTrials:
    """The activity that cues one target after another, among those that will be used."""

    def __init__(
        self, question: Question, looks: list[Look], wording: Translations, spoken: bool
    ) -> None:
        """The `looks` are gone through in a shuffled order, as often as there is time for."""
        self._still = Scene(State.CALIBRATING, question=question)
        self._question = question
        self._opening = wording.get_ready
        self._voice = PromptSpeaker(spoken)
        self._cue_seconds = _SPOKEN_CUE_SECONDS if spoken else _CUE_SECONDS
        self._count = int(_BUDGET_SECONDS / (self._cue_seconds + _LOOK_SECONDS))
        self._chance = random.Random(0)
        self._looks: list[Look] = []
        while len(self._looks) < self._count:
            self._looks += self._chance.sample(looks, len(looks))
        self._done = 0
        self._opened: float | None = None
        self._cued: float | None = None
        self._showing: ShownCode | None = None

    @property
    def finished(self) -> bool:
        return self._done == self._count

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        now = tick.now
        if self._opened is None:
            self._opened = now
            self._voice.prompt(self._opening, now, events)
        if self._showing is not None and self._cued is not None:
            self._showing.take(tick)
            if now >= self._cued + self._cue_seconds + _LOOK_SECONDS:
                events += self._showing.marks(self._looks[self._done].target)
                self._done += 1
                self._cued = self._showing = None
        progress = self._done / self._count
        if self.finished or now < self._opened + _OPENING_SECONDS:
            prompt = "" if self.finished else self._opening
            return Scene(State.CALIBRATING, prompt=prompt, progress=progress)
        look = self._looks[self._done]
        if self._cued is None:
            self._cued = now
            self._voice.prompt(look.prompt, now, events)
        scene = replace(self._still, prompt=look.prompt, cue=look.target, progress=progress)
        if now < self._cued + self._cue_seconds:
            return scene
        self._showing = self._showing or self._new_codes()
        flicker = self._showing.flicker
        return replace(scene, code_flicker=flicker, listening=flicker.number)

    def interrupt(self, now: float, events: list[Event]) -> None:
        self._cued = self._showing = None

    def _new_codes(self) -> ShownCode:
        """Other codes each time, so that the fit learns the edges and not one sequence."""
        options = self._question.options
        codes = self._chance.sample(gold_codes(), len(options))
        lit = [code if option.label else "" for code, option in zip(codes, options, strict=True)]
        return ShownCode(lit, brightness_for(self._question))
