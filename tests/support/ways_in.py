"""Configs, real recordings and a scored bedside for the flash and steering spellers."""

from dataclasses import replace
from functools import cache

import numpy as np

from lumispell.activities.bedside.bedside import Bedside
from lumispell.activities.bedside.live_settings import LiveSettings
from lumispell.appliance.loop import Loop
from lumispell.appliance.resolved_config import resolve_config
from lumispell.core.clock import VirtualClock
from lumispell.core.events import Confirmed
from lumispell.core.scene import State
from lumispell.core.signals import Annotation, Recording
from lumispell.decoding.p300.decoder import pace_of
from lumispell.decoding.registry import fit
from lumispell.devices.device import Device
from lumispell.lab.harness import Harness
from lumispell.lab.scoring import SpellingScore, is_abandoned, is_written, wanted_text
from lumispell.lab.users.epoch_splicer import EpochSplicer
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import held_apart, recorded_person, simulated_person
from lumispell.language.alphabet import alphabet_for
from lumispell.spelling.user_model import UserModel
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.recordings import read_recording
from tests.support.data import DATA

FLASH_SUBJECTS = ("matrix/s01", "flashes/s01", "flashes/s03", "flashes/s04")


def config_of(speller, decoder="auto", **sections):
    return Config(spelling=SpellingSettings(speller, decoder), **sections)


@cache
def simulated_calibration(speller, decoder="auto", seed=1):
    """From the real lesson. A switch has its own."""
    config = config_of(speller, decoder)
    stage = Harness(config, simulated_person(config, seed))
    if decoder == "switch":
        return stage.steward.plan.way_in.usable(None)
    stage.calibrate()
    assert stage.steward.verdict.passed, stage.steward.verdict.text
    return stage.steward.store.person.calibration.value


@cache
def recording(name):
    return read_recording(DATA / f"{name}.edf")


@cache
def real(subject):
    """A calibration, and recordings that it has not seen."""
    if subject == "imagery":
        lesson, *played = (recording(f"imagery/s01-{run}") for run in (1, 2, 3))
    elif subject.startswith("matrix"):
        lesson, *played = (recording(f"p300/{subject}-{run}") for run in (1, 2))
    else:
        lesson, *played = held_apart(recording(f"p300/{subject}"))
    return fit(lesson), played


def spliced(subject, count=1500):
    """What a replay streams when every sixth flash is attended to, as a recording."""
    calibration, played = real(subject)
    pace, rate = pace_of(calibration), played[0].rate
    reel, length, pieces, notes = EpochSplicer(played, pace, 0), round(pace * rate), [], []
    for flash in range(count):
        reel.flash(flash % 6 == 0)
        pieces.append(reel.play(length))
        notes.append(Annotation(flash * length / rate, 0, "nontarget" if flash % 6 else "target"))
    return Recording(np.hstack(pieces), rate, calibration.channels, tuple(notes))


class Unpredicting:
    """Ranks the symbols alphabetically whatever the text, which makes the layout a fixed one."""

    alphabet = alphabet_for("en")

    def predict(self, message):
        shares = np.array([1 if at < 27 else 1e-6 for at in range(len(self.alphabet.symbols))])
        return shares / shares.sum()


def lagging_score(lines, decoder, fixed):
    """Of a simulated person whose acts move the arrow a second late."""
    config = config_of("hex", decoder)
    if fixed:
        config = replace(config, hex=replace(config.hex, delete_prior=0.001))
    calibration, person = simulated_calibration("hex", decoder), simulated_person(config, 1)
    predictor = Unpredicting() if fixed else None
    return Trial(config, calibration, person, predictor).spell(lines)


class Trial(Device):
    """A stand-in at the bedside, with a tally of their selections."""

    def __init__(self, config, calibration, person, predictor=None):
        plan = resolve_config(config)
        user = UserModel(calibration.confusion, calibration.seconds)
        means = plan.way_in.means(calibration, user, predictor or plan.model)
        self.bedside = Bedside(means, plan.manner, LiveSettings())
        self.person = person
        self.loop = Loop(VirtualClock(), self.bedside, [person, self])
        self.selections = self.right = 0
        self.confirmed = []
        self._meant, self._chosen = None, None

    @classmethod
    def replayed(cls, subject, speller, seed=0):
        calibration, played = real(subject)
        person = recorded_person(calibration, played, seed)
        return cls(config_of(speller, calibration.decoder), calibration, person)

    def present(self, tick, scene, events):
        self.confirmed += [event for event in events if isinstance(event, Confirmed)]
        if scene.listening is not None:
            self._meant = self.person.target
        if scene.chosen is not None and self._chosen is None:
            self.selections += 1
            self.right += scene.chosen == self._meant
        self._chosen = scene.chosen

    def spell(self, lines):
        score, composer, clock = SpellingScore(), self.bedside.composer, self.loop.clock
        for line in lines:
            composer.rewrite("")
            self.bedside.begin(resting=False)
            self.person.wish, self.person.queries = Goal(wanted_text(line)), 0
            start = clock.now()
            while not (is_written(line, composer.text) or is_abandoned(line, self.person.queries)):
                self.loop.turn()
            done = is_written(line, composer.text)
            score.add(line, done, self.person.queries, clock.now() - start)
        return score

    def idle(self, seconds):
        """The share of the time that is spent at rest, while the person attends to nothing."""
        self.person.wish = Goal()
        end, states = self.loop.clock.now() + seconds, []
        while self.loop.clock.now() < end:
            states.append(self.loop.turn().state)
        return states.count(State.RESTING) / len(states)
