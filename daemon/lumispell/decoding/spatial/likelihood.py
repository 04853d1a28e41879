"""The likelihood of a steady response of unknown phase, size and onset."""

import numpy as np

from lumispell.core.arrays import Complexes, Floats
from lumispell.decoding.hops import HOP_SECONDS

ONSETS = np.arange(0, 2.5, HOP_SECONDS)
"""The times after a question's start at which a prompt response may begin."""
CLOCK_ERRORS = np.linspace(-0.015, 0.015, 31)
"""Shares of the frequency. The headset's clock and the box's are each good to about 0.5%."""
WANDERS = np.array([0.0, -0.003, 0.003])
"""How far a response may be from its expected frequency, as a share of it."""

_LATE_ONSET = 0.001
"""The chance, for each frame, that a person who was looking away turns to the target."""
_NOT_YET = 0.05
"""The chance that the person has yet to look at any light; a judgement."""
_RESTLESS_FRAMES = 4
"""Half a second, so that the change between two is the noise about 1 Hz from the line."""
_SIZES = (1.3, 0.4)
"""Factors of the calibrated power: a full response, and a tired one; a judgement."""
_UNATTENDED_SHARE = 0.03
"""Of the calibrated power, drawn by a light at the edge of sight; a judgement."""
_MOST_UNATTENDED = 0.02
"""So that a strong responder who tires is not taken for someone who looks away."""


def steady_ratios(powers: Floats, counts: Floats, strengths: Floats) -> Floats:
    """log LR = Σ ρ|s|² / (1 + nρ) - log(1 + nρ), over components: (..., lines, stretches).

    `powers` |s|², (..., lines, stretches, components), are of sums of frames of unit noise and of
    total weight n, (stretches,). The response's complex amplitude is Gaussian with power ρ,
    (lines, components).
    """
    gains = 1 + counts[:, None] * strengths[:, None]
    terms = powers * (strengths[:, None] / gains) - np.log(gains)
    return np.asarray(terms @ np.ones(strengths.shape[1]))


def ratios_by_onset(
    outputs: Complexes, weights: Floats, strengths: Floats, membership: Floats
) -> Floats:
    """log LR, (targets, frames), of a response from each frame on.

    `outputs`, (WANDERS, lines, frames, components), have unit noise. The response may be as
    strong as usual or much weaker, and a little off its frequency. The alternative is not silence,
    for a light at the edge of sight still draws a faint response.
    """
    sums, counts = outputs[:, :, ::-1].cumsum(axis=2), weights[::-1].cumsum()
    powers = sums.real**2 + sums.imag**2
    attended = np.concatenate(
        [membership @ steady_ratios(powers, counts, size * strengths) for size in _SIZES]
    )
    faint = np.minimum(_UNATTENDED_SHARE * strengths, _MOST_UNATTENDED)
    unattended = membership @ steady_ratios(powers[0], counts, faint)
    top = attended.max(axis=0)
    return np.asarray(top + np.log(np.exp(attended - top).mean(axis=0)) - unattended)[:, ::-1]


def over_onsets(ratios: Floats, onsets: Floats, promptness: Floats) -> Floats:
    """log Σ P(onset) LR(onset), for (targets, frames) ratios and the frames' times.

    `promptness` is P(onset) on ONSETS. Looking at a target only later is always possible, so
    a long wait neither builds up evidence nor buries the response that ends it.
    """
    chances = np.interp(onsets, ONSETS, promptness, right=0.0)
    to_come = promptness[onsets[-1] + HOP_SECONDS / 2 < ONSETS].sum() + _NOT_YET
    top = np.maximum(ratios.max(axis=1), 0)
    total = np.exp(ratios - top[:, None]) @ (chances + _LATE_ONSET) + to_come * np.exp(-top)
    return np.asarray(top + np.log(total))


def restlessness(outputs: Complexes, weights: Floats) -> Floats:
    """The noise about 1 Hz either side of each line, (lines, components); 1 is as expected.

    It is the change from one half second to the next: a burst of alpha wanders in phase and size,
    and a response to flicker does not. The expected value counts as one second of data.
    """
    step = _RESTLESS_FRAMES
    halves = len(weights) // step
    recent = outputs[:, len(weights) - halves * step :]
    sums = recent.reshape(len(outputs), halves, step, outputs.shape[2]).sum(axis=2)
    changes = np.abs(sums[:, 1:] - sums[:, :-1]) ** 2
    return np.asarray((changes.sum(axis=1) / (2 * step) + 2) / (changes.shape[1] + 2))


def detuning(hertz: Floats, seconds: Floats, clock_errors: Floats) -> Complexes:
    """Phasors, (errors, lines, frames), that steady a response seen through an erring clock."""
    return np.asarray(np.exp(-2j * np.pi * clock_errors[:, None, None] * np.outer(hertz, seconds)))


def ratios_by_clock(
    outputs: Complexes, weights: Floats, strengths: Floats, hertz: Floats, seconds: Floats
) -> Floats:
    """log LR of a response throughout (lines, frames, components), for each of CLOCK_ERRORS."""
    sums = detuning(hertz, seconds, CLOCK_ERRORS).swapaxes(0, 1) @ outputs
    counts = np.full(len(CLOCK_ERRORS), weights.sum())
    return np.asarray(steady_ratios(np.abs(sums) ** 2, counts, strengths).sum(axis=0))
