"""The demo: a simulated person calibrates, writes a message and confirms it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lumispell.core.clock import RealClock
from lumispell.core.errors import InputError
from lumispell.core.scene import State
from lumispell.core.symbols import END
from lumispell.core.tick import Tick
from lumispell.devices.device import Device, LoopPart
from lumispell.lab.demo_commentary import Commentator
from lumispell.lab.harness import Harness
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config

READING_SECONDS = 0.5
"""For each new label, as for the reader whose rates the README gives."""

_LONGEST_TEXT = 200
"""Characters, which take the simulated person about ten minutes."""
_CALIBRATION_SHOWN_SECONDS = 15.0
"""Enough for an audience to see a few cued trials."""
# Far beyond the slowest way in, so that only a demo that is stuck gives up.
_MOST_SECONDS_PER_CHARACTER = 120.0
_MOST_SECONDS_TO_CONFIRM = 600.0
_LINGER_SECONDS = 2.5
"""A finished message stays this long before the next is begun."""


@dataclass(frozen=True)
class DemoResult:
    """What the simulated person wrote, and how fast."""

    text: str
    """As confirmed or, if the demo ended first, as it stood."""
    cpm: float
    """Up to the moment when the text was on show."""


class _SkippingClock(RealClock):
    """Real time, except that while `skipping` it jumps ahead in place of sleeping."""

    def __init__(self) -> None:
        self.skipping = False
        self._ahead = 0.0

    def now(self) -> float:
        return super().now() + self._ahead

    def sleep_until(self, moment: float) -> None:
        if self.skipping:
            self._ahead += max(0.0, moment - self.now())
        else:
            super().sleep_until(moment - self._ahead)


class Demo:
    """Runs the real dialogue with a simulated person, for an audience."""

    def __init__(
        self,
        config: Config,
        seed: int,
        outputs: Sequence[Device],
        windowed: bool,
        reading: float = READING_SECONDS,
    ) -> None:
        """With no outputs it runs on a virtual clock."""
        # Its few sentences would soon be known by heart, and the rate would mean nothing.
        config = replace(config, spelling=replace(config.spelling, learn=False))
        self._outputs = list(outputs)
        self._letters_only = config.spelling.speller in ("classic", "menu", "grid")
        self._clock = _SkippingClock()
        person = simulated_person(config, seed, reading)
        self.stage = Harness(config, person, self._clock if outputs else None)
        self.stage.loop.devices += outputs
        self._commentator = Commentator(self.stage)
        if outputs:
            self.stage.loop.activity = self._commentator
        self._characters, self._seconds = 0, 0.0
        texts, lights = self._commentator.texts, len(self.stage.steward.plan.way_in.frequencies)
        keys = f" – {texts.keys.format(count=lights or 6)}" if windowed else ""
        self.stage.session.badge = texts.badge + keys
        self.stage.session.warning_acknowledged = not (windowed and self.stage.session.flickers)

    @property
    def cpm(self) -> float:
        """Over all the sentences that no visitor has steered, or 0 before there is one."""
        return self._commentator.cpm

    def writable(self, text: str) -> str:
        alphabet = self.stage.steward.plan.model.alphabet
        wanted = " ".join(text.lower().split())
        if self._letters_only or not set(wanted) <= set(alphabet.symbols):
            wanted = alphabet.normalise(wanted)
        if not 0 < len(wanted) <= _LONGEST_TEXT:
            raise InputError(f"--text needs 1 to {_LONGEST_TEXT} letters; try --text hello")
        return wanted

    def calibrate(self) -> None:
        """An audience sees the first trials and the verdict, and is spared the minutes between."""
        stage, loop = self.stage, self.stage.loop
        if not stage.steward.plan.way_in.needs_headset:
            return
        stage.steward.calibrate()
        stage.run_until(lambda: loop.scene.state is State.CALIBRATING)
        stage.run_until(lambda: False, _CALIBRATION_SHOWN_SECONDS)
        stage.run_until(lambda: loop.scene.listening is None)
        everything, self._clock.skipping = loop.devices, True
        loop.devices = [device for device in everything if device not in self._outputs]
        skipping = self._commentator.texts.skipping
        notice = replace(loop.scene, question=None, cue=None, prompt=skipping)
        for output in self._outputs:
            output.present(Tick(loop.clock.now()), notice, ())
        stage.run_until(
            lambda: stage.steward.verdict or not stage.session.task or stage.session.paused
        )
        loop.devices, self._clock.skipping = everything, False
        stage.run_until(lambda: stage.session.task is None)
        verdict = stage.steward.verdict
        if verdict and not verdict.passed and stage.session.bedside is None:
            raise InputError("this simulated person failed the calibration; try another --seed")

    def write(self, wanted: str) -> DemoResult:
        stage, session, clock = self.stage, self.stage.session, self.stage.loop.clock
        has_end_symbol = not self._letters_only
        limit = float("inf") if self._outputs else _MOST_SECONDS_PER_CHARACTER * len(wanted)
        start, before = clock.now(), len(stage.confirmed)
        stage.person.wish = Goal(wanted + END if has_end_symbol else wanted, confirm=wanted)
        self._commentator.sentence, steered = wanted, False

        def is_on_show() -> bool:
            nonlocal steered
            steered |= stage.person.steered
            return session.text.startswith(wanted)

        if not stage.run_until(is_on_show, limit):
            return DemoResult(session.text, 0.0)
        seconds = max(clock.now() - start, LoopPart.period)
        cpm = 60 * len(wanted) / seconds
        # A visitor's time is not the speller's.
        if not steered:
            self._characters += len(wanted)
            self._seconds += seconds
            self._commentator.cpm = 60 * self._characters / self._seconds

        by_menu = Goal(None, ("say",), wanted, hurried=True)

        def said() -> list[str]:
            return [event.text for event in stage.confirmed[before:] if event.text == wanted]

        def finish() -> bool:
            # Without an end symbol, the way to finish is through the menu.
            if not has_end_symbol:
                written = session.text.strip() == wanted
                # The hold that opens the menu writes a little, which the menu then takes back.
                holding = stage.person.wish is by_menu and stage.loop.scene.menu_target is not None
                stage.person.wish = by_menu if written or holding else Goal(wanted)
            return bool(said())

        stage.run_until(finish, limit + _MOST_SECONDS_TO_CONFIRM)
        stage.person.wish = Goal()
        stage.run_until(lambda: False, _LINGER_SECONDS)
        return DemoResult(next(iter(said()), session.text), cpm)
