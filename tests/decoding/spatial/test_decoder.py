from dataclasses import replace

import numpy as np
import pytest

from lumispell.decoding.frequencies import PRESETS
from lumispell.decoding.registry import fit, open_decoder
from lumispell.lab.evaluation.ssvep import answers_of
from tests.support.ssvep import FREQUENCIES, Subject, calibrated, runs, subjects


@pytest.fixture(scope="module")
def calibration():
    return fit(Subject().run())


@pytest.mark.slow
def test_real_people_are_answered_rightly_and_left_alone_at_rest(data):
    found = [
        answers_of(calibrated("led3", one), runs("led3", one)[1:2]) for one in subjects("led3")
    ]
    assert np.mean([answers.accuracy for answers in found]) > 0.93
    assert np.mean([answers.answered for answers in found]) > 0.88
    assert np.mean([answers.mean_seconds for answers in found]) < 2.5
    assert np.mean([answers.rest_false for answers in found]) < 0.06


def test_the_order_and_gain_of_channels_do_not_matter():
    person = Subject()
    lesson, eeg = person.run(), person.looking(9, 4)
    mixing = np.diag(np.geomspace(0.1, 10, 8))[::-1]
    plain, mixed = (
        Subject().ask(open_decoder(fit(replace(lesson, eeg=matrix @ lesson.eeg))), matrix @ eeg)
        for matrix in (np.eye(8), mixing)
    )
    assert plain.answer == 1
    assert np.allclose(plain.targets, mixed.targets, atol=0.01)


@pytest.mark.slow
def test_long_rest_leaves_it_as_quiet_and_as_quick_as_it_was(calibration):
    person, rested = Subject(), open_decoder(calibration)
    false = [person.ask(rested, person.looking(None, 15)).answer for _ in range(30)]
    assert false.count(None) >= 28
    eeg = person.looking(9, 4)
    fresh, later = (person.ask(decoder, eeg) for decoder in (open_decoder(calibration), rested))
    assert later.answer == fresh.answer == 1
    assert later.seconds == pytest.approx(fresh.seconds, abs=0.3)


def test_a_new_source_of_noise_is_learnt(calibration):
    person, decoder, random = Subject(), open_decoder(calibration), np.random.default_rng(0)
    pattern = random.normal(0, 25, (8, 1))

    def noisy(hertz, seconds):
        return person.looking(hertz, seconds) + pattern * random.standard_normal(250 * seconds)

    def waits():
        return sum(person.ask(decoder, noisy(hertz, 5)).seconds for hertz in FREQUENCIES)

    before = waits()
    person.ask(decoder, noisy(None, 60), careful=True)
    assert waits() < 0.8 * before


def test_an_electrode_that_comes_back_is_used_again(calibration):
    person, decoder = Subject(), open_decoder(calibration)
    eeg = person.looking(9, 0.9)
    noise = np.eye(8)[:, [1]] * np.random.default_rng(0).normal(0, 3000, 1000)
    before = person.ask(decoder, eeg).targets[1]
    person.ask(decoder, person.looking(None, 4) + noise)
    during = person.ask(decoder, eeg + noise[:, : eeg.shape[1]]).targets[1]
    person.ask(decoder, person.looking(None, 2))
    assert during < before / 2 < person.ask(decoder, eeg).targets[1]


def test_someone_who_tires_to_half_the_response_can_still_confirm(calibration):
    person, decoder = Subject(), open_decoder(calibration)
    eegs = [person.looking(hertz, 15, brightness=0.65) for hertz in FREQUENCIES]
    assert [person.ask(decoder, eeg, careful=True).answer for eeg in eegs] == [0, 1, 2]


def test_the_comfortable_preset_can_be_decoded():
    person = Subject(PRESETS["comfort"])
    decoder = open_decoder(fit(person.run(rounds=3)))
    found = [person.ask(decoder, person.looking(hertz, 6)).answer for hertz in person.frequencies]
    assert found == [0, 1, 2, 3, 4]
