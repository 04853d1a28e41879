"""The Cyton's polarity and its unused inputs, and calibrations from before they were put right."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.signals import Samples
from lumispell.decoding.p300.decoder import UPRIGHT, FlashDecoder
from lumispell.devices.headsets.direct_driver import DirectCyton
from lumispell.storage.calibration_file import read_calibration
from lumispell.storage.recordings.sidecar import encode_sidecar, is_upside_down
from tests.support.data import ROOT
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.headsets import listening

pytestmark = pytest.mark.slow


def positive_scalp(count):
    return np.full((16, count), 100.0)


@pytest.mark.parametrize("driver", ["direct", "brainflow"])
def test_a_positive_scalp_reads_positive_and_unused_inputs_are_off(driver, tmp_path):
    channels = ("Oz", "", *"ABCDEFG", "", "H")
    with EmulatedCyton(positive_scalp, tmp_path / "cyton", daisy=True) as cyton:
        with listening(cyton.link, board="cyton-daisy", driver=driver, channels=channels) as heard:
            assert np.nanmean(heard.take(10), axis=1) == pytest.approx([100] * 9, abs=0.1)
        assert heard.heard[0].inverted
        assert cyton.off == {1, 9, 11, 12, 13, 14, 15}
        with closing(DirectCyton(str(cyton.link), daisy=True, sync=False)) as direct:
            while not len(packets := direct.read()):
                pass
    assert packets.eeg == pytest.approx(np.full_like(packets.eeg, -100), abs=0.1)


def test_a_stored_p300_calibration_still_gets_the_samples_that_it_was_fitted_to():
    stored = read_calibration(ROOT / "tests/fixtures/v1/profile-lda.json")
    fresh = replace(stored, parameters={**stored.parameters, UPRIGHT: np.ones(1)})
    as_sent = np.random.default_rng(0).normal(0, 5, (len(stored.channels), 1500))

    def evidence(calibration, eeg, inverted):
        decoder = FlashDecoder(calibration)
        decoder.listen(0.0, np.ones(2) / 2)
        decoder.flashed([0], 4.0)
        decoder.feed(Samples(eeg, 0, 0.0, 250.0, inverted=inverted))
        return decoder.evidence().targets[0]

    before = evidence(stored, as_sent, False)
    assert evidence(stored, -as_sent, True) == pytest.approx(before)
    assert evidence(fresh, -as_sent, True) == evidence(fresh, -as_sent, False)
    assert evidence(fresh, -as_sent, True) != pytest.approx(before)


@pytest.mark.parametrize(
    ("headset", "upside_down"),
    [
        ({"board": "cyton"}, True),
        ({"board": "cyton", "inverted": True}, False),
        ({"board": "ganglion"}, False),
    ],
)
def test_only_an_old_cyton_recording_is_upside_down(headset, upside_down, tmp_path):
    recording = tmp_path / "sub-01_task-a_eeg.bdf"
    assert not is_upside_down(recording)
    sidecar = encode_sidecar("a", 250, 8, 1.0, {"devices": {"headset": headset}})
    recording.with_suffix(".json").write_bytes(sidecar)
    assert is_upside_down(recording) == upside_down
