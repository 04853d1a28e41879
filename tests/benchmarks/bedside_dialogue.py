"""Stares, calls for help under faults, and the quick way into the menu."""

import sys
from functools import cache
from statistics import median

from lumispell.decoding.registry import fit
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import recorded_person, simulated_person
from lumispell.storage.config import Config, HeadsetSettings, LightSettings
from tests.benchmarks.tables import head, row
from tests.support.brief_faults import BriefFaults
from tests.support.patient import Patient
from tests.support.ssvep import runs, subjects

DRAFTS = ("i would like a cup of", "could you move my left", "tell them that i")
STARE_SECONDS = 120
TRIES = 3
LONGEST_CALL_SECONDS = 300
READINGS = (0.0, 0.15, 0.5)
CALL = {"actions": ("call",), "confirm": "Call for help"}


def stares():
    head(
        "Stare",
        "Tries",
        "Text as it was",
        "Last meant answer lost",
        "Undo restores it",
        "Words added",
        "Spoken",
        title="Two minutes on each of five lights, simulated EEG",
    )
    tallies = {}
    for seed, draft in enumerate(DRAFTS):
        for light in range(5):
            patient = Patient(seed=seed)
            patient.write(draft)
            before, same = patient.session.text, patient.loop.scene.chosen == light
            patient.look_at(light)
            patient.wait(STARE_SECONDS)
            after, undone = patient.session.text, patient.session.bedside.composer.undone
            changed = after != before
            counts = (
                1,
                not changed,
                changed and same,
                changed and undone == before,
                not before.startswith(after),
                len(patient.confirmed),
            )
            tallies.setdefault(same, []).append(counts)
    for same, rows in sorted(tallies.items()):
        name = "On the light of the last meant answer" if same else "On another light"
        row(name, *map(sum, zip(*rows, strict=True)))


@cache
def recordings_of(subject):
    lesson, *played = runs("led3", subject)
    return fit(lesson), played


def seconds_to(patient, goal, limit=LONGEST_CALL_SECONDS):
    """Until the goal's first confirmed act, or None if there was none or it was another."""
    start, before = patient.loop.clock.now(), len(patient.confirmed)
    patient.person.wish = goal
    if not patient.run_until(lambda: patient.confirmed[before:], limit):
        return None
    said = patient.confirmed[-1]
    right = said.kind == "call" if "call" in goal.actions else said.text.lower() in goal.actions
    return patient.loop.clock.now() - start if right else None


def recorded_call(subject, seed, hurried, fault_every):
    """Each try starts from the calibration, so no decoder has learnt from the trials it gets."""
    calibration, played = recordings_of(subject)
    config = Config(
        headset=HeadsetSettings(channels=calibration.channels),
        lights=LightSettings(frequencies=calibration.frequencies),
    )
    person, reused = recorded_person(calibration, played, seed), []
    person.on_reuse = lambda: reused.append(True)
    patient = Patient(config, person=person, calibration=calibration)
    patient.draft(DRAFTS[seed % len(DRAFTS)])
    if fault_every:
        patient.loop.devices.append(BriefFaults(fault_every))
    return seconds_to(patient, Goal(**CALL, hurried=hurried)), bool(reused)


def calls():
    head(
        "Way in to the menu",
        "Faults",
        "Tries",
        "Succeeded",
        "Median, s",
        "Longest, s",
        "Tries that reused a trial",
        title="A call on replayed led3, at a newcomer's pace",
    )
    for hurried in (True, False):
        for fault_every in (0, 15):
            tries = [
                recorded_call(subject, seed, hurried, fault_every)
                for subject in subjects("led3")
                for seed in range(TRIES)
            ]
            times = [seconds for seconds, _ in tries if seconds is not None]
            way = "Its key" if hurried else "Looking away"
            faults = f"0.25 s every {fault_every} s" if fault_every else "None"
            row(
                way,
                faults,
                len(tries),
                len(times),
                median(times),
                max(times),
                sum(reused for _, reused in tries),
            )


def quick_way():
    head(
        "Reading, s a label",
        "Wanted",
        "Tries",
        "Succeeded",
        "Median, s",
        "Longest, s",
        title="From mid-sentence, five lights, simulated EEG",
    )
    goals = {"Yes": {"actions": ("yes",)}, "No": {"actions": ("no",)}, "A call": CALL}
    for reading in READINGS:
        times = {name: [] for name in goals}
        for seed, draft in enumerate(DRAFTS):
            patient = Patient(seed=seed, person=simulated_person(Config(), seed, reading))
            patient.say("it is good to see you")
            for words in range(3, 5):
                patient.write(" ".join(draft.split()[:words]))
                for name, goal in goals.items():
                    patient.run_until(lambda p=patient: p.loop.scene.state == "spelling", 60)
                    times[name].append(seconds_to(patient, Goal(**goal, hurried=True)))
                patient.command("acknowledge-call")
        for name, tries in times.items():
            done = [seconds for seconds in tries if seconds is not None]
            row(reading, name, len(tries), len(done), median(done), max(done))


PARTS = {"stares": stares, "calls": calls, "quick": quick_way}


def main(names=PARTS):
    for name in names:
        PARTS[name]()


if __name__ == "__main__":
    main(sys.argv[1:] or PARTS)
