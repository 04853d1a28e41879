"""Cued runs of flashes, in three minutes or less."""

from collections.abc import Sequence
from random import Random

from lumispell.activities.asking.flash_train import FlashTrain, groups_of
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.activities.translations import Translations
from lumispell.core.events import Event, Mark
from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick

PACE_SECONDS = 0.175
"""From one flash to the next, close to the pace of the recordings that the decoder was tried on."""
RUNS = 12
"""As many as fit into three minutes."""

_OPENING_SECONDS = 5.0
"""Time to hear the instruction."""
_CUE_SECONDS = 2.5
"""Time to find the cued symbol."""
_FLASHING_SECONDS = 10.0
"""For one run: short enough to keep count through; a judgement."""
_TAIL_SECONDS = 0.5
"""For the response to a run's last flash."""


class FlashTrials:
    """The activity that cues a target, flashes them all, and marks each flash."""

    def __init__(self, questions: Sequence[Question], wording: Translations, spoken: bool) -> None:
        """The runs go round the questions, which should flash as they will in use."""
        self._questions = [questions[run % len(questions)] for run in range(RUNS)]
        self._cues = _cues(self._questions)
        self._texts = wording
        self._voice = PromptSpeaker(spoken)
        self._train = FlashTrain(PACE_SECONDS)
        self._marks: list[Mark] = []
        self._done = 0
        self._attempt = 0
        self._opened: float | None = None
        self._cued: float | None = None
        self._lit: float | None = None
        self._ended: float | None = None

    @property
    def finished(self) -> bool:
        return self._done == RUNS

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        now = tick.now
        if self._opened is None:
            self._opened = now
            self._voice.prompt(self._texts.get_ready_to_count, now, events)
        if self._lit is not None:
            self._go_on(tick, events)
        progress = self._done / RUNS
        if self.finished:
            return Scene(State.CALIBRATING, progress=progress)
        if now < self._opened + _OPENING_SECONDS:
            prompt = self._texts.get_ready_to_count
            return Scene(State.CALIBRATING, prompt=prompt, progress=progress)
        question, cue = self._questions[self._done], self._cues[self._done]
        in_line = question.arrangement is Arrangement.LINE
        words = self._texts.count_light if in_line else self._texts.count_symbol
        prompt = words.format(label=question.options[cue].label)
        if self._cued is None:
            self._cued = now
            self._voice.prompt(prompt, now, events)
        if self._lit is None and now - self._cued >= _CUE_SECONDS:
            self._lit = now
            self._attempt += 1
            self._train.start(question, now)
            self._train.advance(now)
        lit = self._lit is not None
        return Scene(
            State.CALIBRATING,
            prompt=prompt,
            question=question,
            flash=self._train.flash if lit and self._ended is None else None,
            listening=self._attempt if lit else None,
            # A mark that stayed on would make the cued flashes look different from those in use.
            cue=None if lit else cue,
            progress=progress,
        )

    def interrupt(self, now: float, events: list[Event]) -> None:
        self._cued = self._lit = self._ended = None
        self._marks = []

    def _go_on(self, tick: Tick, events: list[Event]) -> None:
        for shown in self._train.shown(tick.onsets):
            kind = "target" if self._cues[self._done] in shown.targets else "nontarget"
            self._marks.append(Mark(shown.time, 0.0, f"{kind} {shown.group + 1}"))
        if self._ended is None:
            self._train.advance(tick.now)
            groups = len(groups_of(self._questions[self._done]))
            if self._train.rounds >= round(_FLASHING_SECONDS / self._train.round_seconds(groups)):
                self._ended = tick.now
        elif tick.now - self._ended >= _TAIL_SECONDS:
            events += self._marks
            self._done += 1
            self.interrupt(tick.now, events)


def _cues(questions: Sequence[Question]) -> list[int]:
    """No target is cued again until the others have been."""
    shuffler, cues = Random(0), list[int]()
    for question in questions:
        targets = shuffler.sample(range(len(question.options)), len(question.options))
        cues.append(min(targets, key=cues.count))
    return cues
