import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.errors import InputError
from lumispell.language.alphabet import LETTERS, alphabet_for


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("en", "  Don't -- STOP, 4 me!\t", "dont stop me"),
        ("en", "I’m at the café", "im at the cafe"),
        ("en", "ﬁne blan\N{SOFT HYPHEN}ket\N{NO-BREAK SPACE}™", "fine blanket"),
        ("en", "Straße привет ok", "strasse ok"),
        ("de", "GRÜẞE, Özil & José", "grüße özil jose"),
        ("es", "¿Qué AÑO, pingüino?", "qué año pingüino"),
    ],
)
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_normalising(language, text, expected, form):
    assert alphabet_for(language).normalise(unicodedata.normalize(form, text)) == expected


@given(st.sampled_from(list(LETTERS)), st.text())
def test_any_text_becomes_words_that_normalise_to_themselves(language, text):
    alphabet = alphabet_for(language)
    plain = alphabet.normalise(text)
    assert set(plain) <= set(alphabet.letters + " ")
    assert alphabet.normalise(plain) == plain == " ".join(plain.split())


def test_letters_may_be_typed_loosely():
    assert alphabet_for("PT_br", "A, b c\N{COMBINING CEDILLA} a").letters == "abç"
    assert alphabet_for("de-AT").letters == LETTERS["de"]


@pytest.mark.parametrize(
    ("language", "letters", "cause"),
    [
        ("fr", None, "--letters"),
        ("-v en", None, "not a language code"),
        ("fr", "a-z", "not a letter"),
        ("fr", "a", "2 to 100"),
        ("zh", "".join(map(chr, range(0x4E00, 0x4F00))), "2 to 100"),
    ],
)
def test_unusable_alphabets_are_refused(language, letters, cause):
    with pytest.raises(InputError, match=cause):
        alphabet_for(language, letters)


@pytest.mark.parametrize(
    ("code", "letters"), [("tr", "ıiklşaç"), ("az", "IİKLŞAÇ"), ("crh", "aıiklşç")]
)
def test_an_alphabet_with_a_dotless_i_has_its_own_casing(code, letters):
    assert alphabet_for(code, letters).normalise("IŞIK İlaç I\u0307ki") == "ışık ilaç iki"
    assert alphabet_for("en").normalise("I İ") == "i i"
