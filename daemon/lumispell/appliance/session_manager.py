"""Keeps the session in step with the config, the stored person and each new calibration."""

import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import asdict, replace
from typing import Any

from lumispell.activities.activity import Activity
from lumispell.activities.bedside.bedside import Bedside
from lumispell.activities.bedside.composer import MessageLearnt
from lumispell.activities.bedside.live_settings import LiveSettings
from lumispell.activities.bedside.own_settings import Adjusted, Adjustment, PhraseSaved
from lumispell.activities.calibration.calibration_run import CalibrationRun
from lumispell.activities.practice.copy_spelling import CopySpelling
from lumispell.activities.session import Session
from lumispell.activities.spoken_prompts import PromptSpeaker
from lumispell.activities.translations import Translations
from lumispell.appliance.adjustments import changes_for
from lumispell.appliance.bedside_factory import make_bedside, recent_messages
from lumispell.appliance.fit_worker import Fitter
from lumispell.appliance.person_updates import keep_calibration, keep_learnt, keep_progress
from lumispell.appliance.resolved_config import ResolvedConfig, resolve_config
from lumispell.appliance.setting_layers import SettingLayers
from lumispell.appliance.wall_clock import clock_is_trusted, is_within
from lumispell.core.calibration import Calibration, Verdict
from lumispell.core.errors import InputError
from lumispell.core.events import CarerQuestion, Event, TrialsCollected
from lumispell.core.scene import Scene
from lumispell.core.tick import Command, Report, Tick
from lumispell.decoding.quality import QualityMonitor
from lumispell.devices.device import LoopPart, Stage
from lumispell.storage.config import Config
from lumispell.storage.people import Learning, PersistentState, Person, Store
from lumispell.storage.phrasebook import read_list


