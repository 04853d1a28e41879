import os
import tracemalloc

import numpy as np
import pytest
from hypothesis import given

from lumispell.core.errors import InputError
from lumispell.language import model as model_module
from lumispell.language.model import open_model
from lumispell.language.packaged import model_path, packaged_model
from tests.support.data import ROOT
from tests.support.sentences import ENGLISH, MESSAGES, chance_of, sentences


@given(MESSAGES)
def test_every_symbol_is_possible_after_any_message(message):
    prediction = packaged_model().predict(message)
    assert prediction.shape == (len(ENGLISH.symbols),)
    assert prediction.sum() == pytest.approx(1)
    assert prediction.min() > 1e-6


def test_symbols_from_outside_the_alphabet_do_no_harm():
    assert packaged_model().predict("Zoë ☃").sum() == pytest.approx(1)


def test_a_message_starts_differently_from_a_word():
    assert chance_of(packaged_model(), "i", "") > 1.5 * chance_of(packaged_model(), "i", "zq ")


def test_a_caller_cannot_spoil_a_cached_prediction():
    with pytest.raises(ValueError, match="read-only"):
        packaged_model().predict("the")[0] = 1


def test_emptying_the_cache_changes_nothing(monkeypatch):
    messages = [line[:done] for line in sentences(20) for done in range(len(line))]
    expected = [packaged_model().predict(message) for message in messages]
    monkeypatch.setattr(model_module, "CACHED_STEPS", 5)
    forgetful = open_model(model_path("en"))
    assert np.array_equal([forgetful.predict(message) for message in messages], expected)


@pytest.mark.slow
def test_the_caches_are_bounded():
    model = open_model(model_path("en"))
    text = "".join(np.random.default_rng(0).choice(list("etaoinshrdl "), 15_000))
    tracemalloc.start()
    for done in range(len(text)):
        model.predict(text[:done])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6


def test_a_version_1_model_opens():
    model = open_model(ROOT / "tests/fixtures/v1/model.lm")
    assert chance_of(model, "o", "move my pill") == pytest.approx(0.7776, abs=1e-4)


def test_paths_that_hold_no_model_are_refused(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "empty").touch()
    (tmp_path / "text").write_text("hello there, this is some text")
    causes = {
        "absent": "No such file",
        ".": "not a file",
        "pipe": "not a file",
        "empty": "not a language model",
        "text": "not a language model",
    }
    for name, cause in causes.items():
        with pytest.raises(InputError, match=cause):
            open_model(tmp_path / name)
