"""What the SSVEP decoders share: the course of a question, hop by hop."""

from abc import ABC, abstractmethod

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.calibration import Calibration
from lumispell.core.signals import Evidence, Samples
from lumispell.decoding.hops import Hop, Hops
from lumispell.decoding.stopping import with_lapses


class StreamingDecoder(ABC):
    """The base of the SSVEP decoders. With a `window`, it forces a choice after that long."""

    def __init__(self, calibration: Calibration, window: float | None) -> None:
        self._window = window
        self._hops = Hops()
        self._prior = np.zeros(len(calibration.frequencies))
        self._careful = False
        self._open = self._begun = False
        self._ratios = np.zeros(len(self._prior))
        self._heard = False
        self._elapsed = 0.0
        self._chosen: int | None = None
        self._last_answer: int | None = None
        """The answer to the last question that began, which outlasts the next `listen`."""

    def feed(self, samples: Samples) -> None:
        for hop in self._hops.cut(samples):
            # Infinite and enormous samples are screened out by the NaN that they leave.
            with np.errstate(invalid="ignore", over="ignore"):
                if self._open and hop.elapsed is not None:
                    self._hear(hop, hop.elapsed)
                else:
                    self._pass(hop)

    def listen(self, start: float, prior: Floats, careful: bool = False) -> None:
        self._hops.begin(start)
        self._prior, self._careful = np.array(prior, dtype=np.float64), careful
        self._open, self._begun, self._heard = True, False, False
        self._ratios, self._elapsed, self._chosen = np.zeros(len(prior)), 0.0, None

    def evidence(self) -> Evidence:
        targets = self._likelihoods(self._ratios, self._chosen)
        return Evidence(targets, 0.0, self._chosen, self._elapsed)

    def _hear(self, hop: Hop, elapsed: float) -> None:
        if not self._begun:
            self._begin()
            self._begun, self._last_answer = True, None
        self._elapsed = elapsed
        ratios = self._weigh(hop, elapsed)
        if ratios is not None:
            self._ratios, self._heard = ratios, True
        if self._window is None:
            self._chosen = None if ratios is None else self._answer(ratios, elapsed)
        elif self._heard and self._window_ends(hop, elapsed):
            self._chosen = int(np.argmax(np.where(self._prior > 0, self._ratios, -np.inf)))
        self._open, self._last_answer = self._chosen is None, self._chosen

    def _window_ends(self, hop: Hop, elapsed: float) -> bool:
        """Whether a forced window has no room for another hop."""
        return (
            self._window is not None and elapsed + (hop.eeg.shape[1] - 1) / hop.rate > self._window
        )

    def _likelihoods(self, ratios: Floats, answer: int | None) -> Floats:
        return with_lapses(ratios)

    @abstractmethod
    def _pass(self, hop: Hop) -> None:
        """Take a hop between questions."""

    @abstractmethod
    def _begin(self) -> None:
        """The first hop of a question is next."""

    @abstractmethod
    def _weigh(self, hop: Hop, elapsed: float) -> Floats | None:
        """Each target's score with this hop, or None if the hop tells nothing."""

    @abstractmethod
    def _answer(self, ratios: Floats, elapsed: float) -> int | None: ...
