"""People of `idle/`, who looked at no flicker, and calibrations made by planting a response."""

import zlib
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from lumispell.core.signals import Annotation, Recording
from lumispell.decoding.frequencies import PRESETS
from lumispell.decoding.registry import fit
from lumispell.storage.recordings import read_recording
from tests.support.data import DATA

MICROVOLTS = (2.5, 1.25)
"""Of the first and second harmonics."""
CALIBRATION_SECONDS = 60
"""All the eyes-open EEG that some of the people have."""
REACTION_SECONDS = 0.3
FLASH_WAVES = ((0.2, 0.03, -5.0), (0.35, 0.07, 6.0))
"""The latency and width in seconds, and the microvolts, of an N200 and a P300."""


@dataclass(frozen=True)
class IdlePerson:
    name: str
    eyes_open: Recording
    eyes_closed: Recording

    def planted(self, start, end, trial_seconds, frequencies=PRESETS["standard"], rest=True):
        """Their eyes-open EEG cut into cued trials, each with a response of its own phase."""
        recording = part_of(self.eyes_open, start, end)
        eeg, rate, seed = recording.eeg.copy(), recording.rate, zlib.crc32(self.name.encode())
        gains = np.random.default_rng(seed).uniform(0.3, 1, (len(eeg), 1))
        # Half the people have the same response on every channel, which is the most like alpha.
        gains = gains / gains.max() if seed % 2 else np.ones_like(gains)
        random = np.random.default_rng([seed, round(start)])
        cues, count = [*frequencies, None][: len(frequencies) + rest], int(trial_seconds * rate)
        times, notes = np.arange(count) / rate, []
        for index in range(eeg.shape[1] // count):
            hertz = cues[index % len(cues)]
            label = f"ssvep {hertz:g}" if hertz else "rest"
            notes.append(Annotation(index * count / rate, trial_seconds, label))
            if hertz:
                turns = 2 * np.pi * (hertz * times + random.uniform())
                wave = MICROVOLTS[0] * np.sin(turns) + MICROVOLTS[1] * np.sin(2 * turns)
                eeg[:, index * count :][:, :count] += gains * wave * (times > REACTION_SECONDS)
        return replace(recording, eeg=eeg, annotations=tuple(notes))

    def planted_flashes(self):
        """Their eyes-open EEG with a flash every 175 ms, and a response to one in six."""
        recording = part_of(self.eyes_open, 0, CALIBRATION_SECONDS)
        eeg, rate, notes = recording.eeg.copy(), recording.rate, []
        random, times = np.random.default_rng(0), np.arange(eeg.shape[1]) / rate
        gains = random.uniform(0.3, 1, (len(eeg), 1))
        codes = np.concatenate([random.permutation(6) for _ in range(55)])
        for index, code in enumerate(codes):
            onset = 1 + 0.175 * index
            notes.append(Annotation(onset, 0, "nontarget" if code else "target"))
            for latency, width, microvolts in () if code else FLASH_WAVES:
                eeg += gains * microvolts * np.exp(-0.5 * ((times - onset - latency) / width) ** 2)
        return replace(recording, eeg=eeg, annotations=tuple(notes))

    @cached_property
    def calibration(self):
        """On three trials of each light and of rest."""
        return fit(self.planted(0, CALIBRATION_SECONDS, 3.3))

    @property
    def unseen_open(self):
        """The eyes-open EEG that the calibration leaves, if there is enough to ask a question."""
        rest = part_of(self.eyes_open, CALIBRATION_SECONDS, seconds_of(self.eyes_open))
        return rest if seconds_of(rest) > 10 else None


def seconds_of(recording):
    return recording.eeg.shape[1] / recording.rate


def part_of(recording, start, end):
    first, last = (round(at * recording.rate) for at in (start, end))
    return replace(recording, eeg=recording.eeg[:, first:last], annotations=())


def idle_names():
    paths = sorted(DATA.glob("idle/*/*-closed.*df"))
    return [f"{path.parent.name}/{path.name.partition('-')[0]}" for path in paths]


@cache
def idle_person(name):
    """Where there is no run called open, the one of mental sums stands for it."""
    closed, other = sorted(DATA.glob(f"idle/{name}-*df"))
    return IdlePerson(name, read_recording(other), read_recording(closed))
