"""P300 and Hex-o-Spell on recorded EEG, and the hexagons' layout in simulation. Four minutes."""

import numpy as np

from lumispell.decoding.registry import fit
from lumispell.lab.evaluation import imagery, p300
from lumispell.lab.replay import Replay
from lumispell.language.packaged import packaged_model
from lumispell.storage.config import SpellingSettings
from lumispell.storage.corpus import read_lines
from tests.benchmarks.tables import head, row
from tests.support.data import DATA
from tests.support.ways_in import FLASH_SUBJECTS, lagging_score, real, recording, spliced

LINES = 8


def single_flashes():
    head(
        "Recording",
        "lda AUC",
        "swlda AUC",
        "Letters right, lda / swlda",
        "Flashes",
        title="Single flashes",
    )
    held_out = []
    for subject in FLASH_SUBJECTS:
        runs = ("-1", "-2") if subject.startswith("matrix") else ("", "")
        lesson, test = (recording(f"p300/{subject}{run}") for run in runs)
        found = [p300.evaluate(fit(lesson, name), [test], None) for name in ("lda", "swlda")]
        letters = " / ".join(f"{each['letters_right']} of {each['letters']}" for each in found)
        row(subject, *(each["auc"] for each in found), letters, found[0]["flashes"])
        if lesson is test:
            held_out.append([each["auc"] for each in found])
    row("flashes, mean", *np.mean(held_out, axis=0), "", "")


def splicing():
    head("Recording", "AUC as recorded", "AUC as spliced", title="The flashes that a replay plays")
    for subject in FLASH_SUBJECTS:
        calibration, played = real(subject)
        runs = (played, [spliced(subject)])
        row(subject, *(p300.evaluate(calibration, each, None)["auc"] for each in runs))


def replayed(subject, speller, lines, seed=0):
    calibration, played = real(subject)
    spelling = SpellingSettings(speller, calibration.decoder)
    return Replay(calibration, played, spelling, seed).spell(lines)


def flash_replays(lines):
    spellers = ("flash-dp", "flash-rc", "flash-sc", "adaptive")
    title = "Replayed flashes: cpm (share of selections right, lines finished)"
    head("Recording", *spellers, "Time a character, dp / rc", title=title)
    rates = []
    for subject in FLASH_SUBJECTS:
        scores = [replayed(subject, speller, lines) for speller in spellers]
        rates.append([score.cpm for score in scores])
        cells = [
            f"{score.cpm:.1f} ({1 - score.wrong:.3f} of {score.selections}, {score.finished})"
            for score in scores
        ]
        row(subject, *cells, scores[1].cpm / scores[0].cpm)
    row("mean", *np.mean(rates, axis=0), np.mean([each[1] / each[0] for each in rates]))


def hexagons(lines):
    columns = ("trials", "accuracy", "answered", "seconds", "rest_false")
    head("Window", *columns, title="Imagery, run 1 to runs 2 and 3")
    for window in (None, 1.0, 2.0, 3.0):
        found = imagery.evaluate(*real("imagery"), window)
        row(window or "self-paced", *(found[column] for column in columns))
    head("Seed", "cpm", "Share of selections right", "Lines finished", title="Replayed imagery")
    for seed in range(3):
        score = replayed("imagery", "hex", lines, seed)
        row(seed, score.cpm, f"{1 - score.wrong:.3f} of {score.selections}", score.finished)
    head("Control", "Language model", "Fixed", "Ratio", title="Simulated user with a 1 s lag: cpm")
    for decoder in ("switch", "csp"):
        ranked, fixed = (lagging_score(lines, decoder, fixed).cpm for fixed in (False, True))
        row(decoder, ranked, fixed, ranked / fixed)


def main():
    lines = read_lines(DATA / "text/en/aac-dev.txt", packaged_model().alphabet)[:LINES]
    print(f"{len(lines)} lines, {sum(map(len, lines))} characters")
    single_flashes()
    splicing()
    flash_replays(lines)
    hexagons(lines)


if __name__ == "__main__":
    main()
