"""Spelling rates from recorded SSVEP trials. Takes about twelve minutes.

To run only some parts, name them: adaptive, classic, shuffled.
"""

import sys

import numpy as np

from lumispell.decoding.registry import fit
from lumispell.lab.replay import Replay
from lumispell.storage.config import SpellingSettings
from lumispell.storage.corpus import read_lines
from tests.benchmarks.tables import head, row
from tests.support.data import DATA
from tests.support.ssvep import runs, subjects, with_shuffled_labels

LINES = 20
CONTROL_LINES = 1
MOST_TARGETS = 8


def spell(folder, subject, speller, decoder, lines, change):
    """As `lumispell replay` does, with seed 0."""
    lesson, *played = runs(folder, subject)
    calibration = fit(lesson, decoder, MOST_TARGETS if speller == "adaptive" else None)
    replay = Replay(calibration, list(map(change, played)), SpellingSettings(speller, decoder))
    score = replay.spell(read_lines(DATA / "text/en/aac-dev.txt", replay.alphabet)[:lines])
    return len(calibration.frequencies), score.cpm, score.queries_per_char, score.exact


def table(title, speller, decoder, lines=LINES, change=lambda run: run):
    head(title, "Targets", "cpm", "Queries a character", "Lines finished")
    for folder in ("led3", "led4"):
        rows = []
        for subject in subjects(folder):
            rows.append(spell(folder, subject, speller, decoder, lines, change))
            row(f"{folder} {subject}", *rows[-1])
        if len(rows) > 1:
            row(f"{folder}, mean", "", *np.mean(rows, axis=0)[1:])


def adaptive():
    table("adaptive with spatial", "adaptive", "spatial")


def classic():
    table("classic with psda", "classic", "psda")


def shuffled():
    table("Labels shuffled", "adaptive", "spatial", CONTROL_LINES, with_shuffled_labels)


if __name__ == "__main__":
    for part in (adaptive, classic, shuffled):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
