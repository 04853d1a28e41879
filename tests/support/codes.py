"""Coded flicker for tests and benchmarks: recordings, made-up trials and a calibrated patient."""

from dataclasses import replace
from functools import cache

import numpy as np

from lumispell.core.signals import Annotation, Recording
from lumispell.decoding.code.sequences import bits_of, code_label, gold_codes
from lumispell.decoding.registry import fit
from lumispell.lab.harness import Harness
from lumispell.lab.simulated_eeg import SimulatedEeg
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.recordings import read_recording
from tests.support.data import DATA

KEYBOARD = Config(spelling=SpellingSettings("keyboard", reading_seconds=1.0))
CODES = gold_codes()[:20]
SUBJECTS = {"gold20": ("s01", "s04", "s05"), "cyton32": ("s01", "s02")}


@cache
def runs(folder, subject):
    """The run to calibrate on, and the one to test on."""
    return tuple(map(read_recording, sorted(DATA.glob(f"code/{folder}/{subject}-*df"))))


@cache
def fitted(folder, subject):
    return fit(runs(folder, subject)[0])


def light_of(code, times, frame_rate=60.0):
    """1 while the code is lit, at times from its onset."""
    frames = np.floor(times * frame_rate + 1e-9).astype(int)
    return bits_of([code], frames)[0] * (times >= 0.0)


def simulated_run(
    trials, seconds=3.0, skip=0.0, rate=250.0, frame_rate=60.0, late=0.0, strength=1.0, channels=8
):
    """One head, whose noise begins after `skip` seconds, and whose response comes `late`."""
    head, count = SimulatedEeg(channels, rate, seed=3), round((seconds + 1) * rate)
    head.generate(np.zeros(round(skip * rate)))
    times, parts, notes = np.arange(count) / rate - 0.8, [], []
    for trial in range(trials):
        code = CODES[7 * trial % len(CODES)]
        light = light_of(code, times - late, frame_rate) * (times - late < seconds)
        parts.append(head.generate(strength * light))
        notes.append(Annotation(trial * count / rate + 0.8, seconds, code_label(frame_rate, code)))
    names = tuple(f"E{number}" for number in range(channels))
    return Recording(np.hstack(parts), rate, names, tuple(notes))


@cache
def simulated_calibration():
    return fit(simulated_run(16))


@cache
def keyboard_calibration(seed=1):
    """Made as a person would make it, on the virtual clock. Also gives the seconds that it took."""
    stage = Harness(KEYBOARD, simulated_person(KEYBOARD, seed))
    stage.steward.calibrate()
    stage.session.warning_acknowledged = True
    stage.run_until(lambda: stage.steward.verdict)
    return stage.steward.store.person.calibration.value, stage.loop.clock.now()


def planted(recording, seed, microvolts=2.5, trial_seconds=3.0):
    """The EEG cut into coded trials, with a response added whose peaks are about that size."""
    random, rate = np.random.default_rng(seed), recording.rate
    gains = random.uniform(0.3, 1, (len(recording.eeg), 1))
    lags = np.arange(round(0.3 * rate)) / rate - 0.1
    kernel = np.exp(-0.5 * (lags / 0.025) ** 2) * np.cos(2 * np.pi * 16 * lags)
    eeg, count, notes = recording.eeg.copy(), round(trial_seconds * rate), []
    for trial in range(eeg.shape[1] // count):
        code = gold_codes()[trial]
        wave = np.convolve(light_of(code, np.arange(count) / rate) - 0.5, kernel)[:count]
        size = microvolts / np.sqrt(2) / wave.std()
        eeg[:, trial * count :][:, :count] += gains / gains.max() * size * wave
        notes.append(Annotation(trial * count / rate, trial_seconds, code_label(60, code)))
    return replace(recording, eeg=eeg, annotations=tuple(notes))
