"""What the speller does while nobody means anything, and how the dialogue serves when they do.

To run only some parts, name them: spelling, elsewhere, ways-in, settings, lights, dialogue.
"""

import sys
from statistics import median

from tests.benchmarks import bedside_dialogue, bedside_idle, idle_settings
from tests.benchmarks.tables import head, row
from tests.support.idling import look_away, recorded_patient, seconds_to_wake
from tests.support.ssvep import runs, subjects

AWAY_SECONDS = 600
WAKING_TRIES = 7


def beside_lights():
    """On led3, whose people rested with the lights flickering at the edge of their sight."""
    head("Subject", "Minutes", "Selections", "Spoken or called", "Wakes", "To wake, s")
    times = []
    for subject in subjects("led3"):
        first, *played = runs("led3", subject)
        patient = recorded_patient(first, played)
        idling = look_away(patient, AWAY_SECONDS, roused_every=AWAY_SECONDS / 4)
        own = [seconds_to_wake(patient) for _ in range(WAKING_TRIES)]
        times += own
        counts = idling.selections, idling.spoken, idling.wakes
        row(subject, AWAY_SECONDS // 60, *counts, f"{median(own):.1f}")
    print(f"\nWaking took {median(times):.1f} s at the median, and {max(times):.1f} s at most.")


PARTS = {
    "spelling": bedside_idle.spelling,
    "elsewhere": bedside_idle.elsewhere,
    "ways-in": bedside_idle.other_ways_in,
    "settings": idle_settings.settings,
    "lights": beside_lights,
    "dialogue": bedside_dialogue.main,
}

if __name__ == "__main__":
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
