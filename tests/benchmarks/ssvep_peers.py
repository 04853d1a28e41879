"""pyRiemann's and MetaBCI's SSVEP classifiers, each with a few settings to take the best of.

Both get the run filtered causally from its start, and then the window that Lumispell gets.
"""

import time
from dataclasses import dataclass

import numpy as np
from scipy.signal import butter, iirnotch, lfilter, sosfilt

from lumispell.decoding.annotations import frequencies_of, ssvep_trials
from lumispell.lab.evaluation.ssvep import SETTLING_SECONDS


def windows(recording, signal, frequencies, seconds, starts=(SETTLING_SECONDS,)):
    """Each stimulus trial's windows of a filtered `signal`, and their targets."""
    count, rate = round(seconds * recording.rate), recording.rate
    found = [
        (signal[:, round((trial.onset + start) * rate) :][:, :count], trial.frequency)
        for trial in ssvep_trials(recording)
        for start in starts
        if trial.frequency in frequencies and start + seconds <= trial.duration
    ]
    return np.array([eeg for eeg, _ in found]), [frequencies.index(hertz) for _, hertz in found]


@dataclass
class Riemann:
    """Block covariances of a band round each frequency, and the nearest Riemannian mean."""

    half_band: float

    def prepare(self, recording, frequencies):
        eeg = recording.eeg - recording.eeg[:, :1]
        bands = ((hertz - self.half_band, hertz + self.half_band) for hertz in frequencies)
        filters = (butter(2, band, "bandpass", fs=recording.rate, output="sos") for band in bands)
        return np.vstack([sosfilt(sos, eeg) for sos in filters])

    def fitted(self, lesson, frequencies, seconds):
        from pyriemann.classification import MDM
        from pyriemann.estimation import BlockCovariances
        from sklearn.pipeline import make_pipeline

        covariances = BlockCovariances(estimator="lwf", block_size=len(lesson.channels))
        signal = self.prepare(lesson, frequencies)
        trials = windows(lesson, signal, frequencies, seconds, starts=(1, 2, 3, 4))
        return make_pipeline(covariances, MDM()).fit(*trials)


@dataclass
class MetaBci:
    """Filter-bank CCA with the weights of Chen et al. 2015."""

    bands: int
    harmonics: int

    def prepare(self, recording, frequencies):
        return lfilter(*iirnotch(50, 15, recording.rate), recording.eeg - recording.eeg[:, :1])

    def fitted(self, lesson, frequencies, seconds):
        from metabci.brainda.algorithms import decomposition

        edges = [band * min(frequencies) - 2 for band in range(1, self.bands + 1)]
        bank = decomposition.generate_filterbank(
            [(edge, 88) for edge in edges], [(edge - 2, 92) for edge in edges], lesson.rate, 6
        )
        weights = np.arange(1, self.bands + 1) ** -1.25 + 0.25
        waves = decomposition.generate_cca_references(
            np.array(frequencies), lesson.rate, seconds, n_harmonics=self.harmonics
        )
        eeg, targets = windows(lesson, self.prepare(lesson, frequencies), frequencies, seconds)
        return decomposition.FBSCCA(bank, filterweights=weights).fit(
            eeg, np.array(targets), Yf=waves
        )


PEERS = {
    "pyriemann": (Riemann(0.5), Riemann(1.0), Riemann(2.0)),
    "metabci": (MetaBci(2, 2), MetaBci(3, 3)),
}


def forced_choice(peer, runs, seconds):
    """Accuracy on the later runs, and the CPU seconds of one decision without `prepare`."""
    frequencies = frequencies_of(runs[0])
    classifier = peer.fitted(runs[0], frequencies, seconds)
    right, spent = [], 0.0
    for run in runs[1:]:
        trials = windows(run, peer.prepare(run, frequencies), frequencies, seconds)
        for eeg, target in zip(*trials, strict=True):
            start = time.process_time()
            right.append(classifier.predict(eeg[None])[0] == target)
            spent += time.process_time() - start
    return np.mean(right), spent / len(right)
