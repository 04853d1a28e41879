import numpy as np
import pytest

from lumispell.spelling.igr import channel_limit, gain_rates, user_terms
from lumispell.spelling.user_model import UserModel
from tests.support.spelling import even_user, random_user


def test_a_binary_symmetric_channel_has_its_known_capacity():
    capacity = 1 + 0.9 * np.log2(0.9) + 0.1 * np.log2(0.1)
    assert channel_limit(even_user(2, 0.9, seconds=2)) == pytest.approx(capacity / 2)


def test_unequal_times_give_shannons_capacity_for_a_noiseless_channel():
    user = UserModel(np.eye(2), np.array([[1.0, 1], [2, 2]]))
    assert channel_limit(user) == pytest.approx(np.log2((1 + 5**0.5) / 2))


@pytest.mark.parametrize("targets", range(2, 9))
def test_no_question_beats_the_limit_or_loses_information(targets):
    user = random_user(targets, targets)
    masses = np.random.default_rng(0).dirichlet(np.ones(targets), 2000).T
    rates = gain_rates(user_terms(user), masses)
    assert rates.min() >= 0
    assert 0.9 * channel_limit(user) < rates.max() <= channel_limit(user) + 1e-6


def test_a_question_with_a_known_answer_teaches_nothing():
    assert gain_rates(user_terms(random_user(4, 0)), np.eye(4)) == pytest.approx(0, abs=1e-12)
