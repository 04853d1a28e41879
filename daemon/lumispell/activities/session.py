"""The top activity: decides whether anything may flicker, and which activity has the turn."""

from dataclasses import replace

from lumispell.activities.activity import Activity
from lumispell.activities.bedside.bedside import Bedside
from lumispell.activities.translations import SEIZURE_WARNING, Translations
from lumispell.core.events import Confirmed, Event, Say
from lumispell.core.scene import Scene, State, dimmed
from lumispell.core.tick import Command, Tick

_CALL_REPEAT_SECONDS = 20.0
"""Often enough for someone passing the door to hear, with quiet between to answer in."""
_NOTICE_SECONDS = 120.0
"""As long as a pairing code is valid."""
# Brief faults mend themselves, and at night nobody wants to hear about those.
_BRIEF_FAULT_SECONDS = 10.0
_RESULTS = ("fitted", "unfitted")


class Session:
    """Holds the warning, the pause, the stop and the call above whichever activity runs."""

    def __init__(self) -> None:
        self.finished = False
        self.bedside: Bedside | None = None
        """None until the person has been calibrated."""
        self.task: Activity | None = None
        """A calibration or a study, which has the turn until it finishes."""
        self.studying = False
        """The task is a study. Its volunteer may be asleep, so the speller must not follow it."""
        self.wording = Translations()
        self.spoken_prompts = False
        self.flickers = True
        self.warning_acknowledged = False
        self.paused = False
        self.stopped = False
        self.calling = False
        self.brightness = 1.0
        self.badge = ""
        self._current: Activity | None = None
        self._results: tuple[Command, ...] = ()
        self._next_call = float("-inf")
        self._notice: Scene | None = None
        self._notice_until = 0.0
        self._announcement = ("", 0.0)

    @property
    def text(self) -> str:
        return self.bedside.composer.text if self.bedside else ""

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        for command in tick.commands:
            self._obey(command, tick.now)
        if self.task and self.task.finished:
            self.task = None
        if self.studying and self.task is None:
            self.studying, self.stopped = False, True
        hold = self._hold(tick)
        activity = None if hold else self.task or self.bedside
        if self._current is not activity:
            self.interrupt(tick.now, events)
            self._current = activity
        if activity is None:
            if self.bedside and tick.problem:
                self.bedside.interrupt(tick.now, events)
            scene = hold or Scene(State.WAITING, prompt="Calibrate before spelling.")
            self._results += tuple(item for item in tick.commands if item.name in _RESULTS)
        else:
            if self._results:
                tick = replace(tick, commands=self._results + tick.commands)
                self._results = ()
            scene = activity.step(tick, events)
        if self._notice and tick.now < self._notice_until:
            scene = _with_notice(scene, self._notice)
            self._announce(scene.prompt, tick.now, events)
        else:
            patience = _BRIEF_FAULT_SECONDS if scene.state is State.WAITING else 0.0
            self._announce("" if activity else scene.prompt, tick.now, events, patience)
        self._keep_calling(tick.now, events)
        # A protocol states its own brightness, and a study must get exactly that.
        scene = scene if scene.state is State.STUDY else dimmed(scene, self.brightness)
        if self.calling or self.badge:
            scene = replace(scene, calling=self.calling, badge=self.badge)
        return scene

    def interrupt(self, now: float, events: list[Event]) -> None:
        if self._current is not None and not self._current.finished:
            self._current.interrupt(now, events)
        self._current = None

    def _obey(self, command: Command, now: float) -> None:
        match command.name:
            case "acknowledge-warning":
                self.warning_acknowledged = True
            case "acknowledge-call":
                self.calling = False
            case "pause":
                self.paused = True
            case "stop":
                self.stopped, self.task, self._results = True, None, ()
            case "resume":
                self.paused = self.stopped = False
            case "quit":
                self.finished = True
            case "notice":
                self._notice = command.value if isinstance(command.value, Scene) else None
                self._notice_until = now + _NOTICE_SECONDS

    def _hold(self, tick: Tick) -> Scene | None:
        """The dark scene to show in place of any activity, if there is a reason for one."""
        if not self.warning_acknowledged and (self.flickers or self.studying):
            return Scene(State.WARNING, self.text, SEIZURE_WARNING)
        if self.stopped:
            # A stop that has latched in the box can only be undone there, and the box says how.
            prompt = f"Stopped. {tick.problem or 'The lights stay off until resumed.'}"
            return Scene(State.PAUSED, self.text, prompt)
        if self.paused:
            return Scene(State.PAUSED, self.text, "Paused.")
        if tick.problem:
            return Scene(State.WAITING, self.text, tick.problem)
        return None

    def _announce(self, prompt: str, now: float, events: list[Event], delay: float = 0.0) -> None:
        """Where there is no screen, say once why the lights are dark."""
        last, due = self._announcement
        if prompt != last:
            due = now + delay
        if prompt and self.spoken_prompts and now >= due:
            events.append(Say(prompt, prompt=True))
            due = float("inf")
        self._announcement = prompt, due

    def _keep_calling(self, now: float, events: list[Event]) -> None:
        if any(isinstance(event, Confirmed) and event.kind == "call" for event in events):
            self.calling, self._next_call = True, now
        if self.calling and now >= self._next_call:
            events.append(Say(self.wording.calling))
            self._next_call = now + _CALL_REPEAT_SECONDS


def _with_notice(scene: Scene, notice: Scene) -> Scene:
    """A notice never takes a question from the patient, since anyone nearby can ask to pair."""
    return replace(scene, prompt=notice.prompt) if scene.question else notice
