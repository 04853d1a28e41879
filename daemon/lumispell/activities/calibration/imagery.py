"""Cued trials of two imagined movements and of rest, in three minutes or less."""

from random import Random

import numpy as np

from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.activities.translations import Translations
from lumispell.core.events import Event, Mark
from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick

MOVEMENTS = ("fists", "feet")
"""By cue."""

_ROUNDS = 10
"""Of three trials each: as many as fit into three minutes."""
_OPENING_SECONDS = 6.0
"""Time to hear the instruction."""
_TRIAL_SECONDS = 4.0
"""As in the PhysioNet imagery recordings."""
_BREAK_SECONDS = 1.5
"""For the last trial's effect to fade; a judgement."""
# The cue is words in the middle of the display. A lit target would teach the fit the gaze.
_NO_TARGETS = Question((), np.zeros(0), Arrangement.HEXAGONS)


class ImageryTrials:
    """The activity that cues fists, feet and rest, and marks each trial."""

    def __init__(self, wording: Translations, spoken: bool) -> None:
        self._texts = wording
        self._voice = PromptSpeaker(spoken)
        shuffler = Random(0)
        # Each round has every class once, so that drift cannot pass for a difference of class.
        self._cues = [cue for _ in range(_ROUNDS) for cue in shuffler.sample([0, 1, None], 3)]
        self._done = 0
        self._attempt = 0
        self._opened: float | None = None
        self._due: float | None = None
        self._cued: float | None = None

    @property
    def finished(self) -> bool:
        return self._done == len(self._cues)

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        now, words = tick.now, self._texts
        if self._opened is None:
            self._opened = now
            self._voice.prompt(words.get_ready_to_imagine, now, events)
        if self._cued is not None and now - self._cued >= _TRIAL_SECONDS:
            cue = self._cues[self._done]
            label = "rest" if cue is None else f"imagery {MOVEMENTS[cue]}"
            events.append(Mark(self._cued, now - self._cued, label))
            self._done += 1
            self.interrupt(now, events)
        progress = self._done / len(self._cues)
        if self.finished:
            return Scene(State.CALIBRATING, progress=progress)
        if now < self._opened + _OPENING_SECONDS:
            return Scene(State.CALIBRATING, prompt=words.get_ready_to_imagine, progress=progress)
        if self._due is None:
            self._due = now + _BREAK_SECONDS
        if now < self._due:
            return Scene(State.CALIBRATING, prompt="+", progress=progress)
        cue = self._cues[self._done]
        prompt = words.relax if cue is None else (words.imagine_fists, words.imagine_feet)[cue]
        if self._cued is None:
            self._cued = now
            self._attempt += 1
            self._voice.prompt(prompt, now, events)
        return Scene(
            State.CALIBRATING,
            prompt=prompt,
            question=_NO_TARGETS,
            listening=self._attempt,
            cue=cue,
            progress=progress,
        )

    def interrupt(self, now: float, events: list[Event]) -> None:
        self._due = self._cued = None
