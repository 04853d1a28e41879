"""The streaming `spatial` decoder."""

import numpy as np

from lumispell.core.arrays import Complexes, Floats
from lumispell.core.calibration import Calibration
from lumispell.decoding.hops import HOP_SECONDS, Hop
from lumispell.decoding.spatial.artefacts import ArtefactRejector, SpectralFrame
from lumispell.decoding.spatial.covariances import BLOCK_FRAMES
from lumispell.decoding.spatial.decoys import Decoys
from lumispell.decoding.spatial.harmonics import Demodulator, Harmonics
from lumispell.decoding.spatial.likelihood import ONSETS, over_onsets
from lumispell.decoding.spatial.parameters import SpatialParameters
from lumispell.decoding.spatial.subject_model import FrameBatch, SubjectModel
from lumispell.decoding.stopping import StoppingRule
from lumispell.decoding.streaming import StreamingDecoder

HORIZON_FRAMES = 64
"""Evidence older than these 8 s is forgotten."""

_CAREFUL_MARGIN = StoppingRule(presence=3.5, lead=2.5, earliest=1.0)
"""About 30 times the odds against "none", 12 times those against the others, and a second."""
_TEACHING_RATIO = 3.0
"""Nats. At odds of 20 a target counts as attended, for what is learnt from the question."""
_REFRESH_BLOCKS = 4
"""Seconds of a long question between new filters, which are costly to work out."""


class SpatialDecoder(StreamingDecoder):
    """Weighs each light's harmonics through spatial filters fitted to the person.

    The method is this project's own; docs/decoders.md sets it out.
    """

    def __init__(self, calibration: Calibration, window: float | None = None) -> None:
        super().__init__(calibration, window)
        fitted = SpatialParameters.of(calibration)
        lines = Harmonics(calibration.frequencies, fitted.rate)
        self._used = fitted.used
        self._rule = fitted.rule
        # A forced window is placed where the response is already under way.
        self._promptness = fitted.promptness if window is None else (ONSETS == 0).astype(float)
        self._demodulator = Demodulator(lines.hertz)
        self._rejector = ArtefactRejector(int(fitted.used.sum()))
        self._subject = SubjectModel(lines, fitted.background, fitted.response, fitted.clock_error)
        self._decoys = Decoys(lines, HORIZON_FRAMES)
        self._frames: list[SpectralFrame] = []
        self._by_onset: Floats | None = None
        self._blocks = 0

    def _pass(self, hop: Hop) -> None:
        if self._by_onset is not None or not hop.joined:
            self._conclude()
        if (coefficients := self._demodulator.frame(hop)) is not None:
            self._frames.append(self._screened(coefficients, 0.0))
        if len(self._frames) == BLOCK_FRAMES:
            self._conclude()

    def _begin(self) -> None:
        self._conclude()
        self._subject.refresh()
        self._decoys.restart()

    def _weigh(self, hop: Hop, elapsed: float) -> Floats | None:
        coefficients = self._demodulator.frame(hop)
        if coefficients is None:
            return None
        if len(self._frames) == HORIZON_FRAMES:
            self._forget_oldest()
        self._frames.append(self._screened(coefficients, elapsed - 2 * HOP_SECONDS))
        if self._window is not None and not self._window_ends(hop, elapsed):
            return None
        batch = FrameBatch.of(self._frames)
        self._by_onset = self._subject.ratios_by_onset(batch, wary=self._careful)
        news = batch.weights[-1:] if self._window is None else batch.weights
        if not news.any():
            return None
        ratios = over_onsets(self._by_onset, batch.onsets, self._promptness)
        if self._window is not None or not batch.live.any():
            return ratios
        self._decoys.add(batch.values, batch.weights, self._subject.whitening(batch.live))
        leader = np.argmax(np.where(self._prior > 0, ratios, -np.inf))
        # A careful answer has a higher bar from the start, and a wake may come at any time.
        discounts = self._decoys.discounts(0.0 if self._careful else elapsed)
        # It is "none" that has become likelier, so the targets keep their order and their leads.
        return np.asarray(ratios - discounts[leader])

    def _answer(self, ratios: Floats, elapsed: float) -> int | None:
        rule = self._rule
        if self._careful:
            rule = rule.with_margin(_CAREFUL_MARGIN)
        return rule.answer(ratios, self._prior, elapsed)

    def _screened(self, coefficients: Complexes, onset: float) -> SpectralFrame:
        coefficients = coefficients[:, self._used]
        live = self._rejector.live_channels(coefficients, self._subject.usual_powers)
        return self._rejector.weigh(coefficients, live, self._subject.precision, onset)

    def _forget_oldest(self) -> None:
        """What drew no answer in all this time is background, even on a target's own lines."""
        nobody = np.zeros(len(self._prior), bool)
        self._subject.learn_background(FrameBatch.of(self._frames[:BLOCK_FRAMES]), nobody)
        del self._frames[:BLOCK_FRAMES]
        self._blocks += 1
        if self._blocks % _REFRESH_BLOCKS == 0:
            self._subject.refresh()

    def _conclude(self) -> None:
        """Learn from the frames in hand, now that it is as clear as it will be what they held."""
        frames, by_onset = self._frames, self._by_onset
        self._frames, self._by_onset = [], None
        if not any(frame.weight for frame in frames):
            return
        batch = FrameBatch.of(frames)
        if by_onset is None:
            self._subject.learn_background(batch, np.ones(len(self._prior), bool))
            return
        attended = by_onset.max(axis=1) > _TEACHING_RATIO
        self._subject.learn_background(batch, attended)
        answer = self._last_answer
        if answer is not None and attended[answer]:
            self._subject.learn_response(batch[int(by_onset[answer].argmax()) :], answer)
