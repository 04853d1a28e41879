import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lumispell.core.errors import InputError
from lumispell.core.key_row import is_word
from lumispell.core.question import Meaning, target_for
from lumispell.core.signals import Evidence
from lumispell.core.symbols import DELETE, END
from lumispell.language.alphabet import alphabet_for
from lumispell.language.packaged import packaged_model
from lumispell.spelling.keyboard.keyboard_speller import KeyboardSpeller
from lumispell.spelling.keyboard.keys import KeyLayout


def keyboard(text="", language="en", label_seconds=0.0):
    speller = KeyboardSpeller(packaged_model(language), 2.3, label_seconds)
    speller.restart(text)
    return speller


def choose(speller, key, rivals=()):
    """`rivals` are keys with the nats by which each was behind."""
    ratios = np.zeros(len(speller.question().options))
    ratios[key] = 25
    for rival, behind in rivals:
        ratios[rival] = 25 - behind
    speller.observe(Evidence(ratios, 0.0, key))


def key_of(speller, written):
    options = speller.question().options
    return next(at for at, key in enumerate(options) if written in key.continuations)


def words(speller):
    return [option.label for option in speller.question().options if is_word(option)]


def write(speller, wanted):
    """Gives every question that was asked."""
    asked = []
    while not speller.text.startswith(wanted):
        assert len(asked) < 3 * len(wanted), speller.text
        asked.append(speller.question())
        choose(speller, target_for(asked[-1], speller.text, wanted))
    return asked


@pytest.mark.parametrize("language", ["en", "de", "es"])
def test_every_symbol_can_be_written_and_no_key_ever_moves(language):
    speller = keyboard(language=language)
    asked = write(speller, "no menu " + packaged_model(language).alphabet.symbols)
    assert speller.text.endswith(END)
    for question in asked:
        assert question.prior.sum() == pytest.approx(1)
        assert [share > 0 for share in question.prior] == [bool(k.label) for k in question.options]
        assert [key.cell for key in question.options[:-10]] == [
            key.cell for key in asked[0].options[:-10]
        ]
    actions = [key.continuations for key in asked[0].options if key.meaning is Meaning.ACTION]
    assert actions == [("call",), ("yes",), ("no",), ("menu",)]


@settings(max_examples=15)
@given(st.lists(st.integers(0, 48), max_size=12), st.sampled_from(["", "Ünïcode ❤ 7", "the "]))
def test_whatever_was_chosen_before_the_wanted_text_can_be_reached(keys, draft):
    speller = keyboard(draft)
    for key in keys:
        choose(speller, key)
        if END in speller.text:
            speller.restart(speller.text.removesuffix(END))
    for _ in range(len(speller.text)):
        choose(speller, key_of(speller, DELETE))
    write(speller, "ok")
    assert speller.text.startswith("ok")


def test_a_doubtful_letter_is_put_right_by_what_follows():
    speller = keyboard("i want to ")
    choose(speller, key_of(speller, "b"), [(key_of(speller, "k"), 1.5)])
    assert (speller.text, speller.guessed) == ("i want to b", 1)
    for letter in "now":
        choose(speller, key_of(speller, letter))
    assert (speller.text, speller.guessed) == ("i want to know", 0)


def test_a_sure_letter_stands_however_odd():
    speller = keyboard("i want to ")
    for letter in "bnow":
        choose(speller, key_of(speller, letter))
    assert speller.text == "i want to bnow"


def test_a_word_goes_in_one_delete_and_punctuation_takes_the_place_of_its_space():
    speller = keyboard("thank ")
    choose(speller, key_of(speller, "you "))
    assert speller.text == "thank you "
    choose(speller, key_of(speller, DELETE))
    assert speller.text == "thank "
    choose(speller, key_of(speller, "you "))
    choose(speller, key_of(speller, "!"))
    assert speller.text == "thank you!"


def test_a_slow_reader_is_offered_fewer_words_and_a_word_that_stays_keeps_its_place():
    assert len(words(keyboard("i ", label_seconds=1.5))) < len(words(keyboard("i "))) == 4
    speller = keyboard("good ")
    before = speller.question().options[key_of(speller, "morning ")]
    choose(speller, key_of(speller, "m"))
    after = speller.question().options[key_of(speller, "orning ")]
    assert (after.label, after.cell) == (before.label, before.cell)


def test_an_alphabet_with_more_letters_than_codes_is_refused():
    with pytest.raises(InputError, match="room for 42 letters"):
        KeyLayout(alphabet_for("hy", "".join(map(chr, range(0x561, 0x587))) + "abcdef"))
