"""The SSVEP decoders on recorded trials. Takes about eight minutes.

To run only some parts, name them: scores, settings, honesty, faults, silence, cost, peers.
"""

import sys
import time
from dataclasses import replace
from importlib.util import find_spec
from itertools import product
from unittest.mock import patch

import numpy as np
from scipy.signal import resample_poly

from lumispell.core.signals import Samples
from lumispell.decoding.annotations import ssvep_trials
from lumispell.decoding.metrics import REST
from lumispell.decoding.playback import samples_between
from lumispell.decoding.registry import fit, open_decoder, uncalibrated
from lumispell.decoding.spatial import spatial_fit
from lumispell.decoding.spatial import subject_model as spatial_head
from lumispell.lab.evaluation.ssvep import SETTLING_SECONDS, answers_of, heard
from tests.benchmarks.ssvep_peers import PEERS, forced_choice
from tests.benchmarks.tables import head, row
from tests.support import ssvep
from tests.support.ssvep import STANDARD, Subject, calibrated, runs, subjects

DECODERS = ("spatial", "fbcca", "cca", "psda")
PACED = ("Accuracy", "Answered", "Seconds", "Rest false")
SETTINGS = list(product((12, 24), (160, 320), (3.0, 4.0), (0.3, 0.6)))
# The distance from IDEALS to these puts the six figures on one scale.
YARDSTICKS = np.array([0.89, 0.93, 0.96, 0.90, 2.4, 0.03])
IDEALS = np.array([1, 1, 1, 1, 0, 0])


def paced(calibration, recordings):
    answers = answers_of(calibration, recordings)
    return [answers.accuracy, answers.answered, answers.mean_seconds, answers.rest_false]


def figures(calibration, recordings):
    forced = [answers_of(calibration, recordings, window).accuracy for window in (1, 2)]
    return forced + paced(calibration, recordings)


def counted(calibration, recordings):
    """The stimulus trials and the rest trials that are scored."""
    counts = answers_of(calibration, recordings, None).counts.sum(axis=1).astype(int)
    return np.array([counts[:-1].sum(), counts[-1]])


def led3_trials():
    total = sum(counted(calibrated("led3", s), runs("led3", s)[1:]) for s in subjects("led3"))
    return "On {} stimulus and {} rest trials of led3".format(*total)


def mean(rows):
    """Of subjects. One who gives no answer has no accuracy."""
    return np.ma.masked_invalid(rows).mean(axis=0).filled(np.nan)


def scores():
    head("Recordings", "Decoder", "1 s", "2 s", *PACED, "Passed", "Trials", "Rest trials")
    for folder, decoder in product(("led3", "led4", "oz", "cyton-weak"), DECODERS):
        rows, passed, counts = [], [], []
        for subject in subjects(folder):
            calibration, later = calibrated(folder, subject, decoder), runs(folder, subject)[1:]
            rows.append(figures(calibration, later))
            passed.append(calibration.verdict.passed)
            counts.append(counted(calibration, later))
            if (folder, decoder) == ("led3", "spatial"):
                row(f"led3 {subject}", decoder, *rows[-1], passed[-1], *counts[-1])
        row(folder, decoder, *mean(rows), f"{sum(passed)} of {len(passed)}", *sum(counts))


def settings():
    """Each subject is scored with the settings that are best for the other six."""
    head(
        "Response frames, background frames, lead, earliest",
        "1 s",
        "2 s",
        *PACED,
        title=led3_trials(),
    )
    table = []
    for setting in SETTINGS:
        response, background, lead, earliest = setting
        rule = replace(spatial_fit._RULE, lead=lead, earliest=earliest)
        with (
            patch.multiple(spatial_fit, _WINDOW_FRAMES=response, _RULE=rule),
            patch.object(spatial_head, "_BACKGROUND_FRAMES", background),
        ):
            people = [runs("led3", subject) for subject in subjects("led3")]
            table.append([figures(fit(lesson), later) for lesson, *later in people])
        row(setting, *mean(table[-1]))
    table = np.array(table)
    chosen = [least_short(np.delete(table, out, 1).mean(axis=1)) for out in range(table.shape[1])]
    row(f"left out, choosing rows {chosen}", *table[chosen, range(len(chosen))].mean(axis=0))


def least_short(rows):
    """The row whose worst figure, on the common scale, is best."""
    return int((np.abs(rows - IDEALS) / np.abs(YARDSTICKS - IDEALS)).max(axis=1).argmin())


def honesty():
    """If the likelihoods are honest, a choice that is said to be 80% sure is right 80% of times."""
    head("Decoder", "Stated", "Choices", "Mean stated", "Right")
    for decoder in ("spatial", "fbcca"):
        stated, right = [], []
        for subject, window in product(subjects("led3"), (0.5, 1, 2, None)):
            later = runs("led3", subject)[1:]
            for target, _, evidence in heard(calibrated("led3", subject, decoder), later, window):
                if target != REST and evidence.answer is not None:
                    odds = np.exp(evidence.targets - evidence.targets.max())
                    stated.append(odds[evidence.answer] / odds.sum())
                    right.append(evidence.answer == target)
        stated, right = np.array(stated), np.array(right)
        for low, high in ((0.3, 0.6), (0.6, 0.8), (0.8, 0.95), (0.95, 1.0)):
            inside = (low < stated) & (stated <= high)
            row(decoder, f"{low}–{high}", inside.sum(), stated[inside].mean(), right[inside].mean())


