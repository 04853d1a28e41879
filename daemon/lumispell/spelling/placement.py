"""Gives each position the frequency that suits the use that a speller makes of it."""

from itertools import combinations
from random import Random

import numpy as np

from lumispell.core.arrays import Floats
from lumispell.core.question import target_for
from lumispell.language.predictor import Predictor
from lumispell.spelling.igr import gain_rates, user_terms
from lumispell.spelling.registry import check_targets, make_speller
from lumispell.spelling.user_model import UserModel, plain_answer

_QUESTIONS = {"adaptive": 24, "classic": 24, "menu": 400, "grid": 400}
"""Sampled for each speller. The fixed ones are cheap to ask, and need more to show their use."""
_TEXT_LENGTH = 100
"""Characters, which outlast those questions."""
_WORTH_A_SWAP = 1.001
"""A ratio of rates. Less than this is the noise of the sample."""


def best_order(speller_name: str, predictor: Predictor, user: UserModel) -> tuple[int, ...]:
    """The decoder's target for each position, by the mean IGR of a sample of questions.

    Pairs are swapped for as long as that helps, so targets that are alike stay where they are.
    """
    check_targets(speller_name, user.targets)
    masses, terms = _sample_masses(speller_name, predictor, user.targets), user_terms(user)

    def rate(order: tuple[int, ...]) -> float:
        return float(gain_rates(terms[:, order], masses).mean())

    order = tuple(range(user.targets))
    while True:
        best = max((_swapped(order, *pair) for pair in combinations(order, 2)), key=rate)
        if rate(best) <= rate(order) * _WORTH_A_SWAP + 1e-9:
            return order
        order = best


def _swapped(order: tuple[int, ...], one: int, other: int) -> tuple[int, ...]:
    return tuple({one: other, other: one}.get(target, target) for target in order)


def _sample_masses(name: str, predictor: Predictor, targets: int) -> Floats:
    """(targets, questions), while someone with no favourite target writes typical text."""
    even = UserModel(np.eye(targets), np.ones((targets, targets)))
    speller, questions = make_speller(name, predictor, even), _QUESTIONS[name]
    wanted = _typical_text(predictor, _TEXT_LENGTH)
    priors: list[Floats] = []
    used = np.zeros((targets, 1))
    while len(priors) < questions and len(speller.text) < len(wanted):
        question = speller.question()
        target = target_for(question, speller.text, wanted) or 0
        priors.append(question.prior)
        used[target] += 1
        speller.observe(plain_answer(target, targets))
    # A fixed layout has even priors, so there it is the use that tells the positions apart.
    return used / used.sum() if name in ("menu", "grid") else np.transpose(priors)


def _typical_text(predictor: Predictor, length: int) -> str:
    symbols, chance, text = predictor.alphabet.letters + " ", Random(0), ""
    for _ in range(length):
        text += chance.choices(symbols, predictor.predict(text)[: len(symbols)].tolist())[0]
    return text
