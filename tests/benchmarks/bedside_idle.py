"""What the speller makes of real EEG in which nobody looks at a light."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from lumispell.decoding.registry import fit
from lumispell.lab.idle_replay import IdleCounts, IdleReplay
from lumispell.lab.users.streams import SplicedPlayer
from lumispell.storage.config import SpellingSettings
from lumispell.storage.recordings import read_recording
from tests.benchmarks.tables import head, row
from tests.support.data import DATA
from tests.support.planting import idle_names, idle_person, part_of

COLUMNS = (
    "Recordings", "Minutes", "Listening", "Selections", "An hour", "Characters", "Spoken", "Calls",
    "Wakes",
)  # fmt: skip
OPENING_SECONDS = 40
"""From the menu or yes / no. By then the dialogue is where a start from spelling takes it."""


def played(recording, calibration, start="", speller="adaptive"):
    replay = IdleReplay(recording, SpellingSettings(speller), calibration)
    if start:
        replay.session.bedside.begin(resting=False, first=start)
    return replay.play()


def report(name, counts):
    total = sum(counts, IdleCounts())
    listening = total.listening_seconds / total.seconds
    row(
        name, len(counts), f"{total.seconds / 60:.1f}", f"{listening:.0%}",
        total.selections, f"{total.per_hour:.1f}", total.characters, total.spoken, total.calls,
        total.wakes,
    )  # fmt: skip


def conditions(person):
    yield "Uncalibrated, open", person.eyes_open, None
    yield "Uncalibrated, closed", person.eyes_closed, None
    if person.unseen_open:
        yield "Calibrated, open", person.unseen_open, person.calibration
    yield "Calibrated, closed", person.eyes_closed, person.calibration


def spelling():
    head("From spelling", *COLUMNS)
    counts = defaultdict(list)
    for person in map(idle_person, idle_names()):
        for name, recording, calibration in conditions(person):
            counts[f"{name}, {person.name.partition('/')[0]}"].append(
                played(recording, calibration)
            )
    for name in sorted(counts):
        report(name, counts[name])


def elsewhere():
    head("From", *COLUMNS)
    for start in ("menu", "yes-no", "rest"):
        counts = defaultdict(list)
        for person in map(idle_person, idle_names()):
            for name, whole, calibration in conditions(person):
                recording = whole if start == "rest" else part_of(whole, 0, OPENING_SECONDS)
                counts[name.partition(",")[0]].append(played(recording, calibration, start))
        for name, each in counts.items():
            report(f"{start}, {name.lower()}", each)


def other_ways_in():
    head("Way in", *COLUMNS)
    counts = defaultdict(list)
    for person in map(idle_person, idle_names()):
        calibration = fit(person.planted_flashes())
        # One that fails is never used, and would hardly answer at all.
        for name, recording in (("open", person.unseen_open), ("closed", person.eyes_closed)):
            if recording and calibration.verdict.passed:
                counts[name].append(played(recording, calibration, speller="flash-dp"))
    for name, each in counts.items():
        report(f"Flashes, {name}", each)
    first, *later = map(read_recording, sorted(DATA.glob("imagery/*df")))
    calibration = fit(first)
    report(
        "Imagery, own rest", [played(rests_of(run), calibration, speller="hex") for run in later]
    )


def rests_of(run):
    """`idle/` has no electrode over the motor cortex, so the run's own rests are joined instead."""
    player, pieces = SplicedPlayer(run.eeg, run.rate), []
    for note in run.annotations:
        if note.text == "rest":
            player.jump(run.eeg, round(note.onset * run.rate))
            pieces.append(player.play(int(note.duration * run.rate)))
    return replace(run, eeg=np.hstack(pieces), annotations=())
