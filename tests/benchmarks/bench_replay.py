"""Spelling rates from recorded SSVEP trials. Takes about a quarter of an hour.

To run only some parts, name them: reader, other_readers, no_reader, classic.
"""

import sys
from functools import cache

import numpy as np

from lumispell.decoding.registry import fit
from lumispell.lab.replay import Replay
from lumispell.storage.config import SpellingSettings
from lumispell.storage.corpus import read_lines
from tests.benchmarks.tables import head, row
from tests.support.data import DATA
from tests.support.ssvep import runs, subjects

LINES = 20
FEWER_LINES = 5
MOST_TARGETS = 8
COLUMNS = "Lights", "cpm", "Queries a character", "Lines finished", "Wrong", "Selections"


@cache
def calibration_of(folder, subject, speller, decoder):
    return fit(runs(folder, subject)[0], decoder, MOST_TARGETS if speller == "adaptive" else None)


def spell(folder, subject, reading=0.0, lines=LINES, speller="adaptive", decoder="spatial"):
    """As `lumispell replay` does, with seed 0."""
    calibration = calibration_of(folder, subject, speller, decoder)
    played = runs(folder, subject)[1:]
    replay = Replay(calibration, played, SpellingSettings(speller, decoder), reading=reading)
    score = replay.spell(read_lines(DATA / "text/en/aac-dev.txt", replay.alphabet)[:lines])
    return len(calibration.frequencies), score


def table(title, reading, lines=LINES):
    head(title, *COLUMNS)
    for folder in ("led3", "led4"):
        scores = []
        for subject in subjects(folder):
            lights, score = spell(folder, subject, reading, lines)
            scores.append(score)
            summary(f"{folder} {subject}", lights, [score])
        if len(scores) > 1:
            summary(f"{folder}, all", "", scores)


def summary(name, lights, scores):
    """Rates are means over people, and the share of wrong selections is pooled."""
    finished, lines, wrong, selections = np.sum(
        [(each.finished, each.lines, each.wrong_selections, each.selections) for each in scores], 0
    )
    rates = np.mean([(each.cpm, each.queries_per_char) for each in scores], axis=0)
    row(name, lights, *rates, f"{finished} of {lines}", wrong / max(1, selections), selections)


def reader():
    table("0.5 s a label", 0.5)


def other_readers():
    for reading in (0.15, 0.8, 0.3, 0.5):
        table(f"{reading} s a label", reading, FEWER_LINES)


def no_reader():
    table("No reading, and a pause of 1 s", 0)


def classic():
    """For the one person whom the published decoder reads well."""
    head("classic with psda, and no reading", *COLUMNS)
    lights, score = spell("led3", "s12", speller="classic", decoder="psda")
    summary("led3 s12", lights, [score])


if __name__ == "__main__":
    for part in (reader, other_readers, no_reader, classic):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
