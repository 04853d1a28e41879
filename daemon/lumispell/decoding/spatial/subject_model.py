"""What is known of one person's EEG, and how that follows them as they drift."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lumispell.core.arrays import Bools, Complexes, Floats
from lumispell.decoding.spatial import covariances, likelihood
from lumispell.decoding.spatial.artefacts import SpectralFrame
from lumispell.decoding.spatial.covariances import BLOCK_FRAMES
from lumispell.decoding.spatial.harmonics import Harmonics

_BACKGROUND_FRAMES = 160
"""The memory of the background: 20 s."""
_RESPONSE_FRAMES = 160
"""The memory of a light's response: 20 s of looking at it, or about ten answers."""
_LEARNT_SHARE = 0.7
"""The rest stays with the calibration, so that wrong answers cannot lead the filters astray."""
_CLOCK_MEMORY = 0.97
"""The share of the evidence on the clock that each answer keeps: about 30 answers."""
_CLOCK_SPREAD = 0.004
"""How far, as a share, the clocks may have moved since calibration; a judgement."""
_TOLERATED_RESTLESSNESS = 2.0
"""The factor by which a second or two of noise exceeds its usual power by chance."""
_NOISE_MARGIN = 1.1
"""A filter fitted to the last of the background lets through a little more of the next."""


@dataclass(frozen=True, slots=True, eq=False)
class FrameBatch:
    """Consecutive frames as arrays."""

    values: Complexes
    """(lines, frames, channels)."""
    weights: Floats
    onsets: Floats
    live: Bools
    """The channels that every frame holds."""

    @classmethod
    def of(cls, frames: Sequence[SpectralFrame]) -> "FrameBatch":
        return cls(
            np.array([frame.values for frame in frames]).transpose(1, 0, 2),
            np.array([frame.weight for frame in frames]),
            np.array([frame.onset for frame in frames]),
            np.logical_and.reduce([frame.live for frame in frames]),
        )

    def __getitem__(self, frames: slice) -> "FrameBatch":
        return FrameBatch(
            self.values[:, frames], self.weights[frames], self.onsets[frames], self.live
        )


