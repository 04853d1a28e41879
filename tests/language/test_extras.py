import numpy as np
import pytest

from lumispell.core.symbols import END
from lumispell.language.alphabet import DIGITS
from lumispell.language.extras import LastSymbol, spread
from lumispell.language.packaged import packaged_model
from tests.support.sentences import ENGLISH, chance_of


@pytest.mark.parametrize("after", LastSymbol)
def test_widening_keeps_all_the_probability_and_leaves_no_symbol_out(after):
    matrix = spread(ENGLISH, after, uniform=0.05)
    assert np.allclose(matrix.sum(axis=1), 1)
    assert matrix.min() > 0


def test_ordinary_text_gives_little_to_digits_and_punctuation():
    message = "my left arm is cold"
    starts = [message[:done] for done in range(len(message))]
    assert np.mean([chance_of(packaged_model(), ENGLISH.extras, start) for start in starts]) < 0.01


@pytest.mark.parametrize(
    ("message", "symbols", "least"),
    [
        ("at 1", DIGITS, 0.3),
        ("give 2.", DIGITS, 0.3),
        ("yes,", " ", 0.9),
        ("thanks!", END, 0.5),
        ("how are you", ".?", 0.02),
        ("how are you", END, 0.1),
    ],
)
def test_what_usually_follows_is_likely(message, symbols, least):
    assert chance_of(packaged_model(), symbols, message) > least


@pytest.mark.parametrize(
    ("written", "plain"),
    [("i don't kn", "i dont kn"), ("yes, pl", "yes pl"), ("it is late. ho", "ho")],
)
def test_the_context_carries_on_past_punctuation(written, plain):
    assert np.array_equal(packaged_model().predict(written), packaged_model().predict(plain))


def test_a_word_after_a_number_is_predicted():
    assert chance_of(packaged_model(), "e", "in 10 minut") > 0.9
