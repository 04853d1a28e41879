import pytest

from lumispell.language.packaged import packaged_model
from lumispell.spelling.menu import BACK_TARGET, DELETE_TARGET
from lumispell.spelling.placement import best_order
from lumispell.spelling.registry import TARGETS
from tests.support.spelling import even_user, random_user


@pytest.mark.parametrize("targets", [2, 5, 8])
def test_the_order_is_a_permutation_and_always_the_same(targets):
    user = random_user(targets, 1)
    order = best_order("adaptive", packaged_model(), user)
    assert sorted(order) == list(range(targets))
    assert best_order("adaptive", packaged_model(), user) == order


@pytest.mark.parametrize("name", TARGETS)
def test_targets_that_are_alike_stay_in_place(name):
    assert best_order(name, packaged_model(), even_user(5, 0.9)) == (0, 1, 2, 3, 4)


def test_a_slow_frequency_goes_where_the_menu_seldom_needs_it():
    user = even_user(5)
    user.seconds[1] = 9
    assert best_order("menu", packaged_model(), user).index(1) in (DELETE_TARGET, BACK_TARGET)


def test_the_fastest_frequency_selects_in_the_grid():
    user = even_user(5)
    user.seconds[4] = 1
    assert best_order("grid", packaged_model(), user)[2] == 4
