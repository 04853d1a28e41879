"""Calibration: runs cued trials, collects its EEG, waits for the fit and gives the verdict."""

from collections.abc import Sequence

from lumispell.activities.activity import Activity
from lumispell.activities.sample_collector import SampleCollector
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.events import Event, TrialsCollected
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick

# A headset's samples can come half a second late, and a response outlasts its stimulus.
_TAIL_SECONDS = 1.0
_VERDICT_SECONDS = 5.0
"""Long enough to read one sentence."""


class CalibrationRun:
    """The activity that runs cued trials, has their EEG fitted, and shows the verdict."""

    def __init__(self, lesson: Activity, channels: Sequence[str], voice: PromptSpeaker) -> None:
        self.finished = False
        self.verdict: Verdict | None = None
        self._cued_trials = lesson
        self._collector: SampleCollector | None = SampleCollector(channels)
        self._voice = voice
        self._until = 0.0

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        if self._collector is not None:
            return self._collect(self._collector, tick, events)
        self._voice.hear(tick)
        if self.verdict is None:
            self.verdict = _verdict_in(tick)
            if self.verdict is None:
                return _FITTING
            self._until = tick.now + _VERDICT_SECONDS
            self._voice.prompt(self.verdict.text, tick.now, events)
        self.finished = tick.now >= self._until and not self._voice.speaking(tick.now)
        return Scene(State.CALIBRATING, prompt=self.verdict.text, progress=1.0)

    def interrupt(self, now: float, events: list[Event]) -> None:
        if self._collector is not None and not self._cued_trials.finished:
            self._cued_trials.interrupt(now, events)
            self._collector.take(Tick(now), events)

    def _collect(self, collector: SampleCollector, tick: Tick, events: list[Event]) -> Scene:
        scene = _FITTING
        if not self._cued_trials.finished:
            scene = self._cued_trials.step(tick, events)
            self._until = tick.now + _TAIL_SECONDS
        collector.take(tick, events)
        if tick.now >= self._until:
            events.append(TrialsCollected(collector.recording()))
            self._collector = None
        return scene


_FITTING = Scene(State.CALIBRATING, prompt="Working out the result…", progress=1.0)


def _verdict_in(tick: Tick) -> Verdict | None:
    for command in tick.commands:
        if command.name == "fitted" and isinstance(command.value, Calibration):
            return command.value.verdict
        if command.name == "unfitted":
            return Verdict(False, str(command.value))
    return None
