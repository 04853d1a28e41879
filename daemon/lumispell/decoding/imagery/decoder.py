"""Follows the graded level as the EEG comes in, and turns it into a drive for the arrow."""

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.signals import Evidence, Samples
from lumispell.decoding.discriminant import shaped
from lumispell.decoding.filtered_buffer import FilteredBuffer
from lumispell.decoding.imagery.classifier import CspClassifier
from lumispell.decoding.imagery.trials import BAND, REACTION_SECONDS, WINDOW_SECONDS, covariance
from lumispell.decoding.stored_parameters import damaged

# Nats by which an answer must lead: odds of about 20 and of 1,000.
_USUAL_LEAD, _CAREFUL_LEAD = 3.0, 7.0
# With no EEG for this long the arrow stops. Samples can come in half-second bursts.
_STALE_SECONDS = 1.0
# Shares of the arrow's speed, so that a weak effort still grows it. A judgement.
_SLOWEST_GROWTH, _FASTEST_GROWTH = 0.3, 1.2


class ImageryDecoder:
    """Drives the arrow of Hex-o-Spell (Blankertz et al. 2007) from imagined movement.

    The arrow follows `drive`. `evidence` is for a single choice of one movement.
    """

    def __init__(self, calibration: Calibration) -> None:
        self.level = float("nan")
        """Of the last second: -1 is the usual turning movement, 1 the usual growing one."""
        self._classifier = CspClassifier.stored(calibration)
        self._turn_below, self._grow_above = shaped(calibration, "thresholds", 2).tolist()
        self._pipeline, self._deviations = shaped(calibration, "states", 2, 3)
        if self._deviations.min() <= 0 or not -1 < self._turn_below <= self._grow_above < 1:
            raise damaged()
        self._past = FilteredBuffer(*BAND)
        self.listen(float("inf"), np.full(2, 0.5))

    def feed(self, samples: Samples) -> None:
        if not samples.count:
            return
        past = self._past
        past.feed(samples)
        begins = past.end - WINDOW_SECONDS
        window = past.stretch(begins, round(WINDOW_SECONDS * past.rate))
        self.level = self._classifier.levels(covariance(window)[None]).item()
        has_reacted = begins >= self._start + REACTION_SECONDS
        if has_reacted and np.isfinite(self.level) and self._answer is None:
            # Windows overlap, so each counts only for the share of it that is new.
            self._weigh(min(1.0, samples.count / past.rate / WINDOW_SECONDS))

    def drive(self, now: float) -> float:
        """-1 turns the arrow, and above 0 it grows: at 1 for the usual level of that movement.

        It is 0 between the two thresholds, and without a usable signal.
        """
        if now - self._past.end > _STALE_SECONDS:
            return 0.0
        if self.level > self._grow_above:
            strength: float = (self.level - self._grow_above) / (1 - self._grow_above)
            return min(_SLOWEST_GROWTH + (1 - _SLOWEST_GROWTH) * strength, _FASTEST_GROWTH)
        return -1.0 if self.level < self._turn_below else 0.0

    def listen(self, start: float, prior: Floats, careful: bool = False) -> None:
        self._start, self._prior = start, prior
        self._lead = _CAREFUL_LEAD if careful else _USUAL_LEAD
        self._scores = np.zeros(3)
        self._answer: int | None = None

    def evidence(self) -> Evidence:
        seconds = max(0.0, self._past.end - self._start)
        return Evidence(self._scores[:2].copy(), float(self._scores[2]), self._answer, seconds)

    def _weigh(self, share: float) -> None:
        level = np.clip(self.level, self._pipeline.min(), self._pipeline.max())
        scores = -0.5 * ((level - self._pipeline) / self._deviations) ** 2 - np.log(
            self._deviations
        )
        self._scores += share * scores
        best = int(self._scores[:2].argmax())
        over_other, over_rest = self._scores[best] - self._scores[[1 - best, 2]]
        if self._prior[best] > 0 and over_other >= self._lead and over_rest >= self._lead / 4:
            self._answer = best