class SessionManager(LoopPart):
    """Joins the session to the store: it loads a person, and stores what they change."""

    stage = Stage.UPDATE
    problem_source = "electrodes"

    def __init__(
        self,
        plan: ResolvedConfig,
        store: Store,
        fitter: Fitter,
        resolve: Callable[[Config], ResolvedConfig] = resolve_config,
        config: Config | None = None,
    ) -> None:
        """`resolve` made `plan` from `config`, and does the same when a setting changes."""
        self.session = session = Session()
        standing = store.standing.value
        session.calling, session.call_text = standing.calling, standing.call_text
        session.stopped, session.paused = standing.stopped, standing.paused
        session.alarm.excuse(standing.headset_off)
        self.store = store
        self.room = LiveSettings()
        self.verdict: Verdict | None = None
        """Of the last calibration tried, which is not the stored one if it failed."""
        self._fitter = fitter
        self._fitting: tuple[Activity | None, Future[Command]] | None = None
        self._next_check = 0.0
        self._clock_trusted = True
        self._loaded: tuple[Person, Calibration | None, tuple[object, ...]] | None = None
        """What the dialogue in use was built for."""
        self._outdated = False
        self._problem_source = ""
        self._montage: tuple[str, ...] = ()
        self.quality = QualityMonitor(self._montage)
        self.settings_revision = 0
        """Goes up whenever a setting may have changed."""
        self._resolve = resolve
        self._load_person(SettingLayers(config or plan.config, store, resolve, plan))

    def adopt(self, plan: ResolvedConfig, config: Config | None = None) -> None:
        """Load the current person afresh. If that raises InputError, nothing has changed.

        A new `plan` is that of a new config file, over which the stored settings are laid.
        A question that is open stays so: the new dialogue takes over when it has been answered.
        """
        if plan is self.plan and config is None:
            self._load(plan)
        else:
            self._load_person(SettingLayers(config or plan.config, self.store, self._resolve, plan))

    def change_settings(self, changes: Mapping[str, object]) -> None:
        """Apply values by key, and keep them with the profile or the kit. None undoes a choice.

        If that raises InputError, nothing has changed.
        """
        plan = self.settings.tried(changes)
        if not all(key.startswith(("lights.brightness", "voice.")) for key in changes):
            self.require_no_task()
        if set(changes) != {"lights.brightness"}:
            before = self.plan.config
            self._load(plan)
            if _stimulus_of(before) != _stimulus_of(plan.config):
                self.verdict = None
        self.settings.keep(changes)
        self._set_brightness()

    def _load_person(self, settings: SettingLayers) -> None:
        try:
            self._load(settings.in_force())
        except InputError as error:
            self._load(settings.give_up(error))
        self.settings = settings

    def _set_brightness(self) -> None:
        own = self.store.person.preferences.value.brightness
        self.session.brightness = own or self.plan.config.lights.brightness
        self.settings_revision += 1

    def _load(self, plan: ResolvedConfig) -> None:
        session, preferences = self.session, self.store.person.preferences.value
        self._install(make_bedside(plan, self.store.person, self.room), plan)
        self.plan = plan
        if plan.config.headset.montage != self._montage:
            self._montage = plan.config.headset.montage
            self.quality = QualityMonitor(self._montage)
        self.room.private_draft = plan.config.bedside.private_draft
        session.language = plan.model.alphabet.language
        session.wording = plan.manner.wording
        session.spoken_prompts = plan.manner.spoken_prompts
        session.flickers = plan.way_in.flickers
        session.warning_acknowledged = preferences.warning_acknowledged
        self._set_brightness()
        usual = plan.manner.wording.quick_phrases
        self.room.phrases = usual if preferences.phrases is None else preferences.phrases
        marks = self.store.person.phrasebook.value
        self.room.urgent, self.room.categories = frozenset(marks.urgent), marks.category_of

    @property
    def calibrated(self) -> bool:
        stored, way_in = self.store.person.calibration.value, self.plan.way_in
        return not way_in.needs_headset or (stored is not None and way_in.usable(stored) is stored)

    def prefer(self, **changes: Any) -> None:
        kept = self.store.person.preferences
        kept.set(replace(kept.value, **changes))

    def switch_to(self, name: str) -> None:
        self.require_no_task()
        standing = self.store.standing
        standing.set(replace(standing.value, profile=self.store.find(name)))
        self.verdict = None
        self._load_person(self.settings)

    def forget(self) -> None:
        self.store.person.learning.set(Learning())
        self.adopt(self.plan)

    def calibrate(self) -> None:
        plan, spoken = self.plan, self.plan.manner.spoken_prompts
        trials = plan.way_in.lesson(plan.manner.wording, spoken)
        self.require_no_task()
        self.session.task = CalibrationRun(
            trials, plan.config.headset.montage, PromptSpeaker(spoken), self.session.language
        )
        self.verdict = None

    def begin_study(self, study: Activity) -> None:
        self.require_no_task()
        session = self.session
        session.task, session.studying = study, True
        session.stopped = session.paused = False

    def poll(self, now: float) -> Sequence[Report]:
        if now >= self._next_check:
            self._next_check = now + 1
            self._check_clock()
            self._check_contact()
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
        self._problem_source = tick.problem_source
        if tick.samples is not None:
            self.quality.feed(tick.samples)
        for command in tick.commands:
            if command.name == "ask":
                asked = command.value
                self.room.question = asked if isinstance(asked, CarerQuestion) else None
        for event in events:
            if isinstance(event, MessageLearnt):
                keep_learnt(self.store.person, event)
            elif isinstance(event, Adjusted):
                self._adjust(event.adjustment)
            elif isinstance(event, PhraseSaved):
                self._save_phrase(event.text)
            elif isinstance(event, TrialsCollected):
                asked = (self.plan.config.spelling.decoder, self.plan.way_in.keep_targets)
                decoder, targets = (
                    asked if isinstance(session.task, CalibrationRun) else ("auto", None)
                )
                self._fitting = session.task, self._fitter(event.recording, decoder, targets)
        person, standing = self.store.person, self.store.standing
        if session.bedside is not None:
            keep_progress(person, session.bedside)
        if session.warning_acknowledged != person.preferences.value.warning_acknowledged:
            self.prefer(warning_acknowledged=session.warning_acknowledged)
        # A restart in the middle of a study must come up dark.
        stopped, off = session.stopped or session.studying, session.alarm.off_on_purpose
        state = session.calling, stopped, session.paused, off or session.studying, session.call_text
        standing.set(PersistentState(standing.value.profile, *state))
        if self._outdated and session.bedside and session.bedside.between_questions:
            self.adopt(self.plan)

    def status(self) -> Mapping[str, object]:
        session, question = self.session, self.room.question
        return {
            "alarm": session.alarm.sounding or "",
            "cannot_call": session.alarm.cause or "",
            "problem_source": self._problem_source,
            "headset_off": session.alarm.off_on_purpose,
            "paused": session.paused,
            "gaze_resting": bool(session.bedside and session.bedside.gaze_resting),
            "question": question and asdict(question),
            "call_text": session.call_text,
            "private_draft": self.room.private_draft,
            "settings_revision": self.settings_revision,
            "clock_trusted": self._clock_trusted,
        }

    def _install(self, bedside: Bedside | None, plan: ResolvedConfig) -> None:
        old, person = self.session.bedside, self.store.person
        wanted = person, person.calibration.value, _stimulus_of(plan.config)
        self._outdated = bool(
            old and bedside and wanted == self._loaded and not old.between_questions
        )
        if self._outdated:
            return
        if self._loaded is None or self._loaded[0] is not person:
            self.room.question, self.room.recent = None, recent_messages(person)
        elif old and bedside and self._loaded[1] is person.calibration.value:
            bedside.take_over(old)
        self.session.bedside, self._loaded = bedside, wanted

    def _adjust(self, step: Adjustment) -> None:
        if changes := changes_for(step, self.plan, self.session.brightness):
            self.change_settings(changes)
        elif bedside := self.session.bedside:
            (bedside.pace.slower if step is Adjustment.SLOWER else bedside.pace.faster)()

    def _save_phrase(self, text: str) -> None:
        words = self.session.wording
        try:
            phrases = read_list([*self.room.phrases, text])
        except InputError:
            self.session.tell(words.not_saved)
            return
        self.prefer(phrases=phrases)
        self.room.phrases = phrases
        self.session.tell(words.saved)

    def _check_clock(self) -> None:
        """Quiet hours take away the person's call, so a clock in doubt means none."""
        span = self.plan.config.bedside.quiet_minutes()
        self._clock_trusted = span is None or clock_is_trusted()
        self.room.quiet = bool(span and self._clock_trusted and is_within(span, time.localtime()))

    def _check_contact(self) -> None:
        # A study keeps whatever it records, and its researcher judges the electrodes.
        watched = self.plan.way_in.needs_headset and not self.session.studying
        lost = watched and self.quality.has_lost_contact()
        self.problem = Translations.electrodes_fault if lost else ""

    @property
    def busy(self) -> bool:
        """Whether a calibration or a study is under way."""
        return self.session.task is not None and not isinstance(self.session.task, CopySpelling)

    def require_no_task(self) -> None:
        """Practice gives way, since it can be begun again at no cost."""
        if self.busy:
            raise InputError("a calibration or a study is under way; wait for it, or stop it")
        self.session.task = None

    def _take_calibration(self, result: object) -> None:
        self.verdict = (
            result.verdict if isinstance(result, Calibration) else Verdict(False, str(result))
        )
        if isinstance(result, Calibration) and result.verdict.passed:
            keep_calibration(self.store.person, result)
            self.adopt(self.plan)


def _stimulus_of(config: Config) -> tuple[object, ...]:
    """The settings without which a question that is under way cannot go on."""
    lights, spelling = replace(config.lights, brightness=1.0), config.spelling
    return config.headset, lights, config.leds.enabled, spelling.speller, spelling.decoder
