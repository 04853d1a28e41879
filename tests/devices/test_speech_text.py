import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.devices.speech_text import for_pico, speakable, unspeakable, with_marks_named
from lumispell.language.packaged import packaged_model

LANGUAGES = ("en", "de", "es")


@given(st.text(st.characters(exclude_categories=())), st.sampled_from([*LANGUAGES, "fr"]))
def test_any_text_becomes_one_line_of_utf_8_with_no_codes(text, language):
    plain = with_marks_named(speakable(text), language)
    for each in (plain, for_pico(plain) or ""):
        assert each.encode().decode().isprintable()
        assert "[" not in each
    assert len(set(unspeakable(text))) == len(unspeakable(text))


@pytest.mark.parametrize("language", LANGUAGES)
def test_all_that_can_be_spelt_can_be_said_and_each_mark_has_its_own_name(language):
    alphabet = packaged_model(language).alphabet
    marks = [mark for mark in alphabet.extras + " " if not mark.isdigit()]
    names = {with_marks_named(mark, language) for mark in marks}
    assert len(names) == len(marks)
    assert all(name.replace(" ", "").isalpha() for name in names)
    assert for_pico(" ".join(alphabet.letters))
    assert not unspeakable(alphabet.letters + alphabet.extras)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("?!", "Fragezeichen Ausrufezeichen"),
        (". Leerzeichen", "Punkt Leerzeichen"),
        ("Ja, bitte - jetzt !", "Ja, bitte - jetzt !"),
    ],
)
def test_only_marks_that_would_go_unheard_are_named(text, said):
    assert with_marks_named(text, "de") == said


def test_what_cannot_be_said_is_listed_once():
    assert unspeakable("I love you ❤️❤️, Zoë’s 好") == "❤好"
