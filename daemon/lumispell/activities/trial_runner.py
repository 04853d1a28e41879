"""Puts one question at a time: feedback on the last choice, a pause to read, then the stimulus."""

from dataclasses import dataclass

from lumispell.activities.asking.asker import Asker
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.core.events import Event, Mark
from lumispell.core.question import Question
from lumispell.core.scene import Scene, State, dimmed
from lumispell.core.signals import Evidence
from lumispell.core.tick import Tick
from lumispell.spelling.pace import Pace
from lumispell.spelling.reading_model import Timing, new_labels

_LEAST_DARK_SECONDS = 0.75
"""Between two stimuli, unless the pause is fixed. The LED box needs 0.5 s to count a break."""


@dataclass(frozen=True)
class TrialSpec:
    """One question to put, or one prompt to show, and how."""

    state: State
    question: Question | None = None
    """With none, the prompt is shown in the dark for `patience` seconds."""
    prompt: str = ""
    aloud: str = ""
    """Said first, where prompts are spoken."""
    careful: bool = False
    cue: int | None = None
    brightness: float = 1.0
    patience: float = 0.0
    """A question stays for at least this long, and for as long as its asker needs."""
    menu_target: int | None = None
    """The target that opens the menu if the gaze is held on it."""
    droppable: bool = False
    """The person is in the middle of nothing, so something else may take this one's place."""
    hides_text: bool = False
    """The prompt takes the place of the draft, which could be mistaken for what is asked about."""
    expected: int | None = None
    """The right answer, where it is known but not shown. The pace learns from it."""
    pause: float = 0.0
    """The least seconds for reading. With any, the answer says nothing of the person's pace."""


@dataclass(frozen=True)
class TrialResult:
    """The person's choice, and when the stimulus for it began."""

    choice: int
    evidence: Evidence
    start: float


class TrialRunner:
    """Runs one trial at a time through an asker, and gives its scene and its result."""

    def __init__(
        self, asker: Asker, reading_seconds: float, voice: PromptSpeaker, pace: Pace | None = None
    ) -> None:
        """Without a `pace`, the pause is always `reading_seconds`, feedback included."""
        self._asker = asker
        self._pace = pace or Pace(fixed=reading_seconds)
        self._voice = voice
        self._ask = TrialSpec(State.WAITING)
        self._posed = 0.0
        self._appeared: float | None = None
        self._lights_due = 0.0
        self._read: Question | None = None
        """The last question that was on show for its whole pause."""
        self._new: tuple[int, ...] = ()
        self._text = ""
        self._started: float | None = None
        self._silence = 0.0
        """Seconds for which this question had gone unanswered before it was interrupted."""
        self._asked = 0
        self._feedback: tuple[Question, int] | None = None
        self._feedback_until = 0.0

    def pose(self, ask: TrialSpec, now: float, events: list[Event]) -> None:
        self._ask, self._posed, self._started = ask, now, None
        self._appeared, self._silence = None, 0.0
        self._voice.prompt(ask.aloud, now, events)

    def resume(self, stopped: float, now: float) -> None:
        """Go on after a brief break that began at `stopped`.

        The evidence starts afresh, but the time spent reading and waiting still counts. Otherwise
        a fault that keeps coming back would keep the menu from ever opening.
        """
        if self._started is not None:
            self._silence += stopped - self._started
            self._posed, self._started, self._appeared = now, None, None

    @property
    def listening(self) -> bool:
        """Whether the stimulus of the present question has begun."""
        return self._started is not None

    def listen(self, tick: Tick, events: list[Event]) -> TrialResult | None:
        """Take a tick, and give the reply if it completes one."""
        self._asker.feed(tick)
        self._voice.hear(tick)
        question = self._ask.question
        if question is None:
            return None
        if self._started is None:
            if self._is_time_to_read(question, tick.now) or self._voice.speaking(tick.now):
                return None
            self._started, self._read = tick.now, question
            self._asked += 1
            self._asker.ask(question, tick.now, self._ask.careful)
        evidence = self._asker.answer(tick.now)
        if evidence is None or evidence.answer is None:
            return None
        if not self._stands(question, evidence.answer, self._started, tick.now):
            self._started = tick.now
            self._asker.ask(question, tick.now, self._ask.careful)
            return None
        self._feedback = question, evidence.answer
        self._feedback_until = tick.now + self._pace.feedback_seconds
        events.append(Mark(tick.now, 0.0, f"chose {evidence.answer + 1}"))
        return TrialResult(evidence.answer, evidence, self._started)

    def timed_out(self, now: float) -> bool:
        if self._ask.question is None:
            return now - self._posed >= self._ask.patience
        patience = max(self._ask.patience, self._asker.patience)
        return self._started is not None and self._silence + now - self._started >= patience

    def scene(self, now: float, text: str) -> Scene:
        ask, self._text = self._ask, text
        if self._feedback and now < self._feedback_until:
            question, chosen = self._feedback
            return self._asker.arrange(Scene(ask.state, text, question=question, chosen=chosen))
        listening = None if self._started is None else self._asked
        scene = Scene(
            ask.state,
            text,
            ask.prompt,
            ask.question,
            listening=listening,
            cue=ask.cue,
            menu_target=ask.menu_target,
        )
        scene = self._asker.arrange(scene)
        return scene if listening is None else dimmed(self._asker.stimulate(scene), ask.brightness)

    def _is_time_to_read(self, question: Question, now: float) -> bool:
        if self._ask.pause:
            return now < self._posed + max(self._ask.pause, self._pace.fixed or 0.0)
        if self._pace.fixed is not None:
            return now < self._posed + self._pace.fixed
        if now < self._feedback_until:
            return True
        if self._appeared is None:
            self._appeared, self._new = now, new_labels(question, self._read)
            self._lights_due = now + self._pace.pause(len(self._new))
        return now < max(self._lights_due, self._posed + _LEAST_DARK_SECONDS)

    def _stands(self, question: Question, choice: int, started: float, now: float) -> bool:
        """Whether an answer counts, or may have been drawn by a label that was being read."""
        # A careful answer is slow by design, which would pass for slow reading.
        if self._appeared is None or self._ask.careful:
            return True
        timing = Timing(question, self._new, started - self._appeared, now - started, choice)
        shown = self._text if self._ask.state is State.SPELLING else None
        right = self._ask.expected if self._ask.cue is None else self._ask.cue
        return self._pace.accepts(timing, shown, right)
