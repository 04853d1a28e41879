"""Turns one epoch into the log-likelihood ratio that its flash was attended to."""

from dataclasses import dataclass, fields
from functools import lru_cache

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.core.calibration import Calibration
from lumispell.decoding.discriminant import shaped, shrunk_covariance
from lumispell.decoding.p300.weights import block_toeplitz, lagged_covariances, stepwise_weights
from lumispell.decoding.stored_parameters import damaged

# In units of a channel's usual size.
_CLIP = 4.0
# Multiples of a channel's usual size, above and below which an epoch is not EEG.
_ARTEFACT = 10.0
_FLAT = 0.02
# Below one step of any headset's converter.
_FLAT_MICROVOLTS = 1e-3
# The standard deviation of a Gaussian over its median absolute value.
_MEDIAN_TO_DEVIATION = 1.4826
# The share of attended flashes taken to be missed, so that one cannot rule a target out.
_LAPSE = 0.01
# Bins of 40 ms. A stored model with more is damaged.
_MOST_BINS = 30
# Sets of good channels whose weights are cached. It bounds the memory.
_REMEMBERED_MONTAGES = 32


@dataclass(frozen=True, eq=False)
class LinearModel:
    """The fitted response and noise from which the weights for any set of channels follow.

    Features are (bins, channels), in units of `scales`.
    """

    scales: Floats
    """Microvolts, by channel. Zero for a channel that was dead."""
    ignored: Floats
    """The mean features of a flash that is not attended to."""
    response: Floats
    """What attention adds to them."""
    lagged: Floats
    weights: Floats

    def parameters(self) -> dict[str, Floats]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @classmethod
    def stored(cls, calibration: Calibration) -> "LinearModel":
        channels = len(calibration.channels)
        weights = shaped(calibration, "weights", None, channels)
        if len(weights) > _MOST_BINS:
            raise damaged()
        return cls(
            shaped(calibration, "scales", channels),
            shaped(calibration, "ignored", *weights.shape),
            shaped(calibration, "response", *weights.shape),
            shaped(calibration, "lagged", *weights.shape, channels),
            weights,
        )


def usual_sizes(epochs: Floats) -> Floats:
    """Each channel's robust standard deviation over (epochs, bins, channels), or 0 if dead."""
    present = [np.abs(values[np.isfinite(values)]) for values in epochs.T]
    sizes = np.array([np.median(values) if values.size else 0.0 for values in present])
    return np.where(sizes > _FLAT_MICROVOLTS, _MEDIAN_TO_DEVIATION * sizes, 0.0)


def screened(epochs: Floats, scales: Floats) -> tuple[Floats, Bools]:
    """Clipped features, and which channels of each epoch have no gap, artefact or flat line.

    If half of the live channels are spoilt, the rest are not trusted either.
    """
    features = epochs / np.where(scales > 0, scales, np.nan)
    peaks = np.abs(features).max(axis=-2)
    good = (peaks > _FLAT) & (peaks < _ARTEFACT)
    good &= 2 * good.sum(axis=-1, keepdims=True) > np.count_nonzero(scales)
    return np.where(good[..., None, :], features.clip(-_CLIP, _CLIP), 0.0), good


def fit_model(features: Floats, attended: Bools, scales: Floats, stepwise: bool) -> LinearModel:
    """`features` are screened, and (epochs, bins, channels)."""
    count, bins, _ = features.shape
    ignored = features[~attended].mean(axis=0)
    response = features[attended].mean(axis=0) - ignored
    background = features - ignored - attended[:, None, None] * response
    lagged = lagged_covariances(shrunk_covariance(background.reshape(count, -1)), bins)
    if stepwise:
        weights = stepwise_weights(features.reshape(count, -1), attended)
    else:
        weights = np.linalg.solve(block_toeplitz(lagged), response.ravel())
    return LinearModel(scales, ignored, response, lagged, weights.reshape(bins, -1))


class FlashClassifier:
    """Scores single flashes by linear discriminant, on the channels that are good in each."""

    def __init__(self, model: LinearModel, trust: float = 1.0, spread: float = 1.0) -> None:
        """Held-out scores show `trust` of the separation, and `spread` times the deviation,
        that the model expects."""
        self.bins = len(model.weights)
        self._model = model
        self._trust, self._spread = trust, spread
        self._covariance = block_toeplitz(model.lagged)
        # A covariance that was damaged in storage fails here, rather than in mid-question.
        np.linalg.cholesky(self._covariance)
        self._usual_power = np.diag(model.lagged[0]) + (model.ignored**2).mean(axis=0)
        self._on_channels = lru_cache(_REMEMBERED_MONTAGES)(self._weights_on)

    def score(self, epoch: Floats) -> tuple[float, float]:
        """A score that is N(0, 1) for an ignored flash, and its mean for an attended one.

        Both are zero if the epoch, (bins, channels) in microvolts, is of no use.
        """
        features, good = screened(epoch, self._model.scales)
        if not good.any():
            return 0.0, 0.0
        weights, separation = self._on_channels(tuple(good.tolist()))
        score = float(weights @ (features - self._model.ignored).ravel()) / self._spread
        # An epoch that is louder than in calibration is noisier, and counts for less.
        loudness = (features**2).mean(axis=0).sum() / self._usual_power[good].sum()
        damping = max(1.0, float(loudness)) ** -0.5
        return damping * score, damping * self._trust * separation

    def log_ratio(self, epoch: Floats) -> float:
        return float(log_ratio(*self.score(epoch)))

    def _weights_on(self, good: tuple[bool, ...]) -> tuple[Floats, float]:
        """A spoilt channel is replaced by what the others predict of it: w' = C_gg^-1 (C w)_g."""
        kept = np.tile(good, self.bins)
        pull = (self._covariance @ self._model.weights.ravel())[kept]
        weights = np.zeros(len(kept))
        weights[kept] = np.linalg.solve(self._covariance[np.ix_(kept, kept)], pull)
        weights /= np.sqrt(max(weights[kept] @ pull, 1e-300))
        return weights, float(weights @ self._model.response.ravel())


def log_ratio(score: Floats | float, separation: Floats | float) -> Floats:
    """l = d (z - d / 2) for N(d, 1) against N(0, 1), softened to log((e^l + e) / (1 + e e^l)).

    With e = 0.01, one flash in a hundred may look like the other kind, so none can decide alone.
    """
    exact, lapse = separation * (score - separation / 2), np.log(_LAPSE)
    return np.asarray(np.logaddexp(exact, lapse) - np.logaddexp(0, exact + lapse))
