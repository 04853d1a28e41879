"""Two ways to weigh an epoch's features: shrinkage LDA and stepwise LDA."""

import math

import numpy as np

from lumispell.core.arrays import Bools, Floats

# The p-values to enter and to leave, and the most features, of Krusienski et al. (2008).
_ENTER, _LEAVE, _MOST_FEATURES = 0.10, 0.15, 60


def lagged_covariances(covariance: Floats, bins: int) -> Floats:
    """(lags, channels, channels): the covariance of bin-major features, pooled along each lag.

    Background EEG is stationary over an epoch, so there are far fewer values to estimate
    (Sosulski and Tangermann 2022). Dividing every lag by `bins` keeps the result positive definite.
    """
    blocks = covariance.reshape(bins, len(covariance) // bins, bins, -1)
    return np.array([np.trace(blocks, lag, axis1=0, axis2=2) / bins for lag in range(bins)])


def block_toeplitz(lagged: Floats) -> Floats:
    """The covariance of bin-major features that `lagged_covariances` stands for."""
    bins, channels, _ = lagged.shape
    by_lag = np.concatenate([lagged[:0:-1].transpose(0, 2, 1), lagged])
    blocks = by_lag[np.arange(bins) - np.arange(bins)[:, None] + bins - 1]
    return np.asarray(blocks.transpose(0, 2, 1, 3).reshape(bins * channels, -1))


def stepwise_weights(features: Floats, attended: Bools) -> Floats:
    """Least squares on the labels, over features that enter at p < 0.10 and leave at p > 0.15.

    At most 60 are kept (Krusienski et al. 2008). `features` is (epochs, features). With hundreds
    of epochs, the t statistic of a partial F test is taken as normal.
    """
    count, size = features.shape
    centred = np.column_stack([features, attended])
    centred = centred - centred.mean(axis=0)
    table = centred.T @ centred
    least_pivot = 1e-8 * np.diag(table)[:-1] + 1e-12
    inside = np.zeros(size, dtype=bool)
    for _ in range(4 * _MOST_FEATURES):
        pivots, residual = np.abs(np.diag(table)[:-1]), table[-1, -1]
        usable = inside | (pivots > least_pivot)
        change = np.divide(table[:-1, -1] ** 2, pivots, out=np.zeros(size), where=usable)
        freedom = count - int(inside.sum()) - 1
        weakest = int(np.where(inside, change, np.inf).argmin())
        strongest = int(np.where(inside, -1, change).argmax())
        if inside.any() and _p_value(change[weakest], residual, freedom) > _LEAVE:
            moved = weakest
        elif inside.sum() < min(_MOST_FEATURES, size, count // 4) and (
            _p_value(change[strongest], residual - change[strongest], freedom - 1) < _ENTER
        ):
            moved = strongest
        else:
            break
        table = _swept(table, moved)
        inside[moved] = not inside[moved]
    return np.where(inside, table[:-1, -1], 0.0)


def _p_value(explained: float, residual: float, freedom: int) -> float:
    return math.erfc(math.sqrt(freedom * explained / max(residual, 1e-12) / 2))


def _swept(table: Floats, feature: int) -> Floats:
    """The sweep operator, which moves a feature into the regression or back out of it."""
    pivot, row, column = table[feature, feature], table[feature], table[:, feature]
    swept = table - np.outer(column, row) / pivot
    swept[feature], swept[:, feature] = row / pivot, -column / pivot
    swept[feature, feature] = 1 / pivot
    return np.asarray(swept)
