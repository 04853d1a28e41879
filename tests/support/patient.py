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
from lumispell.storage.config import Config, LightSettings
from lumispell.storage.people import Store

FREQUENCIES = (7.5, 12.0, 8.57, 13.4, 6.67, 10.9, 14.3, 16.1)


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

    def call(self):
        return self.pursue_until_confirmed(Goal(actions=("call",), confirm="Call for help"))
