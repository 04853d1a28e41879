"""When the flashes so far are enough for an answer."""

import math

import numpy as np

from lumispell.core.arrays import Floats

# The odds against attending to nothing, and the share of the posterior that the answer needs.
_USUAL = (50.0, 0.99)
_CAREFUL = (20_000.0, 0.999)
# The share of answers taken to be right: a little under what the rule asks for.
_USUAL_ACCURACY = 0.98
# The chance that attention begins at a given flash. A judgement.
_LOG_LATE_START = math.log(0.002)


def after_flash(log_ratios: Floats, flash: float) -> Floats:
    """The log ratios of the targets that a flash lit, once its evidence is in.

    Attention may begin at any flash, so someone who starts late has little to make up.
    """
    return np.asarray(np.logaddexp(log_ratios, _LOG_LATE_START) + flash)


def sure_answer(log_ratios: Floats, prior: Floats, careful: bool) -> int | None:
    """`log_ratios` are each target's, summed over its flashes.

    The prior-weighted ratio of someone who attends to nothing is a martingale, but for the late
    starts, so it passes odds of A with a chance of about 1 / A at most (Ville's inequality).
    """
    odds, share = _CAREFUL if careful else _USUAL
    with np.errstate(divide="ignore"):
        joint = log_ratios + np.log(prior)
    best = int(joint.argmax())
    is_clear = joint[best] >= math.log(odds) and np.exp(joint - joint[best]).sum() * share <= 1
    return best if is_clear else None


def usual_confusion(targets: int) -> Floats:
    """What the rule holds to, whoever the person. A weak response costs time instead."""
    slip = (1 - _USUAL_ACCURACY) / (targets - 1)
    return slip + (_USUAL_ACCURACY - slip) * np.eye(targets)


def flashes_needed(separation: float, targets: int, careful: bool) -> float:
    """About how often the attended target has to flash, if single flashes have this d'."""
    odds, _ = _CAREFUL if careful else _USUAL
    return 1 + math.log(odds * targets) / _information(separation)


def _information(separation: float) -> float:
    """Nats from one attended flash: d'^2 / 2, levelling off where single flashes are capped."""
    return 1 / (2 / max(separation, 0.1) ** 2 + 0.1)
