"""The likelihood of each code and of none, gathered hop by hop during one question."""

from collections.abc import Sequence

import numpy as np

from lumispell.core.arrays import Bools, Floats, Ints
from lumispell.decoding.code.latency import REACH, SHIFTS, WANDERING
from lumispell.decoding.code.response_model import (
    EVENTS,
    RESPONSE_SECONDS,
    STEPS,
    EdgeDetector,
    ResponseModel,
)

HOP = 6
"""Samples that are weighed at once, 50 ms."""

# Templates are held from the latest shift of a hop's first sample to the earliest of its last.
_WINDOW = HOP * STEPS + 2 * REACH
_PLACES = STEPS * np.arange(HOP)[:, None] + REACH - SHIFTS
# An event is placed to this fraction of a step, about a millisecond.
_PHASES = 4
# The noise is taken from the last second. This share of calibration's keeps it invertible.
_NOISE_SECONDS = 1.0
_NOISE_FLOOR = 0.05
# The most power of a hop that is remembered, as a multiple of the recent.
_MOST_REMEMBERED = 3.0
# The residual is not quite white, nor the template exact, so evidence counts for this share.
_TEMPERING = 0.9
# The chance that the gaze is on its target at the start, and that it arrives in a later second.
_THERE_AT_ONCE = 0.85
_ARRIVALS_PER_SECOND = 0.15
# The most that one hop may say, in nats, whatever an artefact looks like.
_MOST_IN_A_HOP = 5.0
_LEAST_WEIGHT = 1e-200


class NoiseEstimate:
    """The residual's covariance of late. It is why a noisy minute gives slow answers, not wrong."""

    def __init__(self, model: ResponseModel) -> None:
        self._covariance = model.noise.copy()
        self._floor = _NOISE_FLOOR * model.noise
        self._memory = _NOISE_SECONDS * model.rate

    def including(self, residual: Floats) -> Floats:
        """The covariance for this hop. It counts towards it, so an artefact silences itself."""
        new, share = residual.T @ residual / self._memory, len(residual) / self._memory
        before = self._covariance + self._floor
        # Only so much of an artefact is remembered, or it would slow the next several answers.
        size = float(np.linalg.solve(before, new).trace()) / (share * len(new))
        self._covariance *= 1 - share
        self._covariance += new / max(1.0, size / _MOST_REMEMBERED)
        return before + new


class Templates:
    """What each code should draw around the present hop, from the frames that were shown."""

    def __init__(self, model: ResponseModel, codes: int) -> None:
        self._length = _WINDOW + round(RESPONSE_SECONDS * model.rate * STEPS)
        # A row for each phase, with room either side, so that any placing is one slice.
        fine = np.arange(-self._length * _PHASES, 2 * self._length * _PHASES)
        table = model.response_at(fine / (model.rate * STEPS * _PHASES)).astype(np.float32)
        self._table = np.stack([table[:, phase::_PHASES] for phase in range(_PHASES)])
        self._sums = np.zeros((codes, self._length, table.shape[-1]), np.float32)

    def add(self, events: Floats, places: Floats) -> None:
        """Add (codes, frames, EVENTS) at `places`, in samples from the hop's first."""
        responses = []
        for place in places.tolist():
            step, phase = divmod(-round((place * STEPS + REACH) * _PHASES), _PHASES)
            first = self._length + min(step, self._length)
            responses.append(self._table[phase, :, first : first + self._length])
        placed = np.concatenate(responses).reshape(len(places) * EVENTS, -1)
        sizes = events.reshape(len(events), -1).astype(np.float32)
        self._sums += (sizes @ placed).reshape(self._sums.shape)

    def take(self) -> Floats:
        """(codes, window, components) for this hop. The next hop is then the present one."""
        window = self._sums[:, :_WINDOW].astype(np.float64)
        self._sums[:, : -HOP * STEPS] = self._sums[:, HOP * STEPS :]
        self._sums[:, -HOP * STEPS :] = 0
        return window


class CodeLikelihood:
    """The forward algorithm over which code is looked at, since when, and with what latency.

    For a template t, a residual r and its covariance C, a sample's log-likelihood ratio against
    no response is tᵀC⁻¹r - tᵀC⁻¹t / 2.
    """

    def __init__(self, model: ResponseModel, codes: Sequence[str], latency: Floats) -> None:
        self._model = model
        self._latency = latency
        # The last row is lit by nothing: the mere start of the flicker is seen from anywhere.
        rows = [code or "0" for code in (*codes, "")]
        self._bits: Bools = np.frombuffer("".join(rows).encode(), np.uint8) == ord("1")
        self._lengths = np.array([len(row) for row in rows])[:, None]
        self._starts = np.cumsum(self._lengths)[:, None] - self._lengths
        self._edges = EdgeDetector(len(rows))
        self._templates = Templates(model, len(rows))
        self._weights = np.tile(_THERE_AT_ONCE * latency, (len(rows), 1))
        self._arriving = _ARRIVALS_PER_SECOND * HOP / model.rate * latency
        self._no_response = 1.0

    def show(self, frames: Ints, times: Floats, places: Floats) -> None:
        """Frames that appeared before the end of the next hop, at `places` from its start."""
        bits = self._bits[self._starts + frames % self._lengths]
        self._templates.add(self._edges.events(bits, times), places)

    def weigh(self, residual: Floats, noise: NoiseEstimate) -> bool:
        """Take the next hop, (HOP, channels). Says whether it held any signal."""
        templates = self._templates.take()
        whole = np.isfinite(residual).all(axis=1)
        if not whole.any():
            return False
        residual, places, patterns = residual[whole], _PLACES[whole], self._model.patterns
        filters = np.linalg.solve(noise.including(residual), patterns)
        codes, components = len(templates), templates.shape[-1]
        # For each shift, the samples are laid where they meet the templates, so that all codes
        # and shifts take two matrix products.
        laid, met = np.zeros((len(SHIFTS), _WINDOW, components)), np.zeros((len(SHIFTS), _WINDOW))
        laid[SHIFTS + REACH, places] = (residual @ filters)[:, None]
        met[SHIFTS + REACH, places] = 0.5
        flat = templates.reshape(-1, components)
        energies = (flat @ (patterns.T @ filters) * flat) @ np.ones(components)
        ratios = templates.reshape(codes, -1) @ laid.reshape(len(SHIFTS), -1).T
        ratios -= energies.reshape(codes, -1) @ met.T

        weights = self._weights @ WANDERING
        weights[:-1] += self._none() * self._arriving
        weights *= np.exp(
            np.minimum(np.maximum(_TEMPERING * ratios, -_MOST_IN_A_HOP), _MOST_IN_A_HOP)
        )
        top = max(weights.max(), self._no_response)
        self._weights = np.maximum(weights / top, _LEAST_WEIGHT)
        self._no_response = max(self._no_response / top, _LEAST_WEIGHT)
        return True

    def odds(self) -> Floats:
        """The likelihood of each code over that of none."""
        return np.asarray(self._weights[:-1].sum(axis=1) / self._none())

    def latency_of(self, code: int) -> Floats:
        """A weight for each shift, if that code is the one."""
        return np.asarray(self._weights[code])

    def _none(self) -> float:
        return (self._no_response + float(self._weights[-1].sum())) / 2
