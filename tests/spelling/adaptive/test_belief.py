import numpy as np
import pytest

from lumispell.language.packaged import packaged_model
from lumispell.spelling.adaptive.belief import Belief
from lumispell.spelling.adaptive.completions import completions
from lumispell.spelling.adaptive.symbol_prior import SymbolPrior
from lumispell.spelling.adaptive.tuning import Tuning

FORECAST = SymbolPrior(packaged_model(), end_share=0.2)
NO_FLOOR = Tuning(delete_floor=0)


def favouring(symbol, factor):
    return np.array([factor if each == symbol else 1.0 for each in FORECAST.slots])


def mass_of(belief, rest):
    mass = belief.masses[FORECAST.slot_of[rest[0]]]
    for at in range(1, len(rest)):
        mass *= belief.shares_after(belief.text + rest[:at])[FORECAST.slot_of[rest[at]]]
    return mass


@pytest.mark.parametrize("text", ["", "i am", "i am ", "room 4", "wh"])
def test_a_forecast_is_a_distribution_in_which_only_delete_is_impossible(text):
    shares = FORECAST.after(text)
    assert shares.sum() == pytest.approx(1)
    assert shares[0] == 0 < shares[1:].min()


def test_end_is_likelier_where_a_message_may_end_and_also_after_the_space():
    for space in ("", " "):
        assert FORECAST.after("thank you" + space)[-1] > 10 * FORECAST.after("i am a" + space)[-1]


def test_evidence_for_a_word_is_bayes_rule_over_whole_messages():
    belief = Belief(FORECAST, Tuning(advance=1))
    factors = {"the ": 7, "the?": 7, "then": 2, "to ": 2, "i ": 1}
    before = np.array([mass_of(belief, message) for message in factors])
    belief.update(favouring("t", 2), {"the": 7})
    gains = np.array([mass_of(belief, message) for message in factors]) / before
    assert gains / gains[-1] == pytest.approx(list(factors.values()), rel=1e-3)


def test_going_forward_and_back_loses_no_evidence():
    belief = Belief(FORECAST, NO_FLOOR)
    start = belief.masses.copy()
    belief.update(favouring("w", 40), {})
    assert belief.text == "w"
    belief.update(favouring("\b", 400), {})
    expected = start * favouring("w", 0.1)
    assert belief.text == ""
    assert belief.masses == pytest.approx(expected / expected.sum(), abs=1e-6)


def test_one_answer_can_bring_several_letters():
    belief = Belief(FORECAST, NO_FLOOR, "thank ")
    belief.update(favouring("y", 200), {})
    assert belief.text.startswith("thank you")


def test_completions_are_whole_words_with_their_masses():
    belief = Belief(FORECAST, NO_FLOOR, "thank y")
    (mass, rest), *_ = completions(belief, FORECAST, 0.05)
    assert rest == "ou"
    assert mass == pytest.approx(sum(mass_of(belief, "ou" + ending) for ending in " .,?!\n"))
