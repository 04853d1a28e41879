import csv
import io

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lumispell.appliance.page.export import as_csv, as_text

TIME = "2026-03-01T09:05:00+01:00"


def cells(messages, separator=","):
    text = as_csv(messages).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))[1:]


@pytest.mark.parametrize("text", ['she said "no", then; yes', "¿qué tal?", "schöne grüße"])
def test_ordinary_text_comes_back_as_it_was(text):
    message = {"time": TIME, "kind": "message", "text": text}
    assert cells([message]) == [[text, "message", "2026-03-01 09:05:00"]]
    assert as_text([message]).decode("utf-8-sig") == f"{TIME}  message  {text}\r\n"
    assert as_csv([message]).startswith(b"\xef\xbb\xbf")


@given(
    st.text(st.sampled_from('=+-@\t\r\n ,;"a1＝\0\ud800') | st.characters()),
    st.sampled_from(",;\t"),
)
@example('a";=1+1', ";")
@example("a\r\n=1+1", ",")
@example(" =1+1", ",")
def test_no_cell_is_a_formula_whatever_the_spreadsheet_splits_at(text, separator):
    message = {"time": TIME, "kind": "phrase", "text": text}
    (row,) = cells([message], separator)
    assert not any(cell.lstrip().startswith(tuple("=+-@＝")) for cell in row)
    assert len(as_text([message]).decode("utf-8-sig").splitlines()) == 1


def test_a_damaged_entry_is_inert_too():
    assert cells([{"time": "=1", "kind": "+1", "text": "007"}]) == [["'007", "'+1", "'=1"]]


def test_a_carer_s_question_stands_before_its_answer():
    answer = {"time": "", "kind": "answer", "text": "Tea", "question": "=Tea or coffee?"}
    rows = as_csv([answer]).decode("utf-8-sig").splitlines()
    assert rows[1:] == ['''"'=Tea or coffee?","asked","'"''', '''"Tea","answer","'"''']
