import numpy as np
import pytest

from lumispell.activities.asking.flicker import FlickerAsker
from lumispell.core.question import Option, Question
from lumispell.core.signals import Samples
from lumispell.core.tick import FlickerOnset, Tick
from lumispell.decoding.registry import open_decoder
from lumispell.storage.config import LightSettings
from tests.support.patient import calibration_for


@pytest.mark.slow
@pytest.mark.parametrize(("onsets", "seconds"), [((), 0.5), ((FlickerOnset(1.25),), 0.25)])
def test_evidence_counts_from_the_reported_onset_if_there_is_one(onsets, seconds):
    calibration = calibration_for(LightSettings(), seed=1)
    decoder = open_decoder(calibration)
    asker = FlickerAsker(decoder, calibration.frequencies, range(len(calibration.frequencies)), 10)
    asker.ask(Question((Option("A"), Option("B")), np.full(2, 0.5)), now=1.0)
    noise = np.random.default_rng(0).normal(size=(len(calibration.channels), 128))
    asker.feed(Tick(1.5, Samples(noise, 0, 1.0, 256), flicker_onsets=onsets))
    assert decoder.evidence().seconds == pytest.approx(seconds)
