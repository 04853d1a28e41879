from itertools import combinations as all_combinations

import numpy as np
import pytest

from lumispell.lab.simulation.published_users import PUBLISHED, published_user
from lumispell.spelling.igr import gain_rates
from lumispell.spelling.search import QuerySearch, combinations
from tests.support.plain_search import PlainSearch
from tests.support.spelling import random_user


def beliefs(seed, symbols=28):
    rng = np.random.default_rng(seed)
    drawn = [rng.dirichlet(np.full(symbols, spread)) for spread in (0.02, 0.1, 0.3, 1, 30)]
    nearly_sure = np.append(1e6, rng.random(symbols - 1))
    return [*drawn, np.full(symbols, 1 / symbols), nearly_sure / nearly_sure.sum()]


def best_rate(search, masses):
    return max(search.best_range(masses).rate, search.best_picks(masses).rate)


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_best_rate_is_that_of_a_plain_search_of_the_whole_pool(name):
    user = published_user(name).hedged(0.01)
    plain, search = PlainSearch(user), QuerySearch(user)
    assert plain.queries == 38_025
    for masses in beliefs(int(name[1])):
        assert best_rate(search, masses) == pytest.approx(plain.best_rate(masses), abs=1e-12)


@pytest.mark.parametrize("targets", range(2, 9))
def test_it_is_exact_for_any_number_of_targets(targets):
    user = random_user(targets, targets)
    plain, search = PlainSearch(user, symbols=16), QuerySearch(user)
    for masses in beliefs(targets, symbols=16):
        assert best_rate(search, masses) == pytest.approx(plain.best_rate(masses), abs=1e-12)


@pytest.mark.parametrize("symbols", [28, 43, 117])
def test_the_places_are_those_of_the_rate(symbols):
    search = QuerySearch(random_user(5, 0))
    for masses in beliefs(1, symbols):
        runs, picks = search.best_range(masses), search.best_picks(masses)
        shares = [
            [part.sum() for part in np.split(masses, runs.places)],
            [*masses[picks.places], 1 - masses[picks.places].sum()],
        ]
        rates = gain_rates(search.terms, np.transpose(shares))
        assert rates == pytest.approx([runs.rate, picks.rate], abs=1e-9)


@pytest.mark.parametrize(("count", "size"), [(1, 1), (9, 4), (28, 4), (12, 7)])
def test_a_table_holds_each_choice_once(count, size):
    found = sorted(map(tuple, combinations(count, size).T.tolist()))
    assert found == list(all_combinations(range(count), size))
