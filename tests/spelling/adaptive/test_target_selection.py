from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.lab.simulation.modelled_user import ModelledUser, simulate
from lumispell.language.packaged import packaged_model
from lumispell.spelling.adaptive.speller import AdaptiveSpeller
from lumispell.spelling.adaptive.target_selection import lit_targets, with_only
from lumispell.spelling.adaptive.tuning import TUNED
from lumispell.spelling.user_model import plain_answer
from tests.support.spelling import even_user, random_user, write


def with_slow_target(targets, slow):
    user = even_user(targets, 0.97)
    user.seconds[slow] = 40
    return user


@pytest.mark.parametrize("targets", range(2, 9))
@pytest.mark.parametrize("accuracy", [0.7, 1.0])
def test_targets_that_are_alike_are_all_lit(targets, accuracy):
    assert lit_targets(even_user(targets, accuracy), TUNED.least_use) == list(range(targets))


@given(st.integers(2, 8), st.integers(0, 999))
def test_two_targets_at_least_stay_lit_and_their_model_is_a_distribution(targets, seed):
    user = random_user(targets, seed)
    lit = lit_targets(user, 0.6)
    assert len(lit) == 2
    assert with_only(user, lit).confusion.sum(axis=1) == pytest.approx(1)


@pytest.mark.parametrize("slow", range(3))
def test_a_very_slow_target_stays_dark_and_counts_for_nothing(slow):
    user = with_slow_target(3, slow)
    speller = AdaptiveSpeller(packaged_model(), user)
    for exchange in write(speller, ModelledUser(user), "turn me over", 100):
        assert (exchange.question.options[slow].label, exchange.question.prior[slow]) == ("", 0)
    question = speller.question()
    speller.observe(plain_answer(slow, 3))
    assert speller.question() is question


def test_that_is_faster_than_using_it():
    user, lines = with_slow_target(3, 0), ["my back hurts", "is it raining", "call my brother"]
    dark, lit = (
        simulate(AdaptiveSpeller(packaged_model(), user, tuning), user, lines, runs=2).cpm
        for tuning in (TUNED, replace(TUNED, least_use=0))
    )
    assert dark > 1.1 * lit
