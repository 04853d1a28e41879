from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.decoding.registry import fit, open_decoder
from tests.support.ssvep import STANDARD, Subject, calibrated, runs, with_shuffled_labels


@pytest.mark.parametrize("decoder", ["spatial", "fbcca", "cca", "psda"])
@pytest.mark.slow
def test_the_weak_cyton_recording_is_refused_with_its_cause(data, decoder):
    verdict = calibrated("cyton-weak", "s01", decoder).verdict
    assert not verdict.passed
    assert "60 Hz mains" in verdict.text


def test_the_verdict_rests_on_held_out_trials(data):
    assert calibrated("led3", "s12").verdict.passed
    assert not fit(with_shuffled_labels(runs("led3", "s12")[0])).verdict.passed


@pytest.mark.slow
def test_the_window_search_does_not_settle_on_a_quick_guess(data):
    calibration = calibrated("led3", "s12", "cca")
    assert calibration.verdict.passed
    assert np.diag(calibration.confusion).mean() > 0.8


@pytest.mark.slow
def test_spare_frequencies_that_draw_no_response_are_dropped():
    calibration = fit(Subject(STANDARD).run(unseen=(8.0, 11.5)), targets=4)
    assert calibration.frequencies == (7.0, 9.0, 13.0)
    assert "3 lights that worked best" in calibration.verdict.text
    assert np.allclose(calibration.confusion.sum(axis=1), 1)
    assert (calibration.confusion > 0).all()


def test_an_electrode_that_was_off_is_named_and_left_out():
    person = Subject()
    lesson = person.run()
    lesson.eeg[3] = 187_500
    calibration = fit(lesson)
    assert calibration.verdict.passed
    assert "no contact at PO3" in calibration.verdict.text
    assert person.ask(open_decoder(calibration), person.looking(9, 4)).answer == 1


def test_channels_that_repeat_each_other_can_be_fitted():
    lesson = Subject().run()
    assert fit(replace(lesson, eeg=lesson.eeg - lesson.eeg.mean(axis=0))).verdict.passed


@pytest.mark.parametrize("decoder", ["spatial", "fbcca", "cca", "psda"])
@pytest.mark.parametrize(("value", "cause"), [(np.nan, "no signal"), (0.0, "flat signal")])
def test_a_dead_headset_fails_with_its_cause(decoder, value, cause):
    lesson = Subject(channels=2).run(rounds=2, seconds=2)
    lesson.eeg[:] = value
    calibration = fit(lesson, decoder, targets=3)
    assert not calibration.verdict.passed
    assert cause in calibration.verdict.text
    assert all(np.isfinite(values).all() for values in calibration.parameters.values())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda run: replace(run, annotations=()), "no labelled trials"),
        (lambda run: replace(run, annotations=run.annotations[:2]), "2 to 40 frequencies"),
        (lambda run: replace(run, annotations=run.annotations[:4]), "two trials"),
        (lambda run: replace(run, rate=20), "too few"),
        (lambda run: replace(run, channels=tuple(map(str, range(65)))), "1 to 64 channels"),
    ],
)
def test_a_recording_that_cannot_be_fitted_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        fit(change(Subject().run(rounds=2)))
