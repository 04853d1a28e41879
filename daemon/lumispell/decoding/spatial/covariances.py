"""The covariances of background and response, and the spatial filters that follow from them.

Both are (lines, channels, channels). The background is scaled so that a sum of n frames has n
times its covariance, and the response so that it adds n² times its own.
"""

import numpy as np

from lumispell.core.arrays import Bools, Complexes, Floats
from lumispell.decoding.hops import HOP_SECONDS
from lumispell.decoding.spatial.harmonics import Harmonics

BLOCK_FRAMES = 8
"""One second, which resolves 1 Hz."""

_OFFSETS = np.array([-2.0, -1.0, 0.0, 1.0, 2.0])
"""Hertz from a line at which its background is measured."""
_OFFSET_WEIGHTS = np.array([0.6, 1.0, 1.0, 1.0, 0.6])
"""Noise further from the line says less about it; a judgement."""
_TAPER_POWER = np.array([0.75, 0.93, 1.0, 0.93, 0.75])
"""The share of white noise that a frame's taper lets through at each offset."""
_SHIFTS = np.exp(-2j * np.pi * np.outer(_OFFSETS, np.arange(BLOCK_FRAMES)) * HOP_SECONDS)
_CLEARANCE_HERTZ = 0.9
"""Just under a block's resolution: a response leaks into any cell that is nearer."""
_LOADING = 0.002
"""A share of each channel's power, which keeps bridged electrodes invertible."""

_COMPONENTS = 4
"""Filters for each line. More cost time, and the weakest add next to nothing."""
_CHANCE_EXCESS = 0.03
"""The signal-to-noise ratio a frame that noise alone shows in a few trials; a judgement."""
_LEAST_STRENGTH = 0.01
"""In the same unit, so that a line that showed nothing can still be learnt."""
_MINOR_SHARE = 0.5
"""Of their measured strength for all filters but the best, which are mostly chance; a judgement."""
_UNFORESEEN_SHARE = 0.015
"""Of a line's strength, given to every filter in case the cap has moved; a judgement."""


def clear_cells(lines: Harmonics, attended: Bools) -> Floats:
    """The weight of each (line, offset) as background: zero near a line of an attended target."""
    responses = lines.hertz[attended[lines.owners]]
    distances = np.abs((lines.hertz[:, None] + _OFFSETS)[..., None] - responses)
    return np.asarray(_OFFSET_WEIGHTS * (distances > _CLEARANCE_HERTZ).all(axis=-1))


def background_sum(block: Complexes, cells: Floats) -> Complexes:
    """Σ cell · s sᴴ, where s is the sum of a (lines, frames, channels) block shifted by an offset.

    Its expectation is the background, times the frames' total weight and the sum of the cells.
    """
    shifted = _SHIFTS @ block
    return np.asarray((shifted * (cells / _TAPER_POWER)[..., None]).mT @ shifted.conj())


def response_of(total: Complexes, weight: float, background: Complexes) -> Complexes:
    """(s sᴴ - n Σ) / n², unbiased, from the (lines, channels) sum s of frames of total weight n."""
    return (total[:, :, None] * total[:, None].conj() - weight * background) / weight**2


def whitener(background: Complexes, live: Bools) -> Complexes:
    """W with W Σ Wᴴ = I over the live channels, (lines, live, channels), zero on the others.

    Σ is loaded in proportion to its own diagonal, so the scale of a channel does not matter.
    """
    kept = background[:, live][:, :, live]
    whitening = np.zeros((*kept.shape[:2], len(live)), complex)
    whitening[:, :, live] = np.linalg.inv(np.linalg.cholesky(_loaded(kept)))
    return whitening


def size_of(background: Complexes) -> float:
    """The geometric mean of the eigenvalues, over all lines."""
    return float(np.exp(np.linalg.slogdet(_loaded(background))[1].mean() / background.shape[1]))


def spatial_filters(response: Complexes, whitening: Complexes) -> tuple[Complexes, Floats]:
    """The top generalised eigenvectors of response against background, and their eigenvalues.

    Filters are (lines, channels, components) and give unit noise. Strengths are (lines,
    components), as signal over noise in one frame, and so weight the harmonics. A few trials give
    a rough pattern and the headset never sits the same twice, so each line keeps a little strength
    in its lesser directions.
    """
    strengths, axes = np.linalg.eigh(whitening @ response @ whitening.conj().mT)
    strengths = np.maximum(strengths - _CHANCE_EXCESS, 0)
    strengths[:, -1] = np.maximum(strengths[:, -1], _LEAST_STRENGTH)
    strengths[:, :-1] *= _MINOR_SHARE
    strengths += _UNFORESEEN_SHARE * strengths.sum(axis=1, keepdims=True)
    return whitening.mT @ axes[..., -_COMPONENTS:].conj(), strengths[:, -_COMPONENTS:]


def _loaded(background: Complexes) -> Complexes:
    return background * (1 + _LOADING * np.eye(background.shape[1]))
