"""Readers on simulated EEG and on the published users' tables. Takes about four minutes.

To run only some parts, name them: pauses, tables.
"""

import sys
from tempfile import NamedTemporaryFile

import numpy as np

from lumispell.lab.replay import Copyist
from lumispell.lab.scoring import SpellingScore
from lumispell.lab.users.registry import simulated_person
from lumispell.language.alphabet import alphabet_for
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.corpus import read_lines
from tests.benchmarks.tables import head, row
from tests.support.commands import result_of
from tests.support.data import DATA
from tests.support.patient import calibration_for

READERS = (0.15, 0.3, 0.5, 0.8)
HEADS = (4, 5)
LINES_A_HEAD = 10
TABLE_LINES = 20
STEP = 1.15
"""Between the fixed pauses that are tried."""


def lines():
    return read_lines(DATA / "text/en/aac-dev.txt", alphabet_for("en"))


def spell(reading, **spelling):
    """Each head starts as a newcomer, and writes lines of its own."""
    config, total = Config(spelling=SpellingSettings(**spelling)), SpellingScore()
    for place, seed in enumerate(HEADS):
        person = simulated_person(config, seed, reading)
        copyist = Copyist(calibration_for(config.lights, seed), config, person)
        score = copyist.spell(lines()[place * LINES_A_HEAD :][:LINES_A_HEAD])
        total = SpellingScore(*np.add([*vars(total).values()], [*vars(score).values()]).tolist())
    return total


def best_fixed(reading):
    """Climbs from the time that five labels take, until the pauses on both sides are slower."""
    start, tried = 0.75 + 5 * reading, {}

    def rate(step):
        if step not in tried:
            tried[step] = spell(reading, reading_seconds=start * STEP**step)
        return tried[step].cpm

    best = 0
    while (better := max((best, best - 1, best + 1), key=rate)) != best:
        best = better
    return start * STEP**best, tried[best]


def pauses():
    head(
        "Seconds a label", "cpm", "Lines finished", "Wrong", "Selections",
        "Best fixed pause, s", "Its cpm", "Its wrong", "Its selections", "Ratio of rates",
    )  # fmt: skip
    for reading in READERS:
        paced, (pause, fixed) = spell(reading), best_fixed(reading)
        row(
            reading, paced.cpm, f"{paced.finished:g} of {paced.lines:g}", paced.wrong,
            int(paced.selections), pause, fixed.cpm, fixed.wrong, int(fixed.selections),
            paced.cpm / fixed.cpm,
        )  # fmt: skip


def tables():
    head("Seconds a label", "cpm, mean of S1 to S6", "Share finished", "Wrong", "Selections")
    with NamedTemporaryFile("w", suffix=".txt") as text:
        print(*lines()[:TABLE_LINES], sep="\n", file=text, flush=True)
        for reading in (0, *READERS):
            words = "simulate", "--text-file", text.name, "--reading", reading, "--user"
            results = [result_of(*words, f"S{number}") for number in range(1, 7)]
            cpm, exact, wrong, selections = (
                [result[key] for result in results]
                for key in ("cpm", "exact", "wrong", "selections")
            )
            wrong = np.average(wrong, weights=selections)
            row(reading, np.mean(cpm), np.mean(exact), wrong, sum(selections))


if __name__ == "__main__":
    for part in (pauses, tables):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
