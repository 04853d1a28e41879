import pytest

from lumispell.core.errors import InputError
from lumispell.language.folders import LANGUAGES
from lumispell.language.packaged import model_path, packaged_model
from lumispell.language.scoring import bits_per_char
from lumispell.storage.corpus import read_lines

REQUESTS = {
    "en": "could you open the window because it is too warm",
    "de": "könntest du die tür schließen weil meine füße kalt sind",
    "es": "mañana quiero hablar con el médico después de comer",
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_model_is_small_and_knows_its_own_language_alone(language):
    model = packaged_model(language)
    assert model_path(language).stat().st_size <= 6_000_000
    assert model.alphabet.normalise(REQUESTS[language]) == REQUESTS[language]
    for code, text in REQUESTS.items():
        assert (bits_per_char(model, [model.alphabet.normalise(text)]) < 2) == (code == language)


def test_english_meets_its_target_on_unseen_messages(data):
    model = packaged_model("en")
    assert bits_per_char(model, read_lines(data / "text/en/aac-dev.txt", model.alphabet)) <= 1.42


def test_a_dialect_uses_its_language():
    assert packaged_model("en-GB") is packaged_model()


def test_an_unknown_language_is_refused():
    with pytest.raises(InputError, match="en, de, es"):
        packaged_model("fr")
