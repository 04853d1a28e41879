import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.signals import Annotation, Recording
from lumispell.decoding.annotations import Trial, frequency_in, ssvep_trials


@pytest.mark.parametrize("label", ["ssvep 8.57", "SSVEP_8,57 Hz", " ssvep:8.57hz\r", "ssvep8.57"])
def test_a_frequency_as_people_type_it(label):
    assert frequency_in(label) == 8.57


@given(st.text("0123456789.,e-+ naifhz_٣", max_size=12))
def test_any_other_label_is_a_sane_frequency_or_none(ending):
    hertz = frequency_in(f"ssvep {ending}")
    assert hertz is None or 0 < hertz < 1000


def test_trials_are_sorted_and_cut_to_the_recording():
    notes = [(8, 5, "ssvep 13"), (1, 5, "Rest"), (2, 1, "blink"), (11, 5, "rest"), (-1, 5, "rest")]
    recording = Recording(np.zeros((1, 1000)), 100, ("Oz",), tuple(Annotation(*n) for n in notes))
    assert ssvep_trials(recording) == [Trial(1, 5, None), Trial(8, 2, 13)]
