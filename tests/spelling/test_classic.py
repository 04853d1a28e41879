from statistics import mean

import pytest

from lumispell.lab.simulation.modelled_user import ModelledUser, simulate
from lumispell.lab.simulation.published_users import published_user
from lumispell.language.packaged import packaged_model
from lumispell.spelling.classic import ClassicSpeller
from tests.support import paper
from tests.support.spelling import even_user, write

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("start", ["thank yo", "how long wil", "please"])
def test_no_letter_is_hidden_for_ever_by_a_likelier_one_or_by_delete(start):
    model, user = paper.LettersOnly(packaged_model()), published_user("S3")
    speller = ClassicSpeller(model, user)
    for symbol in model.alphabet.letters + " ":
        speller.restart(start)
        assert write(speller, ModelledUser(even_user(5)), start + symbol, 60)


@pytest.mark.skipif(not paper.DASHER_TEXT.exists(), reason="needs Debian's dasher-data")
def test_it_reproduces_the_published_rate_within_a_tenth():
    model = paper.LettersOnly(paper.dasher_model())
    users = [published_user(f"S{number}") for number in range(1, 7)]
    scores = [simulate(ClassicSpeller(model, user), user, paper.LONG_TEXTS, 2) for user in users]
    assert mean(score.cpm for score in scores) == pytest.approx(15.1, rel=0.1)
