"""Whatever its labels and times, a recording is fitted, scored and played, or else refused."""

import warnings
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation, Recording
from lumispell.core.ways_in import Paradigm
from lumispell.decoding.registry import fit
from lumispell.lab.evaluation import imagery, p300
from lumispell.lab.users.registry import recorded_person
from tests.support.ways_in import Trial, config_of

KINDS = [
    (0.25, ["target", "nontarget", "nontarget"]),
    (0.25, ["target 1", "nontarget 2", "target 7", "nontarget 999999999"]),
    (0.25, ["target 1", "nontarget 2", "nontarget 3"]),
    (3.0, ["imagery a", "imagery b", "rest"]),
    (3.0, ["imagery a", "imagery b"]),
]
ODD_NOTES = st.builds(
    Annotation,
    st.floats(-5, 70),
    st.floats(0, 100),
    st.sampled_from([text for _, texts in KINDS for text in texts]) | st.text(max_size=9),
)


def made_up(seed, kind, odd, count, channels):
    random, (pace, texts) = np.random.default_rng(seed), kind
    eeg = random.normal(0, 10, (channels, 3840))
    eeg[random.integers(channels), random.integers(3840) :][:1000] = random.choice([np.nan, 0, 1e9])
    notes = [Annotation(at * pace, pace, texts[at % len(texts)]) for at in range(count)]
    return Recording(eeg, 64.0, tuple("abc"[:channels]), (*notes, *odd))


@given(
    st.integers(0, 999),
    st.sampled_from(KINDS),
    st.lists(ODD_NOTES, max_size=5),
    st.sampled_from([0, 1, 2, 5, 30, 250]),
    st.integers(1, 3),
    st.sampled_from([None, 0.25, 2.0, 60.0]),
)
@pytest.mark.slow
def test_nothing_but_an_input_error_comes_out(seed, kind, odd, count, channels, window):
    with suppress(InputError), warnings.catch_warnings(action="error"):
        calibration = fit(made_up(seed, kind, odd[::2], 250, channels))
        assert all(np.isfinite(values).all() for values in calibration.parameters.values())
        played = [made_up(seed + 1, kind, odd, count, channels)]
        flashes = calibration.paradigm is Paradigm.P300
        person = recorded_person(calibration, played, seed)
        Trial(config_of("flash-dp" if flashes else "hex"), calibration, person).idle(4)
        assert (
            0
            <= (p300 if flashes else imagery).evaluate(calibration, played, window)["accuracy"]
            <= 1
        )
