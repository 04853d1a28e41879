"""Cued flicker trials, with rest among them, in three minutes or less."""

import random
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.activities.translations import Translations
from lumispell.core.events import Event, Mark
from lumispell.core.question import Option, Question
from lumispell.core.scene import Light, Scene, State
from lumispell.core.tick import Tick

_BUDGET_SECONDS = 168.0
"""For all the trials, so that with the opening and the fit it is over in three minutes."""
_OPENING_SECONDS = 4.0
"""Time to hear the instruction."""
_CUE_SECONDS = 1.0
"""Time to move the eyes to the cued light."""
_SPOKEN_CUE_SECONDS = 1.8
"""A spoken cue must first be heard out."""
_SHORTEST_TRIAL_SECONDS = 3.5
"""A response takes about a second to build, and a slow responder two more to recognise."""
_LONGEST_TRIAL_SECONDS = 5.0
"""As in the recordings that the decoders were tried on."""
_MOST_ROUNDS = 8
"""One trial of each light a round, as many as in those recordings."""


@dataclass(frozen=True)
class _Trial:
    frequencies: tuple[float, ...]
    """By position."""
    cue: int | None
    """None is rest: the lights flicker, and the person looks away."""

    @property
    def label(self) -> str:
        return "rest" if self.cue is None else f"ssvep {self.frequencies[self.cue]:g}"


class FlickerTrials:
    """The activity that cues each light and rest in turn, and marks each trial."""

    def __init__(
        self, frequencies: Sequence[float], targets: int, wording: Translations, spoken: bool
    ) -> None:
        """Frequencies beyond the first `targets` are spares, tried in a borrowed position."""
        self._texts = wording
        self._voice = PromptSpeaker(spoken)
        self._cue_seconds = _SPOKEN_CUE_SECONDS if spoken else _CUE_SECONDS
        per_class = _BUDGET_SECONDS / (len(frequencies) + 1)
        rounds = min(_MOST_ROUNDS, int(per_class / (_SHORTEST_TRIAL_SECONDS + self._cue_seconds)))
        self._trial_seconds = min(_LONGEST_TRIAL_SECONDS, per_class / rounds - self._cue_seconds)
        self._trials = _plan(tuple(frequencies), targets, rounds)
        labels = tuple(Option(str(position + 1)) for position in range(targets))
        self._question = Question(labels, np.full(targets, 1 / targets))
        self._done = 0
        self._attempt = 0
        self._opened: float | None = None
        self._cued: float | None = None
        self._lit: float | None = None

    @property
    def finished(self) -> bool:
        return self._done == len(self._trials)

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        now = tick.now
        if self._opened is None:
            self._opened = now
            self._voice.prompt(self._texts.get_ready, now, events)
        if self._lit is not None and now - self._lit >= self._trial_seconds:
            events.append(Mark(self._lit, now - self._lit, self._trials[self._done].label))
            self._done += 1
            self._cued = self._lit = None
        progress = self._done / len(self._trials)
        if self.finished:
            return Scene(State.CALIBRATING, progress=progress)
        if now < self._opened + _OPENING_SECONDS:
            return Scene(State.CALIBRATING, prompt=self._texts.get_ready, progress=progress)
        trial = self._trials[self._done]
        words = self._texts
        prompt = (
            words.look_away if trial.cue is None else words.look_at.format(number=trial.cue + 1)
        )
        if self._cued is None:
            self._cued = now
            self._voice.prompt(prompt, now, events)
        if self._lit is None and now - self._cued >= self._cue_seconds:
            self._lit = now
            self._attempt += 1
        lit = self._lit is not None
        return Scene(
            State.CALIBRATING,
            prompt=prompt,
            question=self._question,
            lights=tuple(map(Light, trial.frequencies)) if lit else (),
            listening=self._attempt if lit else None,
            cue=trial.cue,
            progress=progress,
        )

    def interrupt(self, now: float, events: list[Event]) -> None:
        self._cued = self._lit = None


def _plan(frequencies: tuple[float, ...], targets: int, rounds: int) -> list[_Trial]:
    """Each round has every class once, so that drift cannot pass for a difference of class."""
    shuffler = random.Random(0)
    usual = frequencies[:targets]
    trials = []
    for _ in range(rounds):
        round_ = [_Trial(usual, None), *(_Trial(usual, cue) for cue in range(targets))]
        for spare in frequencies[targets:]:
            # It replaces its nearest neighbour, so that the two are never lit together.
            cue = int(np.argmin(np.abs(np.subtract(usual, spare))))
            round_.append(_Trial((*usual[:cue], spare, *usual[cue + 1 :]), cue))
        shuffler.shuffle(round_)
        trials += round_
    return trials
