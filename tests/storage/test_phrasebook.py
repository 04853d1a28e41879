import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.errors import InputError
from lumispell.storage.phrasebook import (
    Category,
    Phrasebook,
    phrasebook_lines,
    read_list,
    read_phrasebook,
)

LINES = st.lists(st.text(st.sampled_from("#!\\ ab") | st.characters(), max_size=6), max_size=8)


def test_headings_make_categories_and_a_mark_makes_a_phrase_urgent():
    typed = ["Thanks", "", "#Body ", "!I cannot  breathe", "Turn me", "#", "Hi!", "# body", "\\#1"]
    phrases, book = read_phrasebook(typed)
    assert phrases == ("Thanks", "I cannot breathe", "Turn me", "Hi!", "#1")
    assert book == Phrasebook(
        ("I cannot breathe",),
        (Category("Body", ("I cannot breathe", "Turn me")), Category("body", ("#1",))),
    )


@pytest.mark.parametrize(
    ("lines", "error"),
    [
        (["a", "", "x" * 201], "line 3: it has 201"),
        (["a", " ! "], "line 2: there is a mark"),
        (["a", "", "! a"], "line 3: this phrase is on line 1"),
        (["# Empty", "# Full", "a"], "line 1: this category has no phrase"),
        (["# " + "x" * 31, "a"], "line 1: a category's name"),
        (["caf\ufffd"], "line 1: a character was lost"),
        ([str(number) for number in range(300)], "line 201: "),
    ],
)
def test_an_error_names_its_line(lines, error):
    with pytest.raises(InputError, match=error):
        read_phrasebook(lines)


@given(LINES)
def test_whatever_is_taken_is_shown_in_a_form_that_reads_back_the_same(lines):
    try:
        read = read_phrasebook(lines)
    except InputError as error:
        assert str(error).startswith("line ")
    else:
        assert read_phrasebook(phrasebook_lines(*read)) == read


@given(LINES)
def test_a_plain_phrase_never_turns_into_a_heading_or_a_call(lines):
    phrases = read_list([line.replace("\ufffd", "") for line in lines])
    assert read_phrasebook(phrasebook_lines(phrases, Phrasebook())) == (phrases, Phrasebook())
