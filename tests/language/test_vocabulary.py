import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.language.folders import FOLDER, LANGUAGES
from lumispell.language.packaged import packaged_model
from lumispell.language.vocabulary import _is_listed, is_real_word, word_list_of

WORDS = st.text("abé", min_size=4, max_size=6)


@given(st.lists(WORDS), WORDS)
def test_a_list_holds_just_the_words_that_came_twice(words, other):
    listed = word_list_of([" ".join(words)])
    for word in (*words, other):
        assert _is_listed(word.encode(), listed) == (words.count(word) > 1)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_packaged_list_can_be_searched(language):
    model, words = packaged_model(language), (FOLDER / language / "words.txt").read_text("utf-8")
    assert all(is_real_word(word, model) for word in words.split()[::97])
    assert not any(is_real_word(word, model) for word in ("", "siobhand", "th", "zzzz"))
