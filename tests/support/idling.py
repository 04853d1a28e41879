"""Someone who looks away, on simulated EEG or on real rest trials, and someone who wakes it."""

from dataclasses import dataclass

from lumispell.core.scene import State
from lumispell.decoding.registry import fit
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import recorded_person
from lumispell.storage.config import Config, HeadsetSettings, LightSettings
from tests.support.patient import Patient


@dataclass
class Idling:
    selections: int
    wakes: int
    spoken: int
    """Messages, phrases, answers and calls."""


def recorded_patient(lesson, played, seed=0):
    calibration = fit(lesson)
    config = Config(
        headset=HeadsetSettings(channels=calibration.channels),
        lights=LightSettings(frequencies=calibration.frequencies),
    )
    person = recorded_person(calibration, played, seed)
    return Patient(config, person=person, calibration=calibration)


def look_away(patient, seconds, roused_every=600):
    """A carer wakes it at intervals, so that spelling and the menu are exposed as well as rest."""
    patient.person.wish, wakes = Goal(), 0
    for _ in range(round(seconds / roused_every)):
        patient.command("wake")
        end, rested = patient.loop.clock.now() + roused_every, False
        while patient.loop.clock.now() < end:
            resting = patient.loop.turn().state is State.RESTING
            wakes += rested and not resting
            rested = resting
    return Idling(len(patient.carer.choices), wakes, len(patient.confirmed))


def seconds_to_wake(patient, limit=120):
    patient.command("rest")
    start = patient.loop.clock.now()
    patient.person.wish = Goal(actions=("wake",))
    patient.run_until(lambda: patient.state is not State.RESTING, limit)
    patient.person.wish = Goal()
    return patient.loop.clock.now() - start
