"""One ridge regression that predicts each EEG sample from the EEG before it and from the light.

The response to a code is taken as the sum of one short response to each of its edges, so any code
has a template: the reconvolution of Thielen et al. (2015, PLoS ONE 10:e0133797). Predicting from
the earlier EEG as well leaves a residual that is close to white, which a likelihood needs.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lumispell.core.arrays import Bools, Floats

PAST = 6
"""Samples of earlier EEG, 50 ms. More predicted no better on held-out trials."""
RESPONSE_SECONDS = 0.5
"""The main waves are over by 0.3 s, but the ringing after them tells frequencies apart."""
STEPS = 2
"""Steps of a template to a sample, so that a latency is found to about 4 ms."""
EVENTS = 5
"""Rise, fall, each again weighted by how long the light was steady before it, and the start."""

# A response is a sum of this many half sine waves, which reach 40 Hz.
_WAVES = 40
# The steady times, in seconds, between which an edge's response is let differ.
_STEADY = 1 / 60, 4 / 60
# Ridge penalties: on the past for each sample fitted, and on each event as a count of events.
_PAST_RIDGE = 0.002
_EVENT_RIDGES = 100.0, 100.0, 50.0, 50.0, 30.0
# Spatial components that are kept at most. Further ones were only noise.
_MOST_COMPONENTS = 4
# A residual's power is averaged over this many samples (0.1 s) to find an artefact.
_ARTEFACT_SAMPLES = 13
_LEAST_VARIANCE = 1e-6


class EdgeDetector:
    """Turns the frames of some codes, as they were shown, into the events that draw a response."""

    def __init__(self, codes: int) -> None:
        self._lit = np.zeros((codes, 1), bool)
        self._changed = np.full((codes, 1), -np.inf)
        self._begun = False

    def events(self, bits: Bools, times: Floats) -> Floats:
        """(codes, frames, EVENTS) for the next (codes, frames), which appeared at `times`."""
        edges = bits != np.concatenate([self._lit, bits[:, :-1]], axis=1)
        changed = np.concatenate([self._changed, np.where(edges, times, -np.inf)], axis=1)
        changed = np.maximum.accumulate(changed, axis=1)
        steady = np.minimum(np.maximum(times - changed[:, :-1], _STEADY[0]), _STEADY[1])
        events = np.zeros((*bits.shape, EVENTS))
        events[..., 0], events[..., 1] = edges & bits, edges & ~bits
        events[..., 2:4] = events[..., :2] * np.log2(steady / (2 * _STEADY[0]))[..., None]
        events[:, 0, 4] = not self._begun
        self._lit, self._changed, self._begun = bits[:, -1:], changed[:, -1:], True
        return events


def waves(seconds: Floats, rate: float) -> Floats:
    """The basis of a response, (times, waves), at times after its event. It is zero outside."""
    phase = np.clip(seconds / RESPONSE_SECONDS, 0, 1)[:, None] * np.arange(1, _WAVES + 1)
    return np.asarray(np.sin(np.pi * phase) * np.sqrt(2 / (RESPONSE_SECONDS * rate)))


def columns(channels: int) -> int:
    """The width of the regression's rows: the past, the light, and the sample itself."""
    return (PAST + 1) * channels + EVENTS * _WAVES


def light_columns(events: Floats, places: Floats, count: int, rate: float) -> Floats:
    """(count, EVENTS * waves) for samples from 0, and one code's events at `places` among them."""
    length = round(RESPONSE_SECONDS * rate * STEPS)
    basis = waves(np.arange(length)[::-1] / (rate * STEPS), rate)
    size = length - 1 + count * STEPS
    steps = places * STEPS + length - 1
    inside = (steps >= 0) & (steps < size - 1)
    below, share = steps[inside].astype(int), steps[inside] % 1
    parts = []
    for sizes in events[inside].T:
        train = np.bincount(below, sizes * (1 - share), size)
        train += np.bincount(below + 1, sizes * share, size)
        parts.append(np.ascontiguousarray(sliding_window_view(train, length)[::STEPS]) @ basis)
    return np.hstack(parts)


