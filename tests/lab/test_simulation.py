import numpy as np
import pytest

from lumispell.lab.simulation.modelled_user import ModelledUser, simulate
from lumispell.lab.simulation.published_users import published_user
from lumispell.language.alphabet import alphabet_for
from lumispell.language.packaged import packaged_model
from lumispell.spelling.menu import MenuSpeller
from lumispell.spelling.registry import make_speller
from lumispell.storage.corpus import read_lines
from tests.support.spelling import even_user

ENGLISH = alphabet_for("en")


def test_a_query_takes_the_tables_time():
    score = simulate(MenuSpeller(ENGLISH), published_user("S1"), ["f"], runs=2)
    assert (score.queries, score.seconds) == (6, pytest.approx(2 * (2.66 + 2.63 + 3.07)))


def test_errors_spread_evenly():
    writer, question = ModelledUser(published_user("S9")), MenuSpeller(ENGLISH).question()
    answers = [writer.answer(question, "", "a").answer for _ in range(4000)]
    assert np.bincount(answers) / 4000 == pytest.approx([0.75, *[0.0625] * 4], abs=0.02)


def test_a_user_at_chance_abandons_the_line():
    score = simulate(MenuSpeller(ENGLISH), even_user(5, 0.2), ["hello"])
    assert (score.exact, score.cpm, score.queries) == (0, 0, 200)


@pytest.mark.slow
def test_adaptive_is_well_ahead_of_classic_on_real_messages(data):
    model, user = packaged_model(), published_user("S3")
    lines = read_lines(data / "text/en/aac-dev.txt", ENGLISH)[:20]
    adaptive, classic = (
        simulate(make_speller(name, model, user), user, lines) for name in ("adaptive", "classic")
    )
    assert adaptive.exact == 1
    assert adaptive.cpm > max(28, 1.4 * classic.cpm)