class SubjectModel:
    """One person's background and response covariances, and the likelihoods that follow."""

    def __init__(
        self, lines: Harmonics, background: Complexes, response: Complexes, clock_error: float
    ) -> None:
        self.lines = lines
        self.background = background
        self.response = response
        self.clock_error = clock_error
        self._learnt = response.copy()
        self._clock_prior = -0.5 * ((likelihood.CLOCK_ERRORS - clock_error) / _CLOCK_SPREAD) ** 2
        self._clock_evidence = np.zeros(len(likelihood.CLOCK_ERRORS))
        self._precision: tuple[bytes, Complexes] | None = None
        self._whitening: tuple[bytes, Complexes] | None = None
        self._filters: tuple[bytes, Complexes, Floats] | None = None
        self.usual_powers = np.einsum("lcc->lc", background).real

    def precision(self, live: Bools) -> Complexes:
        """The inverse of the live channels' background, with zeros for the others.

        Only its shape counts. Frames are scaled by it and it is learnt from them, so its size
        would otherwise drift without limit.
        """
        if self._precision is None or self._precision[0] != live.tobytes():
            whitening = covariances.whitener(self.background, live)
            size = covariances.size_of(self.background)
            self._precision = live.tobytes(), size * whitening.conj().mT @ whitening
        return self._precision[1]

    def filters(self, live: Bools) -> tuple[Complexes, Floats]:
        if self._filters is None or self._filters[0] != live.tobytes():
            response = self.response + _LEARNT_SHARE * (self._learnt - self.response)
            filters = covariances.spatial_filters(response, self.whitening(live))
            self._filters = live.tobytes(), *filters
        return self._filters[1:]

    def whitening(self, live: Bools) -> Complexes:
        """Gives the live channels' background unit power: (lines, live, channels)."""
        if self._whitening is None or self._whitening[0] != live.tobytes():
            self._whitening = live.tobytes(), covariances.whitener(self.background, live)
        return self._whitening[1]

    def refresh(self) -> None:
        """Put what has been learnt to use. That costs more than learning does."""
        self._precision = self._whitening = self._filters = None
        self.usual_powers = np.einsum("lcc->lc", self.background).real

    def ratios_by_onset(self, stretch: FrameBatch, wary: bool = False) -> Floats:
        """log LR, (targets, frames), of attending from each frame on against not attending.

        `wary` takes any rise in the noise near a line at its face value.
        """
        if not stretch.live.any():
            return np.zeros((len(self.lines.membership), len(stretch.weights)))
        filters, strengths = self.filters(stretch.live)
        errors = self.clock_error + likelihood.WANDERS
        steadying = likelihood.detuning(self.lines.hertz, stretch.onsets, errors)
        outputs = stretch.values @ filters * steadying[..., None]
        noise = likelihood.restlessness(outputs[0], stretch.weights)
        noise = _NOISE_MARGIN * np.maximum(1, noise if wary else noise / _TOLERATED_RESTLESSNESS)
        return likelihood.ratios_by_onset(
            outputs * noise[:, None] ** -0.5,
            stretch.weights,
            strengths / noise,
            self.lines.membership,
        )

    def ratios_by_clock(self, stretch: FrameBatch, target: int) -> Floats:
        filters, strengths = self.filters(stretch.live)
        own = self.lines.owners == target
        outputs = stretch.values[own] @ filters[own]
        return likelihood.ratios_by_clock(
            outputs, stretch.weights, strengths[own], self.lines.hertz[own], stretch.onsets
        )

    def total(self, stretch: FrameBatch) -> Complexes:
        """The sum of the frames, (lines, channels), with the clock's error taken out."""
        error = np.array([self.clock_error])
        steadying = likelihood.detuning(self.lines.hertz, stretch.onsets, error)[0]
        return np.asarray((stretch.values * steadying[..., None]).sum(axis=1))

    def learn_background(self, stretch: FrameBatch, attended: Bools) -> None:
        """From whole blocks of the stretch, away from the lines of the `attended` targets."""
        if not stretch.live.any():
            return
        cells = covariances.clear_cells(self.lines, attended)
        cells /= covariances.clear_cells(self.lines, np.zeros_like(attended))[0].sum()
        change = np.zeros_like(self.background)
        for end in range(len(stretch.weights), BLOCK_FRAMES - 1, -BLOCK_FRAMES):
            block = stretch[end - BLOCK_FRAMES : end]
            expected = block.weights.sum() * cells.sum(axis=1)[:, None, None] * self.background
            change += covariances.background_sum(block.values, cells) - expected
        self.background = self.background + self._spread(change, stretch.live) / _BACKGROUND_FRAMES

    def learn_response(self, stretch: FrameBatch, target: int) -> None:
        """From frames throughout which the person attended to the target."""
        weight = float(stretch.weights.sum())
        if weight < BLOCK_FRAMES / 2 or not stretch.live.any():
            return
        by_clock = self.ratios_by_clock(stretch, target)
        self._clock_evidence = _CLOCK_MEMORY * self._clock_evidence + by_clock - by_clock.max()
        likeliest = np.argmax(self._clock_prior + self._clock_evidence)
        self.clock_error = float(likelihood.CLOCK_ERRORS[likeliest])
        seen = covariances.response_of(self.total(stretch), weight, self.background)
        own = self.lines.owners == target
        change = self._spread(seen - self._learnt, stretch.live)
        self._learnt[own] += change[own] * (weight / _RESPONSE_FRAMES)

    def _spread(self, change: Complexes, live: Bools) -> Complexes:
        """Extends a change in the live channels to the others by regression, as EM would."""
        if live.all():
            return change
        regression = self.background[:, :, live] @ np.linalg.pinv(
            self.background[:, live][:, :, live], hermitian=True
        )
        return regression @ change[:, live][:, :, live] @ regression.conj().mT
