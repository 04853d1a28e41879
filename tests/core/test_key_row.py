import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.key_row import caption, spans
from lumispell.core.symbols import END, MENU
from tests.support.scenes import spelling

SYMBOLS = "\babcdefghijklmnopqrstuvwxyz .,?!'0123456789" + END


@given(st.sets(st.sampled_from(SYMBOLS), min_size=1, max_size=7))
def test_the_spans_cover_the_row_in_order_with_no_gap(ends):
    question = spelling(*sorted(ends, key=SYMBOLS.index), MENU).question
    found = spans(question)
    assert [span.target for span in found] == list(range(len(ends) + 1))
    assert [0, *(span.end for span in found)] == [*(s.start for s in found), len(question.row)]


@pytest.mark.parametrize(
    ("ends", "mains"),
    [
        ("v", ["A–V", "W–Z"]),
        ("z", ["A–Z", ""]),
        ("0", ["A–Z 0", "1–9"]),
        (" '", ["A–Z", ".,?!'", ""]),
    ],
)
def test_a_caption_names_every_symbol_that_the_row_cannot_show(ends, mains):
    question = spelling(*ends, MENU).question
    assert [caption(option, question).main for option in question.options] == mains
