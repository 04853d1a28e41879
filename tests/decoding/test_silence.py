"""The decoders keep silent while a person who looks at no light has alpha."""

import numpy as np
import pytest

from lumispell.core.signals import Samples
from lumispell.decoding.annotations import Trial
from lumispell.decoding.hops import Hops
from lumispell.decoding.playback import play
from lumispell.decoding.registry import open_decoder, uncalibrated
from lumispell.decoding.spatial.decoys import Decoys
from lumispell.decoding.spatial.harmonics import Harmonics
from lumispell.decoding.windowed.harmonic_power import HarmonicPower
from tests.support.planting import idle_person
from tests.support.ssvep import STANDARD

LINES = Harmonics(STANDARD, 250)


def discounts_after(values):
    decoys, whitening = Decoys(LINES, 64), np.tile(np.eye(8), (len(LINES.hertz), 1, 1))
    for end in range(1, values.shape[1] + 1):
        decoys.add(values[:, :end], np.ones(end), whitening)
    return decoys.discounts(3.0)


@pytest.mark.parametrize("seed", range(3))
def test_a_loud_line_counts_against_the_other_targets_more_than_against_its_own(seed):
    shape = (len(LINES.hertz), 24, 8, 2)
    calm = np.random.default_rng(seed).normal(0, 0.5**0.5, shape).view(complex)[..., 0]
    loud = calm.copy()
    loud[LINES.hertz == 13.0, :, 0] += 2
    rise = discounts_after(loud) - discounts_after(calm)
    assert rise[:4].min() > 5
    assert rise[4] < rise[:4].min()


def score_of(eeg, scales=1.0):
    power = HarmonicPower(STANDARD, 250)
    for hop in Hops().cut(Samples(eeg * scales, 0, 0.0, 250)):
        power.add(hop)
    return power.score(STANDARD.index(9.0), 24, np.ones(8, bool))


@pytest.mark.parametrize("seed", range(3))
def test_alpha_alone_scores_less_than_a_far_weaker_response_on_any_scale(seed):
    random, turns = np.random.default_rng(seed), 2 * np.pi * 9 * np.arange(3000) / 250
    noise, late = random.normal(0, 10, (8, 3000)), np.arange(3000) >= 2250
    response = noise + 3 * late * (np.sin(turns) + np.sin(2 * turns))
    assert score_of(noise) < 2 < score_of(response)
    assert score_of(noise + 40 * late * np.sin(turns)) < score_of(response)
    scales = 10 ** random.uniform(-3, 3, (8, 1))
    assert score_of(response, scales) == pytest.approx(score_of(response))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["raw/s11", "raw/s20", "cleaned/s14", "cleaned/s20"])
def test_real_alpha_draws_no_answer_just_after_the_eyes_close(data, name):
    person = idle_person(name)
    calibration = person.calibration
    for each in (calibration, uncalibrated(STANDARD, calibration.channels)):
        (evidence,) = play(open_decoder(each), person.eyes_closed, [Trial(1, 15, None)], 5)
        assert evidence.answer is None
