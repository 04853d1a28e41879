"""Modelled users, and a way to drive a speller as one of them."""

import numpy as np

from lumispell.core.symbols import END
from lumispell.spelling.user_model import AnsweredQuestion, UserModel


def even_user(targets, accuracy=1.0, seconds=2.0):
    confusion = np.where(np.eye(targets), accuracy, (1 - accuracy) / (targets - 1))
    return UserModel(confusion, np.full((targets, targets), seconds))


def random_user(targets, seed):
    rng = np.random.default_rng(seed)
    confusion = rng.dirichlet(np.ones(targets), targets) + np.diag(rng.uniform(1, 20, targets))
    confusion /= confusion.sum(axis=1, keepdims=True)
    return UserModel(confusion, rng.uniform(1, 8, (targets, targets)))


def write(speller, writer, wanted, most):
    """Carry on until the text starts with `wanted`, and give the exchanges that it took."""
    exchanges = []
    while not speller.text.startswith(wanted):
        assert len(exchanges) < most, f"stuck at {speller.text!r} on the way to {wanted!r}"
        question = speller.question()
        evidence = writer.answer(question, speller.text, wanted.removesuffix(END) + END)
        exchanges.append(AnsweredQuestion(question, speller.text, evidence))
        speller.observe(evidence)
        if speller.text.endswith(END) and speller.text != wanted:
            speller.restart(speller.text[:-1])
    return exchanges
