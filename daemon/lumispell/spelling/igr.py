"""The information gain rate (IGR) of a question (Akce, Norton and Bretl 2015)."""

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.spelling.user_model import UserModel

_TINY = 1e-300
"""Keeps the logarithm of zero finite."""
_STEPS = 200
"""Of Blahut-Arimoto. The masses have settled long before."""


def user_terms(user: UserModel) -> Floats:
    """(targets + 2, targets): for each intended x, P(y | x), then H(Y | x), then its mean time.

    All that a rate needs is linear in a question's masses, through this matrix.
    """
    confusion = user.confusion
    noise = -(confusion * np.log2(confusion + _TINY)).sum(axis=1)
    return np.vstack([confusion.T, noise, (confusion * user.seconds).sum(axis=1)])


def gain_rates(terms: Floats, masses: Floats) -> Floats:
    """(H(pP) - sum p(x) H(Y | x)) / sum p(x) t(x), in bits a second.

    `masses` is (targets, questions): the belief's mass p on each target.
    """
    mixed = terms @ masses
    answers = np.maximum(mixed[:-2], _TINY)
    rates: Floats = (-(answers * np.log2(answers)).sum(axis=0) - mixed[-2]) / mixed[-1]
    return rates


def best_masses(terms: Floats) -> Floats:
    """The masses with the highest rate, by Jimbo and Kunisawa's form of Blahut-Arimoto."""
    confusion, noise, seconds = terms[:-2].T, terms[-2], terms[-1]
    masses = np.full(len(noise), 1 / len(noise))
    for _ in range(_STEPS):
        gains = -confusion @ np.log2(masses @ confusion + _TINY) - noise
        masses *= np.exp2(seconds.min() * gains / seconds)
        masses /= masses.sum()
    return masses


def channel_limit(user: UserModel) -> float:
    """The bits a second of the best question that could ever be put to this person."""
    terms = user_terms(user)
    return float(gain_rates(terms, best_masses(terms)[:, None])[0])
