"""The activity that steps the bedside dialogue."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from lumispell.activities.bedside.composer import Composer, InputPipeline
from lumispell.activities.bedside.conversation import Conversation
from lumispell.activities.bedside.live_settings import LiveSettings
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.activities.translations import Translations
from lumispell.activities.trial_runner import TrialResult, TrialRunner, TrialSpec
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.spelling.pace import Pace

_BRIEF_BREAK_SECONDS = 5.0
"""After a fault shorter than this the person is still with the question. A judgement."""


@dataclass(frozen=True)
class DialogueSettings:
    """How the dialogue is held."""

    wording: Translations
    reading_seconds: float
    rest_after_seconds: float
    spoken_prompts: bool = False
    waits_for_ever: bool = False
    """Silence does not open the menu."""
    follows_pace: bool = False
    """The pause follows the question and the person, in place of `reading_seconds`."""


class Bedside:
    """Everything that the person can do alone: write, speak, call and rest."""

    finished = False

    def __init__(
        self,
        means: InputPipeline,
        manner: DialogueSettings,
        room: LiveSettings,
        learn_text: Callable[[str], None] | None = None,
    ) -> None:
        fixed = None if manner.follows_pace else manner.reading_seconds
        self.pace = Pace(means.user.seconds.diagonal().tolist(), fixed)
        self.composer = Composer(means, learn_text, self.pace)
        self.asker = means.asker
        self._settings = manner
        self._trials = TrialRunner(
            means.asker, manner.reading_seconds, PromptSpeaker(manner.spoken_prompts), self.pace
        )
        self._conversation = Conversation(means, self.composer, manner.wording, room)
        self._ask = TrialSpec(State.WAITING)
        self._live = room
        self._last_answer = 0.0
        self._last_step = 0.0
        self._interrupted = False
        self.begin(resting=False)

    @property
    def resting(self) -> bool:
        return self._ask.state is State.RESTING

    @property
    def gaze_resting(self) -> bool:
        """Whether writing is on hold, because the gaze stayed on one light."""
        return self._conversation.gaze_resting

    @property
    def between_questions(self) -> bool:
        """Whether another dialogue could take over without the person noticing."""
        fresh = not (self._posed and self._trials.listening)
        return self._ask.droppable and fresh

    def begin(self, resting: bool, first: str = "") -> None:
        """Drop whatever is being asked, and go to rest or to spelling. The text stays.

        `first` names a menu entry to act on before that.
        """
        self._conversation.attentive = not resting
        self._dialogue = self._conversation.run(resting, first)
        self._ask = next(self._dialogue)
        self._posed = self._interrupted = False

    def take_over(self, old: "Bedside") -> None:
        """Go on where the same person's last dialogue had got to, after a change of settings."""
        ours, theirs = self._conversation, old._conversation
        ours.answering, ours.announced = theirs.answering, theirs.announced
        ours.speech.said, self.composer.undone = theirs.speech.said, old.composer.undone
        self.begin(old.resting, "call" if theirs.speech.confirming_call else "")
        ours.gaze_resting = theirs.gaze_resting

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        self._obey(tick)
        if self._interrupted:
            self._resume(tick.now, events)
        elif not self._posed:
            self._last_answer = tick.now
            self._pose(tick.now, events)
        self._last_step = tick.now
        reply = self._trials.listen(tick, events)
        waits = self._settings.waits_for_ever and self._ask.question is not None
        if reply or (not waits and self._trials.timed_out(tick.now)):
            self._go_on(reply, tick.now)
            events += self._conversation.outbox
            self._conversation.outbox.clear()
            self._pose(tick.now, events)
        return self._scene(tick.now)

    def interrupt(self, now: float, events: list[Event]) -> None:
        self._interrupted = self._posed
        if not self._posed:
            self._ask = replace(self._ask, careful=True)

    def _resume(self, now: float, events: list[Event]) -> None:
        self._interrupted, away = False, now - self._last_step
        if away < _BRIEF_BREAK_SECONDS:
            self._last_answer += away
            self._trials.resume(self._last_step, now)
        else:
            # Nobody can be assumed to be looking when the lights come back.
            self._ask, self._last_answer = replace(self._ask, careful=True), now
            self._pose(now, events)

    def _obey(self, tick: Tick) -> None:
        names = {command.name for command in tick.commands}
        pressed = any(switch.pressed for switch in tick.switches)
        if self.resting and (pressed or "wake" in names):
            self.begin(resting=False)
        elif "rest" in names:
            self.begin(resting=True)
        elif self._carer_question_changed():
            self._conversation.announced = None
            self.begin(resting=False)

    def _carer_question_changed(self) -> bool:
        """A new one waits for the end of a menu, in which the person may be calling for help."""
        asked, conversation = self._live.question, self._conversation
        if asked is conversation.announced:
            return False
        if asked is None:
            return conversation.asking_for_carer and self._ask.question is not None
        return conversation.asking_for_carer or self._ask.droppable

    def _go_on(self, reply: TrialResult | None, now: float) -> None:
        conversation, was_resting = self._conversation, self._conversation.gaze_resting
        if self._ask.question is not None:
            conversation.attentive = reply is not None
        if reply is not None:
            self._last_answer = now
            conversation.menus.last_choice = reply.choice
        # Rest starts only from the menu, so that help is always offered first.
        idle = now - self._last_answer >= self._settings.rest_after_seconds
        if idle and self._ask.state is State.MENU:
            self.begin(resting=True)
        else:
            self._ask = self._dialogue.send(reply)
        if conversation.gaze_resting and not was_resting:
            self.pace.stumbled()

    def _pose(self, now: float, events: list[Event]) -> None:
        self._trials.pose(self._ask, now, events)
        self._posed = True

    def _scene(self, now: float) -> Scene:
        composer, speech = self.composer, self._conversation.speech
        if composer.text:
            speech.said = ""
        if self._ask.hides_text:
            return self._trials.scene(now, "")
        scene = self._trials.scene(now, composer.text)
        guessed = composer.guessed
        return (
            replace(scene, guessed=guessed, said=speech.said) if guessed or speech.said else scene
        )
