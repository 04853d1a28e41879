"""Tells the demo's audience what the simulated person is doing, and what the decoder sees."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lumispell.core.events import Event
from lumispell.core.scene import Commentary, Scene, State
from lumispell.core.signals import Evidence
from lumispell.core.tick import Tick
from lumispell.lab.harness import Harness
from lumispell.language.folders import Texts

_RENEWED_SECONDS = 1 / 15
"""Often enough for the EEG to scroll smoothly, and a quarter of the frames."""
_EEG_SAMPLES = 625
"""2.5 s of simulated EEG, in which single waves can still be told apart."""
_EEG_CHANNELS = 3
_HINT_SECONDS = 3.0
"""How long the answer to a key with no meaning stays."""


@dataclass(frozen=True)
class DemoTexts(Texts):
    """What the demo says to its audience."""

    SECTION = "demo"

    badge: str = "Simulated person"
    keys: str = "press 1–{count} or click a light to steer, Q to quit"
    skipping: str = "Skipping ahead…"
    calibrating: str = "Calibration: the speller learns this person's EEG"
    attempt: str = "Trying to write: “{text}”"
    rate: str = "So far: {cpm:.0f} characters a minute"
    reading: str = "Reading the choices…"
    attending: str = "Looking at light {number}"
    attending_symbol: str = "Attending to {label}"
    steered: str = "You steer the gaze to light {number}"
    your_turn: str = "Your turn: press a number or click a light"
    unused_key: str = "That key does nothing. Try a light's number"
    chose: str = "Read from the EEG: {label}"
    gaze: str = "gaze"
    evidence: str = "evidence in the EEG"
    eeg: str = "Simulated EEG"


class Commentator:
    """Steps the session in its place, and adds the commentary to each scene."""

    def __init__(self, harness: Harness) -> None:
        plan = harness.steward.plan
        self.texts = DemoTexts.of(plan.model.alphabet.language)
        self.sentence = ""
        self.cpm = 0.0
        """Over the sentences so far."""
        self._person, self._session = harness.person, harness.session
        self._channels = tuple(plan.config.headset.montage[:_EEG_CHANNELS])
        shown = _EEG_SAMPLES if plan.way_in.needs_headset else 0
        self._eeg = np.full((len(self._channels), shown), np.nan)
        self._commentary: Commentary | None = None
        self._gaze: int | None = None
        self._due = self._hint_until = -math.inf

    @property
    def finished(self) -> bool:
        return self._session.finished

    def step(self, tick: Tick, events: list[Event]) -> Scene:
        scene = self._session.step(tick, events)
        if tick.samples is not None and self._eeg.size:
            fresh = tick.samples.eeg[: len(self._channels)]
            self._eeg = np.hstack([self._eeg, fresh])[:, -_EEG_SAMPLES:]
        for command in tick.commands:
            if command.name in ("gaze", "unused-key"):
                self._hint_until = tick.now + _HINT_SECONDS * (command.name == "unused-key")
        if tick.now >= self._due:
            self._commentary, self._due = (
                self._comment(scene, tick.now),
                tick.now + _RENEWED_SECONDS,
            )
        return replace(scene, commentary=self._commentary)

    def interrupt(self, now: float, events: list[Event]) -> None:
        self._session.interrupt(now, events)

    def _comment(self, scene: Scene, now: float) -> Commentary:
        texts = self.texts
        heading = texts.calibrating if scene.state is State.CALIBRATING else ""
        if self.sentence:
            heading = texts.attempt.format(text=self.sentence)
        gaze = self._person.target if scene.chosen is None else self._gaze
        self._gaze = gaze
        return Commentary(
            heading,
            texts.unused_key if now < self._hint_until else self._doing(scene),
            texts.rate.format(cpm=self.cpm) if self.cpm else "",
            (texts.gaze, texts.evidence, texts.eeg),
            gaze if scene.question else None,
            self._person.steered,
            self._shares(scene),
            self._eeg,
            self._channels,
        )

    def _doing(self, scene: Scene) -> str:
        texts, person, question = self.texts, self._person, scene.question
        if question is None:
            return ""
        if scene.chosen is not None:
            return texts.chose.format(label=question.options[scene.chosen].label)
        target = person.target
        if person.steered:
            return texts.your_turn if target is None else texts.steered.format(number=target + 1)
        if scene.listening is None or target is None or target >= len(question.options):
            return texts.reading if person.wanted is not None and person.has_read else ""
        if scene.lights:
            return texts.attending.format(number=target + 1)
        return texts.attending_symbol.format(label=question.options[target].label)

    def _shares(self, scene: Scene) -> tuple[float, ...]:
        """The posterior of each target, where no target at all is as likely as all of them."""
        bedside = self._session.bedside
        is_heard = scene.listening is not None or scene.chosen is not None
        gathered = getattr(bedside and bedside.asker, "gathered", None)
        if not (is_heard and gathered and scene.question) or self._session.task:
            return ()
        evidence: Evidence = gathered()
        in_use = np.array([bool(option.label) for option in scene.question.options])
        if len(evidence.targets) != len(in_use):
            return ()
        scores = np.where(in_use, evidence.targets, -np.inf)
        total = np.logaddexp.reduce([*scores, evidence.none + math.log(in_use.sum())])
        return tuple(np.exp(scores - total).tolist()) if np.isfinite(total) else ()
