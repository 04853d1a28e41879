"""Leaves dark the targets that are too slow or too unreliable to be worth a meaning."""

import numpy as np

from lumispell.spelling.igr import best_masses, user_terms
from lumispell.spelling.user_model import UserModel

_FEWEST = 2
"""Lit targets. One alone could tell nothing."""


def lit_targets(user: UserModel, least_use: float) -> list[int]:
    """Those to which the best possible question would give a mass of at least `least_use`.

    A real question gives every lit target something, however little it deserves.
    """
    lit = list(range(user.targets))
    while len(lit) > _FEWEST:
        masses = best_masses(user_terms(with_only(user, lit)))
        if masses.min() >= least_use:
            break
        del lit[masses.argmin()]
    return lit


def with_only(user: UserModel, lit: list[int]) -> UserModel:
    """A slip towards a dark target is taken to land on another wrong one."""
    kept = user.reordered(lit)
    lost = 1 - kept.confusion.sum(axis=1, keepdims=True)
    return UserModel(kept.confusion + lost * (1 - np.eye(len(lit))) / (len(lit) - 1), kept.seconds)
