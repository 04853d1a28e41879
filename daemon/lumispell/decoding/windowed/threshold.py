"""The published decoders, `psda` and `cca`: slide a window until a score passes a threshold."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lumispell.core.arrays import Floats, Ints
from lumispell.core.calibration import Calibration
from lumispell.decoding.cca import largest_correlation, orthonormal, references
from lumispell.decoding.hops import HOP_SECONDS, Hop
from lumispell.decoding.metrics import NO_ANSWER
from lumispell.decoding.stored_parameters import damaged, parameter
from lumispell.decoding.streaming import StreamingDecoder
from lumispell.decoding.windowed import psda
from lumispell.decoding.windowed.sliding_window import SlidingWindow

LONGEST_WINDOW_SECONDS = 5.0
"""As in Norton (2017)."""

_CCA_HARMONICS = 2
"""As in Norton (2017)."""
_CAREFUL_HOPS = 20
"""The papers have no careful answer. Ours is the same answer for 2.5 s on end."""


@dataclass(frozen=True, slots=True)
class Threshold:
    """The published stopping rule: the first score over a fixed level."""

    level: float
    lowest_wins: bool
    """Of several targets over the level, `psda` takes the lowest frequency and `cca` the best."""

    def choices(self, scores: Floats, seconds: Floats) -> Ints:
        over = scores > self.level
        best = (over if self.lowest_wins else scores).argmax(axis=-1)
        return np.where(over.any(axis=-1), best, NO_ANSWER)


def band_for(decoder: str, frequencies: Sequence[float]) -> tuple[float, float]:
    """The published 1 to 30 Hz, widened if what is scored lies above it."""
    harmonics = _CCA_HARMONICS if decoder == "cca" else 1
    return 1.0, max(30.0, harmonics * max(frequencies) + 3)


def scorer_for(
    decoder: str, frequencies: Sequence[float], channels: Sequence[str]
) -> Callable[[Floats, float], Floats]:
    """From a (channels, samples) window and its rate to each target's score."""
    if decoder == "psda":
        derived = psda.derivations(channels)
        return lambda eeg, rate: psda.signal_to_noise(eeg, rate, frequencies, derived)

    @lru_cache(maxsize=1)
    def waves(rate: float, count: int) -> Floats:
        return references(frequencies, _CCA_HARMONICS, rate, count)

    return lambda eeg, rate: largest_correlation(
        orthonormal(eeg), waves(round(rate, 1), eeg.shape[1])
    )


class ThresholdDecoder(StreamingDecoder):
    """The `psda` (Akce, Norton and Bretl 2015) and `cca` (Norton 2017) decoders.

    It gives a hard answer, so its evidence is that answer's column of the user model.
    """

    def __init__(self, calibration: Calibration, window: float | None = None) -> None:
        super().__init__(calibration, window)
        name, frequencies = calibration.decoder, calibration.frequencies
        seconds = parameter(calibration, "window", 1).item()
        if not HOP_SECONDS <= seconds <= LONGEST_WINDOW_SECONDS:
            raise damaged()
        self._length = (
            round(seconds / HOP_SECONDS) if window is None else round(window / HOP_SECONDS) + 1
        )
        self._recent = SlidingWindow(band_for(name, frequencies), self._length)
        self._score = scorer_for(name, frequencies, calibration.channels)
        self._threshold = Threshold(parameter(calibration, "threshold", 1).item(), name == "psda")
        self._confusion = calibration.confusion
        self._leader, self._run = NO_ANSWER, 0

    def _pass(self, hop: Hop) -> None:
        """Nothing between questions matters."""

    def _begin(self) -> None:
        self._run = 0

    def _weigh(self, hop: Hop, elapsed: float) -> Floats | None:
        self._recent.add(hop)
        held = len(self._recent)
        if held == self._length or (held and self._window_ends(hop, elapsed)):
            return self._score(self._recent.latest(held), hop.rate)
        self._run = 0
        return None

    def _answer(self, ratios: Floats, elapsed: float) -> int | None:
        leader = int(self._threshold.choices(ratios * (self._prior > 0), np.array(elapsed)))
        self._leader, self._run = leader, self._run + 1 if leader == self._leader else 1
        enough = self._run >= (_CAREFUL_HOPS if self._careful else 1)
        return leader if enough and leader != NO_ANSWER else None

    def _likelihoods(self, ratios: Floats, answer: int | None) -> Floats:
        if answer is None:
            return np.zeros(len(ratios))
        return np.asarray(np.log(np.maximum(self._confusion[:, answer], 1e-6) * len(ratios)))
