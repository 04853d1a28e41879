"""PyntBCI's rCCA (Thielen et al. 2015, 2021) on our trials, with each of its usual settings."""

import time
from itertools import product

import numpy as np
from pyntbci.classifiers import rCCA
from pyntbci.stopping import DistributionStopping
from scipy.signal import butter, sosfiltfilt

from lumispell.decoding.code.sequences import code_trials
from tests.support.codes import light_of

SETTINGS = list(product(("duration", "refe"), ((2, 45), (6, 30), (6, 45))))
"""Its kind of event, and a band in hertz. The filter has no delay, which a live one would."""
STEP_SECONDS = 0.1
SURENESS = (0.95, 0.999, 0.9999, 0.99999, 0.999999, 0.9999999)
"""For its stopping rule. The first that comes within two points of our accuracy is reported."""
_RIDGE = 0.001
"""Without one, its covariance is singular for square waves."""


class Peer:
    def __init__(self, lesson, test, event, band):
        self.rate = rate = round(lesson.rate)
        trials = code_trials(test)
        self._codes = sorted({trial.code for trial in trials})
        frame_rate, frames = trials[0].frame_rate, len(self._codes[0])
        times = np.arange(round(frames / frame_rate * rate)) / rate
        lights = np.array([light_of(code, times, frame_rate) for code in self._codes])
        self._model = rCCA(
            lights, rate, event=event, onset_event=True, encoding_length=0.3, gamma_m=_RIDGE
        )
        self._lesson = self._epochs(lesson, band)
        self._model.fit(*self._lesson)
        self.eeg, self.labels = self._epochs(test, band)

    def forced(self, seconds):
        return np.mean(
            self._model.predict(self.eeg[..., : round(seconds * self.rate)]) == self.labels
        )

    def self_paced(self, sureness):
        """Accuracy, the share answered, seconds, and CPU milliseconds a decision."""
        rule = DistributionStopping(self._model, STEP_SECONDS, self.rate, target_p=sureness)
        rule.fit(*self._lesson)
        step, results, began = round(STEP_SECONDS * self.rate), [], time.process_time()
        for eeg in self.eeg:
            for end in range(step, eeg.shape[1] + 1, step):
                if (answer := rule.predict(eeg[None, :, :end])[0]) >= 0:
                    break
            results.append((answer, end / self.rate))
        spent = 1000 * (time.process_time() - began) / len(results)
        answers, seconds = np.transpose(results)
        answered = answers >= 0
        return np.mean((answers == self.labels)[answered]), answered.mean(), seconds.mean(), spent

    def _epochs(self, recording, band):
        eeg = sosfiltfilt(butter(4, band, "bandpass", fs=self.rate, output="sos"), recording.eeg)
        trials = code_trials(recording)
        count = round(min(trial.duration for trial in trials) * self.rate)
        epochs = [eeg[:, round(trial.onset * self.rate) :][:, :count] for trial in trials]
        return np.array(epochs), np.array([self._codes.index(trial.code) for trial in trials])