def past_columns(eeg: Floats) -> Floats:
    """For each sample of (PAST + count, channels) but the first PAST, the ones before it."""
    count = len(eeg) - PAST
    return np.asarray(eeg[np.arange(count)[:, None] + np.arange(PAST)]).reshape(count, -1)


@dataclass(frozen=True, slots=True, eq=False)
class Sums:
    """All that the regression needs of its rows, so that more can be added at any time."""

    products: Floats
    count: float

    def plus(self, other: "Sums", share: float = 1.0) -> "Sums":
        products = share * other.products
        products += self.products
        return Sums(products, self.count + share * other.count)


class ResponseModel:
    """One person's noise and response, solved from the sums for the channels that are in use."""

    def __init__(self, sums: Sums, used: Bools, rate: float) -> None:
        self.used, self.rate = used, rate
        light = np.ones(EVENTS * _WAVES, bool)
        inputs = np.flatnonzero(np.concatenate([np.tile(used, PAST), light]))
        outputs = np.flatnonzero(used) + len(sums.products) - len(used)
        past = PAST * len(outputs)
        ridges = np.concatenate(
            [np.full(past, _PAST_RIDGE * sums.count), np.repeat(_EVENT_RIDGES, _WAVES)]
        )
        gram, cross = sums.products[np.ix_(inputs, inputs)], sums.products[np.ix_(inputs, outputs)]
        gram[np.diag_indices(len(gram))] += ridges
        weights = np.linalg.solve(gram, cross)
        left = sums.products[np.ix_(outputs, outputs)] - weights.T @ cross
        left -= weights.T @ (ridges[:, None] * weights)
        self.noise = left / sums.count + _LEAST_VARIANCE * np.eye(len(outputs))
        """The covariance of the residual."""
        self._from_past, self._from_light = weights[:past], weights[past:]

        root = np.linalg.cholesky(self.noise)
        white = np.linalg.solve(root, self._from_light.T).T
        light_gram = gram[past:, past:]
        light_gram[np.diag_indices(len(light_gram))] -= ridges[past:]
        powers, axes = np.linalg.eigh(white.T @ light_gram @ white)
        powers, axes = powers[-_MOST_COMPONENTS:], axes[:, -_MOST_COMPONENTS:]
        # Noise alone gives a component about this much power, so each is shrunk as Wiener would.
        seen = np.diag(light_gram)
        chance = np.sum((seen / (seen + ridges[past:])) ** 2)
        gains = powers**2 / (powers**2 + chance**2)
        self.patterns = root @ axes
        """(channels, components): how each component of the response shows in the residual."""
        self.responses = white @ axes * gains
        """(EVENTS * waves, components)."""

    def residual(self, eeg: Floats) -> Floats:
        """What the past does not predict of (PAST + count, all channels): noise and response."""
        eeg = eeg[:, self.used]
        return np.asarray(eeg[PAST:] - past_columns(eeg) @ self._from_past)

    def response_at(self, seconds: Floats) -> Floats:
        """(EVENTS, times, components), at times after the event."""
        return np.asarray(waves(seconds, self.rate) @ self.responses.reshape(EVENTS, _WAVES, -1))

    def trust(self, eeg: Floats, light: Floats) -> Floats:
        """A weight for each sample, which falls below 1 as the error grows above the usual."""
        error = np.nan_to_num(self.residual(eeg) - light @ self._from_light)
        power = np.mean(error * np.linalg.solve(self.noise, error.T).T, axis=1)
        span = min(_ARTEFACT_SAMPLES, len(power))
        return np.asarray(1 / np.maximum(np.convolve(power, np.ones(span) / span, "same"), 1))


def sums_of(eeg: Floats, light: Floats, used: Bools, model: ResponseModel | None) -> Sums:
    """Of (PAST + count, channels) and its light. A `model` lets artefacts count for little."""
    known = np.where(used, eeg, 0)
    rows = np.hstack([past_columns(known), light, known[PAST:]])
    whole = np.isfinite(rows).all(axis=1)
    rows[~whole] = 0
    if model is not None:
        rows *= np.sqrt(model.trust(eeg, light))[:, None]
    return Sums(rows.T @ rows, float(whole.sum()))
