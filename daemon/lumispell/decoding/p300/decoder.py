"""Adds up the evidence of each flash as its EEG comes in."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.signals import Evidence, Samples
from lumispell.decoding.discriminant import shaped
from lumispell.decoding.filtered_buffer import FilteredBuffer
from lumispell.decoding.p300.classifier import FlashClassifier, LinearModel
from lumispell.decoding.p300.epochs import BAND, BIN_SECONDS, PACES, bin_edges, binned
from lumispell.decoding.p300.stopping import after_flash, sure_answer
from lumispell.decoding.stored_parameters import damaged

# Flashes whose EEG has yet to come: several seconds of them. It bounds the memory.
UPRIGHT = "upright"
"""A calibration without this parameter was fitted to a Cyton's readings as the board sends them."""
_MOST_AWAITED = 64


def classifier_of(calibration: Calibration) -> FlashClassifier:
    trust, spread = shaped(calibration, "held_out", 2).tolist()
    if spread <= 0:
        raise damaged()
    try:
        return FlashClassifier(LinearModel.stored(calibration), trust, spread)
    except np.linalg.LinAlgError:
        raise damaged() from None


def pace_of(calibration: Calibration) -> float:
    """The seconds from one flash to the next at which it was calibrated."""
    pace: float = shaped(calibration, "pace", 1).item()
    if not PACES[0] <= pace <= PACES[1]:
        raise damaged()
    return pace


class FlashDecoder:
    """Sums each target's log-likelihood ratios over its flashes, until one target is clear."""

    def __init__(self, calibration: Calibration) -> None:
        self.pace = pace_of(calibration)
        self.separation: float = shaped(calibration, "separation", 1).item()
        """d' of single flashes that were held out of the fit."""
        self._classifier = classifier_of(calibration)
        self.delay = self._classifier.bins * BIN_SECONDS
        """The seconds from a flash to its evidence."""
        self._past = FilteredBuffer(*BAND)
        self._awaited: deque[tuple[float, Sequence[int]]] = deque(maxlen=_MOST_AWAITED)
        self._answer: int | None = None
        self._upright = UPRIGHT in calibration.parameters
        self.listen(0.0, np.ones(1))

    def feed(self, samples: Samples) -> None:
        if samples.inverted and not self._upright:
            samples = replace(samples, eeg=-samples.eeg)
        self._past.feed(samples)
        while self._awaited and self._answer is None:
            onset, targets = self._awaited[0]
            if onset + self.delay + 1 / samples.rate > self._past.end:
                break
            self._awaited.popleft()
            edges = bin_edges(self._classifier.bins, self._past.rate)
            epoch = binned(self._past.stretch(onset, edges[-1]), edges)
            lit, ratio = list(targets), self._classifier.log_ratio(epoch)
            self._log_ratios[lit] = after_flash(self._log_ratios[lit], ratio)
            self._answer = sure_answer(self._log_ratios, self._prior, self._careful)

    def listen(self, start: float, prior: Floats, careful: bool = False) -> None:
        self._start, self._prior, self._careful = start, prior, careful
        self._log_ratios = np.zeros(len(prior))
        self._answer = None
        self._awaited.clear()

    def flashed(self, targets: Sequence[int], onset: float) -> None:
        """These targets lit up together, at this time on the loop's clock."""
        self._awaited.append((onset, targets))

    def evidence(self) -> Evidence:
        seconds = max(0.0, self._past.end - self._start)
        return Evidence(self._log_ratios.copy(), 0.0, self._answer, seconds)
