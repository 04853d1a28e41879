import math

import pytest

from lumispell.language.scoring import bits_per_char
from lumispell.language.training import TrainingSettings, train
from tests.support.sentences import ENGLISH, sentences


def test_an_even_guess_costs_the_log_of_the_letters_and_space():
    model = train(sentences(5), ENGLISH, TrainingSettings(uniform=1.0))
    assert bits_per_char(model, ["any text", "at all"]) == pytest.approx(math.log2(27), abs=0.01)
