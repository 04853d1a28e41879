import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.signals import Annotation, Recording
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.annotations import paradigm_of
from lumispell.decoding.code.sequences import bits_of, code_in, code_label, code_trials, gold_codes
from lumispell.lab.users.codes import family_of


def test_the_codes_are_half_lit_in_short_flashes_and_unlike_each_other_at_any_shift():
    codes = gold_codes()
    assert len(set(codes)) == 65
    assert all(code.count("1") == 63 and not re.search("000|111", code * 2) for code in codes)
    signs = 2 * bits_of(codes, range(0, 126, 2)) - 1
    products = np.array([np.roll(signs, shift, axis=1) @ signs.T for shift in range(63)])
    np.fill_diagonal(products[0], -1)
    assert set(products.ravel()) == {-17, -1, 15}


def test_a_few_gold_codes_give_the_rest_of_their_family():
    assert set(family_of(gold_codes()[20:40])[:64]) == set(gold_codes()[:64])


@given(st.floats(1, 500), st.text("01", min_size=1, max_size=200))
def test_a_label_gives_back_its_rate_and_bits(rate, bits):
    assert code_in(code_label(rate, bits + "1")) == (pytest.approx(rate, 1e-5), bits + "1")


@given(st.text() | st.text("code 016,._-", max_size=14))
def test_any_other_label_is_a_code_or_nothing(label):
    named = code_in(label)
    assert named is None or (named[0] >= 1 and set(named[1]) <= set("01"))


@pytest.mark.parametrize("label", ["code 59.94 0110", " CODE_59,94_0110", "Code: 59.94 / 0110"])
def test_labels_are_read_as_people_type_them(label):
    recording = Recording(np.zeros((1, 100)), 100.0, ("Oz",), (Annotation(0.5, 9.0, label),))
    (trial,) = code_trials(recording)
    assert paradigm_of(recording) is Paradigm.CODE
    assert (trial.frame_rate, trial.code, trial.duration) == (59.94, "0110", 0.5)
