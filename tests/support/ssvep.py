"""Real and simulated SSVEP recordings, and the faults that they can be given."""

from dataclasses import replace
from functools import cache

import numpy as np

from lumispell.core.signals import Annotation, Recording, Samples
from lumispell.decoding.frequencies import PRESETS
from lumispell.decoding.registry import fit
from lumispell.lab.simulated_eeg import SimulatedEeg
from lumispell.storage.recordings import read_recording
from tests.support.data import DATA

FREQUENCIES = (7.0, 9.0, 13.0)
STANDARD = PRESETS["standard"]
MONTAGE = ("O1", "Oz", "O2", "PO3", "POz", "PO4", "PO7", "PO8", *"abcdefgh")


def subjects(folder):
    return sorted({path.name.partition("-")[0] for path in (DATA / "ssvep" / folder).glob("s*")})


@cache
def runs(folder, subject):
    paths = sorted((DATA / "ssvep" / folder).glob(f"{subject}-*df"))
    return [read_recording(path) for path in paths]


@cache
def calibrated(folder, subject, decoder="spatial"):
    """On run 1."""
    return fit(runs(folder, subject)[0], decoder)


class Subject:
    """A simulated head that can sit a calibration, and be streamed to a decoder."""

    def __init__(self, frequencies=FREQUENCIES, channels=8, rate=250, seed=0):
        self.frequencies, self.channels, self.rate = frequencies, MONTAGE[:channels], rate
        self._head = SimulatedEeg(channels, rate, seed)
        self._sent = 0

    def looking(self, hertz, seconds, brightness=1.0):
        """None is looking away."""
        times = np.arange(round(seconds * self.rate)) / self.rate
        light = 0.5 + 0.5 * np.sin(2 * np.pi * hertz * times) if hertz else 0 * times
        return self._head.generate(brightness * light * (times > 0.3))

    def run(self, rounds=4, seconds=4, unseen=()):
        """Cued trials with rest among them. An `unseen` frequency draws no response."""
        pieces, notes = [], []
        for index, hertz in enumerate([None, *self.frequencies] * rounds):
            seen = None if hertz in unseen else hertz
            pieces += [self.looking(None, 1), self.looking(seen, seconds)]
            label = f"ssvep {hertz:g}" if hertz else "rest"
            notes.append(Annotation(index * (seconds + 1) + 1, seconds, label))
        return Recording(np.hstack(pieces), self.rate, self.channels, tuple(notes))

    def ask(self, decoder, eeg, prior=None, careful=False, pieces=1):
        """The evidence after a question that is answered with this EEG."""
        flat = np.full(len(self.frequencies), 1 / len(self.frequencies))
        decoder.listen(self._sent / self.rate, flat if prior is None else np.array(prior), careful)
        for piece in np.array_split(eeg, pieces, axis=1):
            decoder.feed(Samples(piece, self._sent, self._sent / self.rate, self.rate))
            self._sent += piece.shape[1]
        return decoder.evidence()


def with_clock_error(recording, share):
    """The same samples, said to have come faster by this share."""
    notes = tuple(
        replace(note, onset=note.onset / (1 + share), duration=note.duration / (1 + share))
        for note in recording.annotations
    )
    return replace(recording, rate=recording.rate * (1 + share), annotations=notes)


def with_channels(recording, names):
    rows = [recording.channels.index(name) for name in names]
    return replace(recording, eeg=recording.eeg[rows], channels=tuple(names))


def with_shuffled_labels(recording, seed=0):
    """Rest stays rest."""
    cued = [note for note in recording.annotations if note.text.startswith("ssvep")]
    texts = np.random.default_rng(seed).permutation([note.text for note in cued]).tolist()
    shuffled = [replace(note, text=text) for note, text in zip(cued, texts, strict=True)]
    others = [note for note in recording.annotations if note not in cued]
    return replace(recording, annotations=(*others, *shuffled))
