"""A simulated patient at a calibrated appliance, acting by EEG alone."""

from functools import cache

from lumispell.core.events import Say
from lumispell.core.scene import State
from lumispell.core.symbols import END
from lumispell.core.tick import Command
from lumispell.devices.device import Device
from lumispell.lab.harness import Harness
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config, LightSettings, SpellingSettings
from lumispell.storage.people import Store

FREQUENCIES = (7.5, 12.0, 8.57, 13.4, 6.67, 10.9, 14.3, 16.1)
BRISK = Config(spelling=SpellingSettings(reading_seconds=1.0))


def config_for(targets, **sections):
    return Config(lights=LightSettings(frequencies=FREQUENCIES[:targets]), **sections)


@cache
def calibration_for(lights, seed):
    config = Config(lights=lights)
    stage = Harness(config, simulated_person(config, seed))
    stage.calibrate()
    assert stage.steward.verdict.passed, stage.steward.verdict.text
    return stage.steward.store.person.calibration.value


class Carer(Device):
    """Gives commands, and notes what can be heard and which choices are made."""

    def __init__(self):
        self.pending, self.heard, self.choices = [], [], []
        self._chosen = None

    def poll(self, now):
        reports, self.pending = self.pending, []
        return reports

    def present(self, tick, scene, events):
        self.heard += [event for event in events if isinstance(event, Say)]
        if scene.chosen is not None and self._chosen is None:
            self.choices.append(scene.question.options[scene.chosen])
        self._chosen = scene.chosen


class Patient(Harness):
    def __init__(self, config=None, seed=1, store=None, person=None, calibration=None):
        config, store = config or Config(), store or Store(None)
        if store.person.calibration.value is None:
            store.person.calibration.set(calibration or calibration_for(config.lights, seed))
        super().__init__(config, person or simulated_person(config, seed), store=store)
        self.session.warning_acknowledged = True
        self.carer = Carer()
        self.loop.devices.append(self.carer)

    @property
    def state(self):
        return self.loop.scene.state

    def command(self, name, value=None):
        self.carer.pending.append(Command(name, value))
        return self.loop.turn()

    def pursue(self, wish, done, seconds=900):
        self.person.wish = wish
        assert self.run_until(done, seconds), (wish, self.loop.scene)
        self.person.wish = Goal()

    def pursue_until_confirmed(self, wish):
        before = len(self.confirmed)
        self.pursue(wish, lambda: len(self.confirmed) > before)
        return self.confirmed[-1]

    def wake(self):
        self.pursue(Goal(actions=("wake",)), lambda: self.state is State.SPELLING)

    def write(self, text):
        self.pursue(Goal(text), lambda: self.session.text.startswith(text))

    def say(self, text):
        return self.pursue_until_confirmed(Goal(text + END, confirm=text))

    def shows(self, name):
        """Whether an option of this name is lit."""
        scene = self.loop.scene
        options = scene.question.options if scene.question and scene.listening else ()
        return any(name in option.continuations for option in options)

    def wait(self, seconds):
        self.run_until(lambda: False, seconds)

    def draft(self, text):
        """Start from a text that was written earlier."""
        self.session.bedside.composer.rewrite(text)
        self.session.bedside.begin(resting=False)

    def look_at(self, target):
        """Fix the gaze on a light, or with None give it back to the person's goal."""
        self.command("gaze", target)
        self.person.steered = target is not None

    def call(self):
        return self.pursue_until_confirmed(Goal(actions=("call",), confirm="Call for help"))
