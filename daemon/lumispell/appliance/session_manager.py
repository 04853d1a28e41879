"""Keeps the session in step with the config, the stored person and each new calibration."""

import time
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from typing import Any

from lumispell.activities.activity import Activity
from lumispell.activities.bedside.composer import MessageLearnt
from lumispell.activities.bedside.conversation import LiveSettings
from lumispell.activities.calibration.calibration_run import CalibrationRun
from lumispell.activities.session import Session
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.appliance.bedside_factory import latest_that_fit, make_bedside
from lumispell.appliance.fit_worker import Fitter
from lumispell.appliance.resolved_config import ResolvedConfig
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.errors import InputError
from lumispell.core.events import Event, TrialsCollected
from lumispell.core.scene import Scene
from lumispell.core.tick import Command, Report, Tick
from lumispell.devices.device import LoopPart, Stage
from lumispell.storage.people import Draft, Learning, ReadingSpeed, Store


class SessionManager(LoopPart):
    """Joins the session to the store: it loads a person, and stores what they change."""

    stage = Stage.UPDATE

    def __init__(self, plan: ResolvedConfig, store: Store, fitter: Fitter) -> None:
        self.session = Session()
        self.session.calling = store.standing.value.calling
        self.session.stopped = store.standing.value.stopped
        self.store = store
        self.room = LiveSettings()
        self.verdict: Verdict | None = None
        """Of the last calibration tried, which is not the stored one if it failed."""
        self._fitter = fitter
        self._fitting: tuple[Activity | None, Future[Command]] | None = None
        self._next_clock_check = 0.0
        self.adopt(plan)

    def adopt(self, plan: ResolvedConfig) -> None:
        """Load the current person afresh. If that raises InputError, nothing has changed."""
        session, preferences = self.session, self.store.person.preferences.value
        session.bedside = make_bedside(plan, self.store.person, self.room)
        self.plan = plan
        session.wording = plan.manner.wording
        session.spoken_prompts = plan.manner.spoken_prompts
        session.flickers = plan.way_in.flickers
        session.warning_acknowledged = preferences.warning_acknowledged
        session.brightness = preferences.brightness or plan.config.lights.brightness
        usual = plan.manner.wording.quick_phrases
        self.room.phrases = usual if preferences.phrases is None else preferences.phrases

    @property
    def calibrated(self) -> bool:
        stored, way_in = self.store.person.calibration.value, self.plan.way_in
        return not way_in.needs_headset or (stored is not None and way_in.usable(stored) is stored)

    def prefer(self, **changes: Any) -> None:
        kept = self.store.person.preferences
        kept.set(replace(kept.value, **changes))

    def switch_to(self, name: str) -> None:
        self._require_no_task()
        standing = self.store.standing
        standing.set(replace(standing.value, profile=self.store.find(name)))
        self.verdict = None
        self.adopt(self.plan)

    def forget(self) -> None:
        self.store.person.learning.set(Learning())
        self.adopt(self.plan)

    def calibrate(self) -> None:
        plan, spoken = self.plan, self.plan.manner.spoken_prompts
        trials = plan.way_in.lesson(plan.manner.wording, spoken)
        self._require_no_task()
        self.session.task = CalibrationRun(
            trials, plan.config.headset.montage, PromptSpeaker(spoken)
        )
        self.verdict = None

    def begin_study(self, study: Activity) -> None:
        self._require_no_task()
        session = self.session
        session.task, session.studying = study, True
        session.stopped = session.paused = False

    def poll(self, now: float) -> Sequence[Report]:
        if now >= self._next_clock_check:
            self._next_clock_check = now + 1
            self.room.quiet = _within(self.plan.config.bedside.quiet_minutes(), time.localtime())
        if self._fitting is None or not self._fitting[1].done():
            return ()
        task, result = self._fitting[0], self._fitting[1].result()
        self._fitting = None
        if task is not self.session.task:
            return ()
        if isinstance(task, CalibrationRun):
            self._take_calibration(result.value)
        return (result,)

    def present(self, tick: Tick, scene: Scene, events: Sequence[Event]) -> None:
        session = self.session
        for event in events:
            if isinstance(event, MessageLearnt):
                self._remember(event)
            elif isinstance(event, TrialsCollected):
                asked = (self.plan.config.spelling.decoder, self.plan.way_in.keep_targets)
                decoder, targets = (
                    asked if isinstance(session.task, CalibrationRun) else ("auto", None)
                )
                self._fitting = session.task, self._fitter(event.recording, decoder, targets)
        person, standing = self.store.person, self.store.standing
        if session.bedside is not None:
            person.draft.set(Draft(session.text, session.bedside.resting))
            if (pace := session.bedside.pace).is_known:
                person.pace.set(ReadingSpeed(pace.learnt_seconds, pace.least_label_seconds))
        if session.warning_acknowledged != person.preferences.value.warning_acknowledged:
            self.prefer(warning_acknowledged=session.warning_acknowledged)
        # A restart in the middle of a study must come up dark.
        stopped = session.stopped or session.studying
        if (session.calling, stopped) != (standing.value.calling, standing.value.stopped):
            standing.set(replace(standing.value, calling=session.calling, stopped=stopped))

    def _require_no_task(self) -> None:
        if self.session.task is not None:
            raise InputError("a calibration or a study is under way; wait for it, or stop it")

    def _take_calibration(self, result: object) -> None:
        self.verdict = (
            result.verdict if isinstance(result, Calibration) else Verdict(False, str(result))
        )
        if isinstance(result, Calibration) and result.verdict.passed:
            person = self.store.person
            person.calibration.set(result)
            person.learning.set(Learning(person.learning.value.messages))
            person.draft.set(replace(person.draft.value, resting=False))
            self.adopt(self.plan)

    def _remember(self, learnt: MessageLearnt) -> None:
        kept = self.store.person.learning
        learning = Learning(latest_that_fit([*kept.value.messages, learnt.message]))
        if learnt.user is not None:
            confusion, seconds = learnt.user.confusion.tolist(), learnt.user.seconds.tolist()
            learning = replace(
                learning, confusion=tuple(map(tuple, confusion)), seconds=tuple(map(tuple, seconds))
            )
        kept.set(learning)


def _within(span: tuple[int, int] | None, moment: time.struct_time) -> bool:
    if span is None:
        return False
    start, end = span
    day = 24 * 60
    return (moment.tm_hour * 60 + moment.tm_min - start) % day < (end - start) % day
