"""The likelihood of each code and of none, gathered hop by hop during one question."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from lumispell.core.arrays import Bools, Floats, Ints
from lumispell.decoding.code.latency import REACH, SHIFTS, WANDERING
from lumispell.decoding.code.response_model import (
    EVENTS,
    RESPONSE_SECONDS,
    STEPS,
    EdgeDetector,
    ResponseModel,
)

Table = NDArray[np.float32]

HOP = 6
"""Samples that are weighed at once, 50 ms."""

# Templates are held from the latest shift of a hop's first sample to the earliest of its last.
_WINDOW = HOP * STEPS + 2 * REACH
# (shifts * window, HOP): 1 where, at that shift, that step of a template falls on that sample.
_MEETINGS = np.equal.outer(
    np.add.outer(SHIFTS - REACH, np.arange(_WINDOW)).ravel(), STEPS * np.arange(HOP)
).astype(np.float32)
# An event is placed to this fraction of a step, about a millisecond.
_PHASES = 4
# Seconds that the noise is taken from. A share of the calibrated noise keeps it invertible.
_NOISE_SECONDS = 2.0
_NOISE_FLOOR = 0.05
# The most power of a hop that is remembered, as a multiple of the recent.
_MOST_REMEMBERED = 3.0
# The power of a filtered hop, as a multiple of the expected, that noise alone seldom passes.
_USUAL_AT_MOST = 1.6
# The residual is not quite white, nor the template exact, so evidence counts for this share.
_TEMPERING = 0.9
# The chance that the gaze is on its target at the start. If not, it arrives within the given
# seconds as often as later. The chances sum to one, so waiting longer brings no more false answers.
_THERE_AT_ONCE = 0.7
_MEDIAN_ARRIVAL_SECONDS = 1.5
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


def response_table(model: ResponseModel) -> Table:
    """(phases, EVENTS, steps, components), with room either side so that any placing is a slice."""
    length = _WINDOW + round(RESPONSE_SECONDS * model.rate * STEPS)
    responses = model.response_at(np.arange(length * _PHASES) / (model.rate * STEPS * _PHASES))
    table = np.zeros((_PHASES, EVENTS, 3 * length, responses.shape[-1]), np.float32)
    table[:, :, length : 2 * length] = [responses[:, phase::_PHASES] for phase in range(_PHASES)]
    return table


class Templates:
    """What each code should draw around the present hop, from the frames that were shown."""

    def __init__(self, table: Table, codes: int) -> None:
        self._table = table
        self._length = table.shape[2] // 3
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

    def take(self) -> Table:
        """(codes, window, components) for this hop. The next hop is then the present one."""
        window = self._sums[:, :_WINDOW].copy()
        self._sums[:, : -HOP * STEPS] = self._sums[:, HOP * STEPS :]
        self._sums[:, -HOP * STEPS :] = 0
        return window


class CodeLikelihood:
    """The forward algorithm over which code is looked at, since when, and with what latency.

    For a template t, a residual r and its covariance C, a sample's log-likelihood ratio against
    no response is tᵀC⁻¹r - tᵀC⁻¹t / 2.
    """

    def __init__(
        self, model: ResponseModel, table: Table, codes: Sequence[str], latency: Floats
    ) -> None:
        self._model = model
        self._latency = latency
        # The last row is lit by nothing: the mere start of the flicker is seen from anywhere.
        rows = [code or "0" for code in (*codes, "")]
        self._bits: Bools = np.frombuffer("".join(rows).encode(), np.uint8) == ord("1")
        self._lengths = np.array([len(row) for row in rows])[:, None]
        self._starts = np.cumsum(self._lengths)[:, None] - self._lengths
        self._edges = EdgeDetector(len(rows))
        self._templates = Templates(table, len(rows))
        self._weights = np.tile(_THERE_AT_ONCE * latency, (len(rows), 1))
        self._hops = 0
        self._no_response = 1.0

    def show(self, frames: Ints, times: Floats, places: Floats) -> None:
        """Frames that appeared before the end of the next hop, at `places` from its start."""
        bits = self._bits[self._starts + frames % self._lengths]
        # Frames that waited long for their EEG have no response left.
        recent = places > -RESPONSE_SECONDS * self._model.rate - REACH
        events = self._edges.events(bits, times)
        if recent.any():
            self._templates.add(events[:, recent], places[recent])

    def weigh(self, residual: Floats, noise: NoiseEstimate) -> bool:
        """Take the next hop, (up to HOP, channels). Says whether it held any signal."""
        templates = self._templates.take()
        self._hops += 1
        meetings, patterns = _MEETINGS[:, : len(residual)], self._model.patterns
        if not np.isfinite(residual.sum()):
            whole = np.isfinite(residual).all(axis=1)
            residual, meetings = residual[whole], meetings[:, whole]
            if not whole.any():
                return False
        filters = np.linalg.solve(noise.including(residual), patterns)
        found, gram = residual @ filters, patterns.T @ filters
        # What is left of an artefact after the filters counts for as little as it is large.
        excess = float(np.vdot(found, found / gram.diagonal())) / found.size / _USUAL_AT_MOST
        codes, components = len(templates), templates.shape[-1]
        # For each shift, the samples are laid where they meet the templates, so that all codes
        # and shifts take two matrix products.
        laid = (meetings @ found.astype(np.float32)).reshape(len(SHIFTS), -1)
        met = (meetings @ np.full(len(residual), 0.5, np.float32)).reshape(len(SHIFTS), -1)
        flat = templates.reshape(-1, components)
        energies = flat @ gram.astype(np.float32) * flat
        energies = (energies @ np.ones(components, np.float32)).reshape(codes, -1)
        ratios = templates.reshape(codes, -1) @ laid.T - energies @ met.T

        weights = self._weights @ WANDERING
        median = _MEDIAN_ARRIVAL_SECONDS * self._model.rate / HOP
        arriving = (1 - _THERE_AT_ONCE) * median / (median + self._hops) ** 2
        weights[:-1] += self._none() * arriving * self._latency
        ratios *= _TEMPERING / max(1.0, excess)
        weights *= np.exp(np.minimum(np.maximum(ratios, -_MOST_IN_A_HOP), _MOST_IN_A_HOP))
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
