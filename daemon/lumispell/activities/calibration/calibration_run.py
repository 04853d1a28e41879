"""Calibration: runs cued trials, collects its EEG, waits for the fit and gives the verdict."""

from collections.abc import Sequence
from dataclasses import dataclass

from lumispell.activities.activity import Activity
from lumispell.activities.sample_collector import SampleCollector
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.events import Event, TrialsCollected
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.language.folders import Texts

NO_RESULT = "The result could not be worked out. Try again."

# A headset's samples can come half a second late, and a response outlasts its stimulus.
_TAIL_SECONDS = 1.0
_VERDICT_SECONDS = 5.0
"""Long enough to read one sentence."""
_LONGEST_WAIT_SECONDS = 320.0
"""A little over the fit's own limit, for a result that is lost on its way."""


@dataclass(frozen=True)
class CalibrationTexts(Texts):
    """What the person is told once the trials are over."""

    SECTION = "calibration"

    fitting: str = "Working out the result…"
    passed: str = "Calibration worked."
    failed: str = "Calibration did not work. It can be tried again."


class CalibrationRun:
    """The activity that runs cued trials, has their EEG fitted, and shows the verdict."""

    def __init__(
        self, lesson: Activity, channels: Sequence[str], voice: PromptSpeaker, language: str = "en"
    ) -> None:
        self.finished = False
        self.verdict: Verdict | None = None
        self._cued_trials = lesson
        self._collector: SampleCollector | None = SampleCollector(channels)
        self._voice = voice
        self._until = 0.0
        self._texts = CalibrationTexts.of(language)
        self._fitting = Scene(State.CALIBRATING, prompt=self._texts.fitting, progress=1.0)

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        if self._collector is not None:
            return self._collect(self._collector, tick, events)
        self._voice.hear(tick)
        if self.verdict is None:
            self.verdict = _verdict_in(tick)
            if self.verdict is None and tick.now >= self._until + _LONGEST_WAIT_SECONDS:
                self.verdict = Verdict(False, NO_RESULT)
            if self.verdict is None:
                return self._fitting
            self._until = tick.now + _VERDICT_SECONDS
            self._voice.prompt(self._told(self.verdict), tick.now, events)
        self.finished = tick.now >= self._until and not self._voice.speaking(tick.now)
        return Scene(State.CALIBRATING, prompt=self._told(self.verdict), progress=1.0)

    def interrupt(self, now: float, events: list[Event]) -> None:
        if self._collector is not None and not self._cued_trials.finished:
            self._cued_trials.interrupt(now, events)
            self._collector.take(Tick(now), events)

    def _told(self, verdict: Verdict) -> str:
        """The verdict's own text is English. Anyone else's carer finds it on the page."""
        if self._texts == CalibrationTexts():
            return verdict.text
        return self._texts.passed if verdict.passed else self._texts.failed

    def _collect(self, collector: SampleCollector, tick: Tick, events: list[Event]) -> Scene:
        scene = self._fitting
        if not self._cued_trials.finished:
            scene = self._cued_trials.step(tick, events)
            self._until = tick.now + _TAIL_SECONDS
        collector.take(tick, events)
        if tick.now >= self._until:
            events.append(TrialsCollected(collector.recording()))
            self._collector = None
        return scene


def _verdict_in(tick: Tick) -> Verdict | None:
    for command in tick.commands:
        if command.name == "fitted" and isinstance(command.value, Calibration):
            return command.value.verdict
        if command.name == "unfitted":
            return Verdict(False, str(command.value))
    return None
