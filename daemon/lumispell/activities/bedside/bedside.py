"""The activity that steps the bedside dialogue."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from lumispell.activities.bedside.composer import Composer, InputPipeline
from lumispell.activities.bedside.conversation import Conversation, LiveSettings
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.activities.translations import Translations
from lumispell.activities.trial_runner import TrialResult, TrialRunner, TrialSpec
from lumispell.core.events import Event
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.spelling.pace import Pace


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
        self._settings = manner
        self._trials = TrialRunner(
            means.asker, manner.reading_seconds, PromptSpeaker(manner.spoken_prompts), self.pace
        )
        self._conversation = Conversation(means, self.composer, manner.wording, room)
        self._ask = TrialSpec(State.WAITING)
        self._last_answer = 0.0
        self.begin(resting=False)

    @property
    def resting(self) -> bool:
        return self._ask.state is State.RESTING

    def begin(self, resting: bool) -> None:
        """Drop whatever is being asked, and go to rest or to spelling. The text stays."""
        self._conversation.attentive = not resting
        self._dialogue = self._conversation.run(resting)
        self._ask = next(self._dialogue)
        self._posed = False

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        self._obey(tick)
        if not self._posed:
            self._last_answer = tick.now
            self._pose(tick.now, events)
        reply = self._trials.listen(tick, events)
        waits = self._settings.waits_for_ever and self._ask.question is not None
        if reply or (not waits and self._trials.timed_out(tick.now)):
            self._go_on(reply, tick.now)
            events += self._conversation.outbox
            self._conversation.outbox.clear()
            self._pose(tick.now, events)
        return self._trials.scene(tick.now, self.composer.text)

    def interrupt(self, now: float, events: list[Event]) -> None:
        # Nobody can be assumed to be looking when the lights come back.
        self._ask = replace(self._ask, careful=True)
        self._posed = False

    def _obey(self, tick: Tick) -> None:
        names = {command.name for command in tick.commands}
        pressed = any(switch.pressed for switch in tick.switches)
        if self.resting and (pressed or "wake" in names):
            self.begin(resting=False)
        elif "rest" in names:
            self.begin(resting=True)

    def _go_on(self, reply: TrialResult | None, now: float) -> None:
        if self._ask.question is not None:
            self._conversation.attentive = reply is not None
        if reply is not None:
            self._last_answer = now
            self._conversation.menus.last_choice = reply.choice
        # Rest starts only from the menu, so that help is always offered first.
        idle = now - self._last_answer >= self._settings.rest_after_seconds
        if idle and self._ask.state is State.MENU:
            self.begin(resting=True)
        else:
            self._ask = self._dialogue.send(reply)

    def _pose(self, now: float, events: list[Event]) -> None:
        self._trials.pose(self._ask, now, events)
        self._posed = True
