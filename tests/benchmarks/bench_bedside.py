"""What the speller does while nobody means anything, and how the dialogue serves when they do.

To run only some parts, name them: spelling, elsewhere, ways-in, settings, hours, dialogue.
"""

import sys
from statistics import median

from tests.benchmarks import bedside_dialogue, bedside_idle, idle_settings
from tests.benchmarks.tables import head, row
from tests.support.idling import look_away, recorded_patient, seconds_to_wake
from tests.support.patient import Patient
from tests.support.ssvep import runs, subjects

SIMULATED_HEADS = 4
HOUR = 3600


def report(name, hours, idlings, wake=""):
    selections, wakes, spoken = (
        sum(getattr(idling, field) for idling in idlings)
        for field in ("selections", "wakes", "spoken")
    )
    row(name, hours, selections / hours, spoken, wakes, wake)


def hours():
    head("Looking away", "Hours", "Selections an hour", "Spoken or called", "Wakes", "To wake, s")
    idlings, times = [], []
    for subject in subjects("led3"):
        lesson, *played = runs("led3", subject)
        patient = recorded_patient(lesson, played)
        idlings.append(look_away(patient, HOUR))
        own = [seconds_to_wake(patient) for _ in range(21)]
        times += own
        report(f"led3 {subject}", 1, idlings[-1:], f"{median(own):.1f}")
    report("led3, all", len(idlings), idlings, f"{median(times):.1f}")
    heads = [look_away(Patient(seed=seed), 8 * HOUR) for seed in range(SIMULATED_HEADS)]
    report(f"{SIMULATED_HEADS} simulated heads", 8 * SIMULATED_HEADS, heads)


PARTS = {
    "spelling": bedside_idle.spelling,
    "elsewhere": bedside_idle.elsewhere,
    "ways-in": bedside_idle.other_ways_in,
    "settings": idle_settings.settings,
    "hours": hours,
    "dialogue": bedside_dialogue.main,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
