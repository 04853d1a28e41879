import re
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.core.errors import InputError
from lumispell.core.scene import Flash, Light, Scene, State
from lumispell.core.tick import Onset, Tick
from lumispell.devices.headsets import open_headset
from lumispell.devices.lsl.inlet import SampleNumbering
from lumispell.devices.lsl.outlet import StimulusMarkers
from lumispell.storage.config import Config, HeadsetSettings
from tests.support import lsl_scenarios
from tests.support.lsl import in_own_network


@pytest.mark.slow
def test_a_word_is_spelt_from_a_stream_and_its_markers_hold_no_text(tmp_path):
    found = in_own_network(lsl_scenarios.spell_a_word, tmp_path)
    assert '"hi"' in found["transcript"]
    assert (found["headset"]["driver"], found["headset"]["nominal_rate"]) == ("lsl", 256)
    assert {"flicker", "trial", "chose", "dark"} <= {text.split()[0] for text in found["markers"]}
    assert all(re.fullmatch(r"(flicker|trial|chose|dark)[ \d.]*", t) for t in found["markers"])
    assert found["in_time"]


@pytest.mark.slow
def test_silence_gaps_a_fast_clock_and_a_neighbours_stream(tmp_path):
    found = in_own_network(lsl_scenarios.meet_faults, tmp_path)
    assert (found["microvolts"], found["lost"]) == ([30, 10], 7)
    assert found["rate"] == pytest.approx(502, abs=1)
    assert found["noticed"] < 1.5


def test_it_is_off_by_default_and_names_its_extra(monkeypatch):
    assert not Config().lsl.markers
    monkeypatch.setitem(sys.modules, "pylsl", None)
    monkeypatch.setenv("PYLSL_LIB", "")
    with pytest.raises(InputError, match=r"pip install 'lumispell\[lsl\]'"):
        open_headset(HeadsetSettings("LSL"))


@given(st.sampled_from([1, 12]), st.sampled_from([0, 36, 240]), st.integers(0, 99))
def test_a_loss_is_counted_and_neither_bursts_nor_a_stall_are(burst, lost, seed):
    rows = np.delete(np.arange(1200 + lost), np.arange(600, 600 + lost))
    jitter = np.random.default_rng(seed).uniform(0, 0.0005, len(rows))
    times = (rows // burst + 1) * burst / 250 + jitter
    times[960:1080] = times[1079]
    numbering = SampleNumbering(250)
    numbers = np.concatenate([numbering.of(part) for part in np.split(times, 10)])
    np.testing.assert_array_equal(numbers, rows)


def test_a_flash_is_marked_when_it_appeared_and_each_change_once():
    markers = StimulusMarkers()
    lit = Scene(State.SPELLING, "secret", "secret", lights=(Light(8), None), cue=1, listening=4)
    turns = [
        (Tick(1.0), Scene(State.SPELLING, flash=Flash(9, (0, 4), 0.1))),
        (Tick(2.0, onsets=(Onset(9, 1.02),)), lit),
        (Tick(3.0), lit),
        (Tick(4.0), Scene(State.SPELLING, chosen=0)),
    ]
    assert [marker for turn in turns for marker in markers.of(*turn)] == [
        (1.02, "flash 1 5"),
        (2.0, "cue 2"),
        (2.0, "flicker 8 0"),
        (2.0, "trial"),
        (4.0, "chose 1"),
        (4.0, "dark"),
    ]