def faults():
    random = np.random.default_rng(0)

    def changed(change):
        return lambda run: replace(run, eeg=change(run.eeg.copy(), round(run.rate)))

    def losing(eeg, rate):
        eeg[:, random.random(eeg.shape[1]) < 0.05] = np.nan
        return eeg

    def gapped(eeg, rate):
        eeg[:, np.arange(eeg.shape[1]) % (7 * rate) < rate] = np.nan
        return eeg

    def loose(eeg, rate):
        off = np.arange(eeg.shape[1]) % (40 * rate) < 20 * rate
        eeg[1, off] = 187_500
        eeg[4, off] += 100 * eeg.std() * random.standard_normal(off.sum())
        return eeg

    def bursts(eeg, rate):
        during = np.arange(eeg.shape[1]) % (4 * rate) < rate // 3
        return eeg + during * 30 * eeg.std() * random.standard_normal(eeg.shape)

    def resampled(rate):
        return lambda run: replace(run, eeg=resample_poly(run.eeg, rate, 256, axis=1), rate=rate)

    later_only = {
        "none": lambda run: run,
        "clock 1% fast": lambda run: ssvep.with_clock_error(run, 0.01),
        "5% of samples lost": changed(losing),
        "1 s lost in every 7": changed(gapped),
        "two electrodes bad half the time": changed(loose),
        "a burst of noise every 4 s": changed(bursts),
        "gain × 1000": changed(lambda eeg, rate: 1000 * eeg),
    }
    throughout = {
        "clock 1% slow, in calibration too": lambda run: ssvep.with_clock_error(run, -0.01),
        "125 Hz": resampled(125),
        "1000 Hz": resampled(1000),
        "O1, Oz and O2": lambda run: ssvep.with_channels(run, ("O1", "Oz", "O2")),
        "Oz alone": lambda run: ssvep.with_channels(run, ("Oz",)),
    }
    head("Fault", *PACED, title=led3_trials())
    for name, fault in (later_only | throughout).items():
        rows = []
        for subject in subjects("led3"):
            lesson, *later = runs("led3", subject)
            calibration = fit(fault(lesson)) if name in throughout else calibrated("led3", subject)
            rows.append(paced(calibration, [fault(run) for run in later]))
        row(name, *mean(rows))


def silence():
    """The share of questions that are answered while the person looks away for 15 s."""
    head("Looking away", "Decoder", "Questions", "Ordinary", "Careful")
    for decoder in ("spatial", "fbcca"):
        real, simulated = [], []
        for subject in subjects("led3"):
            rests = [
                samples_between(run, trial.onset, trial.onset + trial.duration).eeg
                for run in runs("led3", subject)[1:]
                for trial in ssvep_trials(run)
                if trial.frequency is None
            ]
            spliced = [np.hstack((rests * 2)[first : first + 3]) for first in range(len(rests))]
            calibration = calibrated("led3", subject, decoder)
            real += answered(calibration, Subject(calibration.frequencies, rate=256), spliced)
        for seed in range(4):
            person = Subject(STANDARD, seed=seed)
            calibration = uncalibrated(STANDARD, person.channels)
            if decoder == "spatial":
                calibration = fit(person.run(rounds=6))
            simulated += answered(
                calibration, person, [person.looking(None, 15) for _ in range(20)]
            )
        row("led3 rest, three trials spliced", decoder, len(real), *np.mean(real, axis=0))
        row("simulated, five targets", decoder, len(simulated), *np.mean(simulated, axis=0))


def answered(calibration, person, stretches):
    decoders = {careful: open_decoder(calibration) for careful in (False, True)}
    return [
        [
            person.ask(one, eeg, careful=careful).answer is not None
            for careful, one in decoders.items()
        ]
        for eeg in stretches
    ]


def cost():
    """At 8 channels, 250 Hz and five targets, fed 25 times a second, and never answered."""
    head("Decoder", "Per cent of a core", "Seconds to fit")
    person = Subject(STANDARD)
    lesson, eeg = person.run(rounds=6), person.looking(None, 120)
    for name in DECODERS:
        start = time.process_time()
        calibration = fit(lesson, name)
        fitted = time.process_time()
        decoder = open_decoder(calibration)
        for first in range(0, eeg.shape[1], 10):
            if first % 3750 == 0 or decoder.evidence().answer is not None:
                decoder.listen(first / 250, np.full(5, 0.2), careful=True)
            decoder.feed(Samples(eeg[:, first : first + 10], first, first / 250, 250))
        row(name, 100 * (time.process_time() - fitted) / 120, fitted - start)


def own_choice(folder, subject, name, seconds):
    calibration, later = calibrated(folder, subject, name), runs(folder, subject)[1:]
    decoder, run = open_decoder(calibration, seconds), later[0]
    onsets = [trial.onset + SETTLING_SECONDS for trial in ssvep_trials(run) if trial.frequency]
    start = time.process_time()
    for onset in onsets:
        decoder.listen(onset, np.ones(len(calibration.frequencies)))
        decoder.feed(samples_between(run, onset, onset + seconds))
        decoder.evidence()
    spent = (time.process_time() - start) / len(onsets)
    return answers_of(calibration, later, seconds).accuracy, spent


def peers():
    head("Recordings", "Decoder", "Window, s", "Accuracy", "ms a decision")
    for folder, seconds in product(("led3", "led4"), (1, 2)):
        people = subjects(folder)
        for name in ("spatial", "fbcca"):
            accuracy, spent = mean([own_choice(folder, one, name, seconds) for one in people])
            row(folder, name, seconds, accuracy, 1000 * spent)
        for package, variants in PEERS.items():
            if find_spec(package) is None:
                row(folder, package, seconds, "not installed", "install '.[bench]'")
                continue
            accuracy, spent = max(
                tuple(mean([forced_choice(peer, runs(folder, one), seconds) for one in people]))
                for peer in variants
            )
            row(folder, package, seconds, accuracy, 1000 * spent)


if __name__ == "__main__":
    parts = (scores, settings, honesty, faults, silence, cost, peers)
    for part in parts:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
