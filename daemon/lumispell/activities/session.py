"""The top activity: decides whether anything may flicker, and which activity has the turn."""

from dataclasses import replace

from lumispell.activities.activity import Activity
from lumispell.activities.alarm import AlarmCause, CannotCallAlarm
from lumispell.activities.bedside.bedside import Bedside
from lumispell.activities.translations import Translations
from lumispell.core.events import Confirmed, Event, Say
from lumispell.core.scene import Scene, State, dimmed
from lumispell.core.tick import Command, Tick

_CALL_REPEAT_SECONDS = 20.0
"""Often enough for someone passing the door to hear, with quiet between to answer in."""
_ALARM_REPEAT_SECONDS = 30.0
"""Its sentence is longer than a call's, and less urgent."""
_NOTICE_SECONDS = 120.0
"""As long as a pairing code is valid."""
_TELL_SECONDS = 30.0
"""For which news such as "help is coming" stays on the screen: several questions' time."""
# Brief faults mend themselves, and at night nobody wants to hear about those.
_BRIEF_FAULT_SECONDS = 10.0
_RESULTS = ("fitted", "unfitted")


class Session:
    """Holds the warning, the pause, the stop, the call and the alarm above any activity."""

    def __init__(self) -> None:
        self.finished = False
        self.bedside: Bedside | None = None
        """None until the person has been calibrated."""
        self.task: Activity | None = None
        """A calibration or a study, which has the turn until it finishes."""
        self.studying = False
        """The task is a study. Its volunteer may be asleep, so the speller must not follow it."""
        self.wording = Translations()
        self.language = "en"
        self.spoken_prompts = False
        self.flickers = True
        self.warning_acknowledged = False
        self.paused = False
        self.stopped = False
        self.calling = False
        self.call_text = ""
        """The urgent phrase that the call was made with, if any."""
        self.alarm = CannotCallAlarm()
        self.brightness = 1.0
        self.badge = ""
        self._current: Activity | None = None
        self._results: tuple[Command, ...] = ()
        self._next_call = self._next_alarm = float("-inf")
        self._untold = ""
        self._news = ("", float("-inf"))
        self._notice: Scene | None = None
        self._notice_until = 0.0
        self._announcement = ("", 0.0)

    @property
    def text(self) -> str:
        return self.bedside.composer.text if self.bedside else ""

    @property
    def guessed(self) -> int:
        """How many characters at the end of the text are only a guess."""
        return self.bedside.composer.guessed if self.bedside else 0

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        for command in tick.commands:
            self._obey(command, tick.now)
        if self.task and self.task.finished:
            self.task = None
        if self.studying and self.task is None:
            self.studying, self.stopped = False, True
            self.alarm.excuse(True)
        cause, hold = self._hold(tick) or (None, None)
        if hold and hold.text:
            hold = replace(hold, guessed=self.guessed)
        scene = self._step_activity(hold, tick, events)
        scene = self._with_notices(scene, hold is not None, tick.now, events)
        scene = self._with_news(scene, tick.now, events)
        self._keep_calling(tick.now, events)
        self._keep_alarm(None if self.studying else cause, hold, tick.now, events)
        # A protocol states its own brightness, and a study must get exactly that.
        scene = scene if scene.state is State.STUDY else dimmed(scene, self.brightness)
        alarm = self.alarm.sounding is not None
        if self.calling or alarm or self.badge or self.language != scene.language:
            scene = replace(
                scene,
                calling=self.calling,
                cannot_call=alarm,
                badge=self.badge,
                language=self.language,
            )
        return scene

    def tell(self, news: str) -> None:
        """Say something to the person, and show it for a while beside whatever is asked."""
        self._untold = news

    def interrupt(self, now: float, events: list[Event]) -> None:
        if self._current is not None and not self._current.finished:
            self._current.interrupt(now, events)
        self._current = None

    def _obey(self, command: Command, now: float) -> None:
        match command.name:
            case "acknowledge-warning":
                self.warning_acknowledged = True
            case "acknowledge-call" if self.calling:
                self.calling, self.call_text = False, ""
                self.tell(self.wording.help_is_coming)
            case "acknowledge-call" | "acknowledge-alarm":
                # The box has one button for both.
                self.alarm.acknowledge()
            case "headset-off" | "headset-on":
                self.alarm.excuse(command.name == "headset-off")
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

    def _hold(self, tick: Tick) -> tuple[AlarmCause, Scene] | None:
        """Why no activity may run, if there is a reason, and the dark scene to show."""
        words = self.wording
        fault = tick.problem and words.fault(tick.problem_source, tick.problem)
        if not self.warning_acknowledged and (self.flickers or self.studying):
            return AlarmCause.WARNING, Scene(State.WARNING, self.text, words.warning)
        if self.stopped:
            # A stop that has latched in the box can only be undone there, and the box says how.
            prompt = f"{words.stopped} {fault or words.until_resumed}"
            return AlarmCause.STOPPED, Scene(State.PAUSED, self.text, prompt)
        if self.paused:
            return AlarmCause.PAUSED, Scene(State.PAUSED, self.text, words.paused)
        if fault:
            cause = (
                AlarmCause.ELECTRODES if tick.problem_source == "electrodes" else AlarmCause.FAULT
            )
            excused = self.alarm.off_on_purpose and tick.problem_source in ("headset", "electrodes")
            prompt = words.off_on_purpose if excused and self.task is None else fault
            return cause, Scene(State.WAITING, self.text, prompt)
        if self.task is None and self.bedside is None:
            return AlarmCause.UNCALIBRATED, Scene(State.WAITING, prompt=words.calibrate_first)
        return None

    def _step_activity(self, hold: Scene | None, tick: Tick, events: list[Event]) -> Scene:
        activity = None if hold else self.task or self.bedside
        if self._current is not activity:
            self.interrupt(tick.now, events)
            self._current = activity
        if activity is None:
            if self.bedside and tick.problem:
                self.bedside.interrupt(tick.now, events)
            self._results += tuple(item for item in tick.commands if item.name in _RESULTS)
            assert hold is not None
            return hold
        if self._results:
            tick = replace(tick, commands=self._results + tick.commands)
            self._results = ()
        return activity.step(tick, events)

    def _with_notices(self, scene: Scene, held: bool, now: float, events: list[Event]) -> Scene:
        """Anyone nearby can ask to pair, so that notice never takes a question or a cue away."""
        notice = self._notice if now < self._notice_until and (held or not self.task) else None
        if notice is None:
            patience = _BRIEF_FAULT_SECONDS if scene.state is State.WAITING else 0.0
            self._announce(scene.prompt if held else "", now, events, patience)
        elif held or (scene.state is State.RESTING and not scene.question):
            self._announce(notice.prompt, now, events)
            return notice
        else:
            if scene.listening is not None:
                # By now the question has been read out, so this cuts nothing short.
                self._announce(notice.prompt, now, events)
            scene = replace(scene, notice=notice.prompt)
        return scene

    def _with_news(self, scene: Scene, now: float, events: list[Event]) -> Scene:
        if self._untold:
            events.append(Say(self._untold, own=False))
            self._news, self._untold = (self._untold, now + _TELL_SECONDS), ""
        news, until = self._news
        return replace(scene, notice=news) if now < until and not self.calling else scene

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
        for event in events:
            if isinstance(event, Confirmed) and event.kind == "call":
                self.calling, self._next_call = True, now
                self.call_text = "" if event.text == self.wording.call else event.text
        if self.calling and now >= self._next_call:
            events.append(Say(self.call_text or self.wording.calling))
            self._next_call = now + _CALL_REPEAT_SECONDS

    def _keep_alarm(
        self, cause: AlarmCause | None, hold: Scene | None, now: float, events: list[Event]
    ) -> None:
        self.alarm.update(now, cause)
        if self.alarm.sounding is None:
            self._next_alarm = float("-inf")
        elif now >= self._next_alarm and not self.calling:
            # The seizure warning is too long to repeat, and is on the screen and the page.
            reason = hold.prompt if hold and cause is not AlarmCause.WARNING else ""
            events.append(Say(f"{self.wording.cannot_call} {reason}".strip(), own=False))
            self._next_alarm = now + _ALARM_REPEAT_SECONDS
