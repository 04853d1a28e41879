import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.signals import Evidence
from lumispell.lab.simulation.modelled_user import ModelledUser
from lumispell.language.packaged import packaged_model
from lumispell.spelling.registry import make_speller
from lumispell.spelling.user_model import UserModel
from tests.support.spelling import even_user, random_user, write

MESSAGE = "could you open the window a little\n"


def test_reordering_moves_rows_and_columns_together():
    user = random_user(3, 0)
    moved = user.reordered([2, 0, 1])
    assert moved.confusion[0, 1] == user.confusion[2, 0]
    assert moved.seconds[2, 0] == user.seconds[1, 2]


def test_an_empty_cell_gets_its_share_before_the_row_is_normalised():
    row = even_user(5).hedged(0.01).confusion[0]
    assert row == pytest.approx(np.array([1, 0.01, 0.01, 0.01, 0.01]) / 1.04)


@given(st.lists(st.floats(), min_size=4, max_size=4))
def test_no_evidence_counts_for_more_than_a_plain_answer(scores):
    user = even_user(4, 0.91)
    likelihoods = user.likelihoods(Evidence(np.array(scores), 0.0, answer=1))
    assert 1 <= likelihoods.max() / likelihoods.min() <= 0.91 / 0.03 + 1e-9


def test_soft_evidence_keeps_the_runner_up_in_play():
    evidence = Evidence(np.array([5.0, 4.0, -3.0]), 0.0, answer=0)
    first, second, third = even_user(3, 0.98).likelihoods(evidence)
    assert first / second == pytest.approx(np.e, rel=0.05)
    assert second > 10 * third


@pytest.mark.slow
def test_it_follows_a_person_who_has_changed_and_forgets_how_they_were():
    user, now = even_user(4, 0.97, seconds=2), even_user(4, 1.0, seconds=3)
    now.confusion[2] = 0.3, 0, 0.7, 0
    now.seconds[2] = 6
    writer = ModelledUser(now)
    # The questions stay those for the earlier person, or the weak target would seldom be used.
    speller = make_speller("adaptive", packaged_model(), user)
    for _ in range(40):
        speller.restart()
        exchanges = write(speller, writer, MESSAGE, 400)
        user = user.following(exchanges, MESSAGE)
    assert user.confusion == pytest.approx(now.confusion, abs=0.12)
    assert user.confusion.sum(axis=1) == pytest.approx(1)
    assert np.diag(user.seconds) == pytest.approx([3, 3, 6, 3], abs=0.4)


@pytest.mark.parametrize("name", ["adaptive", "classic", "menu", "grid"])
def test_answers_for_a_message_that_was_given_up_are_not_taken_for_slips(name):
    user = even_user(5)
    speller, writer = make_speller(name, packaged_model(), user), ModelledUser(user)
    exchanges = write(speller, writer, "my left foot is cold", 400)
    exchanges += write(speller, writer, MESSAGE.strip(), 800)
    assert np.diag(user.following(exchanges, MESSAGE).confusion).min() > 0.98


def test_no_answers_change_nothing():
    user = UserModel(np.array([[0.9, 0.1], [0, 1]]), np.array([[2.0, 3], [4, 5]]))
    after = user.following([], MESSAGE)
    assert after.confusion == pytest.approx(user.confusion)
    assert after.seconds == pytest.approx(user.seconds)
