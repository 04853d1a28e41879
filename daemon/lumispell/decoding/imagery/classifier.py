"""Common spatial patterns and LDA: from a window's covariance to one graded level."""

from dataclasses import dataclass, fields

import numpy as np

from lumispell.core.arrays import Bools, Floats
from lumispell.core.calibration import Calibration
from lumispell.decoding.discriminant import shaped, shrunk_covariance

# Filters kept from each end. A few minutes of trials cannot support more.
_PAIRS = 2
# A share of each channel's power: just enough to keep bridged channels invertible.
_RIDGE = 1e-4
# Of a channel's power, against its usual power.
_FLAT, _ARTEFACT = 0.01, 10.0


@dataclass(frozen=True, eq=False)
class CspClassifier:
    """Turns covariances into a graded level, by spatial filters (Ramoser 2000) and LDA."""

    powers: Floats
    """Each channel's usual power. Zero for a channel that was dead, and is left out."""
    filters: Floats
    """(live channels, filters)."""
    weights: Floats
    """For the log power of each filter, and then the bias."""

    def levels(self, covariances: Floats) -> Floats:
        """-1 for the usual first movement and 1 for the second. NaN for a spoilt window."""
        good = unspoilt(covariances, self.powers)
        features = _log_powers(_live(covariances[good], self.powers), self.filters)
        levels = np.full(len(covariances), np.nan)
        levels[good] = features @ self.weights[:-1] + self.weights[-1]
        return levels

    def parameters(self) -> dict[str, Floats]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @classmethod
    def stored(cls, calibration: Calibration) -> "CspClassifier":
        powers = shaped(calibration, "powers", len(calibration.channels))
        filters = shaped(calibration, "filters", int((powers > 0).sum()), None)
        return cls(powers, filters, shaped(calibration, "weights", filters.shape[1] + 1))


def usual_powers(covariances: Floats) -> Floats:
    powers = np.median(np.nan_to_num(np.diagonal(covariances, axis1=1, axis2=2)), axis=0)
    return np.where(powers > 1e-6, powers, 0.0)


def unspoilt(covariances: Floats, powers: Floats) -> Bools:
    """Which windows have no gap, artefact or flat line on any live channel."""
    relative = np.diagonal(_live(covariances, powers), axis1=1, axis2=2)
    return np.asarray(((relative > _FLAT) & (relative < _ARTEFACT)).all(axis=1) & powers.any())


def common_spatial_patterns(first: Floats, second: Floats) -> Floats:
    """(channels, filters): the two solutions at each end of C1 w = l (C1 + C2) w (Ramoser 2000)."""
    both = first + second
    values, vectors = np.linalg.eigh(both + _RIDGE * np.diag(np.diag(both)))
    whitening = vectors / np.sqrt(values)
    _, rotation = np.linalg.eigh(whitening.T @ first @ whitening)
    ranks = np.arange(len(both))
    return np.asarray(whitening @ rotation[:, (ranks < _PAIRS) | (ranks[::-1] < _PAIRS)])


def fit_classifier(first: Floats, second: Floats, powers: Floats) -> CspClassifier:
    """From each movement's unspoilt (windows, channels, channels)."""
    classes = [_live(windows, powers) for windows in (first, second)]
    filters = common_spatial_patterns(*(windows.mean(axis=0) for windows in classes))
    features = [_log_powers(windows, filters) for windows in classes]
    low, high = (values.mean(axis=0) for values in features)
    scatter = shrunk_covariance(np.vstack([features[0] - low, features[1] - high]))
    weights = np.linalg.solve(scatter, high - low)
    weights *= 2 / max(weights @ (high - low), 1e-12)
    return CspClassifier(powers, filters, np.append(weights, -weights @ (high + low) / 2))


def _live(covariances: Floats, powers: Floats) -> Floats:
    """The live channels alone, each in units of its usual size."""
    live = powers > 0
    sizes = np.sqrt(powers[live])
    return np.asarray(covariances[:, live][:, :, live] / np.outer(sizes, sizes))


def _log_powers(covariances: Floats, filters: Floats) -> Floats:
    return np.asarray(np.log(((covariances @ filters) * filters).sum(axis=1) + 1e-12))
