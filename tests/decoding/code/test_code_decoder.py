from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.core.signals import Samples
from lumispell.decoding.code.assignment import assign, overlaps
from lumispell.decoding.code.code_decoder import CodeDecoder
from lumispell.decoding.code.sequences import code_trials, gold_codes
from lumispell.decoding.code.thresholds import choice
from lumispell.decoding.code.trial_playback import frames_of, outcomes, play
from lumispell.decoding.metrics import NO_ANSWER
from lumispell.decoding.playback import samples_between
from lumispell.decoding.registry import fit
from lumispell.decoding.seen_trials import SIGNATURES
from lumispell.lab.evaluation.codes import code_answers
from lumispell.storage.calibration_file import CALIBRATION_FORMAT
from tests.support.codes import CODES, fitted, runs, simulated_calibration, simulated_run
from tests.support.data import ROOT

FLAT = np.full(len(CODES), 1 / len(CODES))


@cache
def later(**changes):
    """The calibrated head's next trials."""
    return simulated_run(8, skip=70, **changes)


def scored(recording, decoder=None):
    """How many answers were right and wrong, and the mean seconds."""
    decoder = decoder or CodeDecoder(simulated_calibration())
    wanted, chosen, seconds = np.transpose(
        outcomes(decoder, recording, code_trials(recording), CODES)
    )
    return sum(chosen == wanted), sum((chosen != wanted) & (chosen != NO_ANSWER)), seconds.mean()


@pytest.mark.parametrize(
    "changes", [{}, {"frame_rate": 50.0}, {"rate": 500.0}, {"rate": 200.0}, {"rate": 125.0}]
)
def test_it_decodes_whatever_the_screens_rate_and_the_headsets(changes):
    right, wrong, _ = scored(later(**changes))
    assert (right >= 7, wrong) == (True, 0)


@pytest.mark.parametrize("late", [-0.04, 0.05])
def test_it_finds_a_latency_that_differs_from_calibrations(late):
    decoder = CodeDecoder(simulated_calibration())
    assert scored(later(late=late), decoder)[:2] == (8, 0)
    assert decoder.latency == pytest.approx(late, abs=0.006)


def test_someone_who_looks_at_nothing_gets_no_answer_and_none_leads():
    recording = later(strength=0.0)
    heard = list(
        play(CodeDecoder(simulated_calibration()), recording, code_trials(recording), CODES)
    )
    assert all(evidence.answer is None for evidence in heard)
    assert np.median([evidence.targets.max() - evidence.none for evidence in heard]) < 0


def test_someone_who_thinks_first_is_answered_soon_after_they_look():
    looking, idle = simulated_run(1, 9.0, skip=70), simulated_run(1, 9.0, skip=70, strength=0.0)
    eeg = np.where(np.arange(idle.eeg.shape[1]) < 5.8 * idle.rate, idle.eeg, looking.eeg)
    right, _, seconds = scored(replace(looking, eeg=eeg))
    assert right == 1
    assert 5 < seconds < 7.5


@pytest.mark.parametrize("fault", ["noisy", "railed", "missing", "infinite"])
def test_a_channel_that_fails_is_left_out_until_it_is_back(fault):
    recording, decoder = later(), CodeDecoder(simulated_calibration())
    eeg = recording.eeg.copy()
    noise = np.random.default_rng(0).normal(0, 3000, eeg.shape[1])
    eeg[4] = {"noisy": noise, "railed": 187_500.0, "missing": np.nan, "infinite": np.inf}[fault]
    right, wrong, _ = scored(replace(recording, eeg=eeg), decoder)
    assert (right >= 7, wrong) == (True, 0)
    assert decoder.model.used.tolist() == [channel != 4 for channel in range(8)]
    scored(simulated_run(3, skip=110), decoder)
    assert decoder.model.used.all()


def test_artefacts_and_lost_packets_cost_time_and_give_no_wrong_answer():
    recording, random = later(), np.random.default_rng(0)
    eeg = recording.eeg.copy()
    for trial in code_trials(recording):
        first = round((trial.onset + 0.2) * recording.rate)
        eeg[:, first : first + 60] += random.normal(0, 400, (8, 60))
    eeg[:, random.random(eeg.shape[1]) < 0.003] = np.nan
    right, wrong, seconds = scored(replace(recording, eeg=eeg))
    assert (right >= 6, wrong) == (True, 0)
    assert seconds > scored(recording)[2]


def test_the_evidence_does_not_depend_on_how_the_trial_is_cut_up():
    recording = later()
    trial, found = code_trials(recording)[0], []
    for size in (1, 7, 125):
        decoder = CodeDecoder(simulated_calibration(), window=1.0)
        decoder.listen(CODES, FLAT)
        decoder.show(frames_of(trial))
        whole = samples_between(recording, 0, 2.5)
        for first in range(0, whole.count, size):
            eeg = whole.eeg[:, first : first + size]
            decoder.feed(Samples(eeg, first, first / whole.rate, whole.rate))
            decoder.decide()
        found.append(decoder.evidence().targets)
    assert found[0] == pytest.approx(found[1], abs=1e-3)
    assert found[0] == pytest.approx(found[2], abs=1e-3)


def test_it_weighs_no_eeg_beyond_what_the_output_has_reported():
    recording, decoder = later(), CodeDecoder(simulated_calibration())
    decoder.listen(CODES, FLAT)
    decoder.show(frames_of(replace(code_trials(recording)[0], duration=0.3)))
    decoder.feed(samples_between(recording, 0, 3.5))
    assert decoder.decide() is None
    assert 0.2 < decoder.evidence().seconds < 0.32


def test_the_prior_never_answers_alone_and_a_careful_answer_needs_more():
    sure = np.array([0.999, 0.001, 0.0])
    assert choice(np.array([1e3, 1e3, 1.0]), sure, False, 2.0) is None
    assert choice(np.array([1e3, 1.0, 1e9]), sure, False, 2.0) == 0
    assert choice(np.array([1e3, 1.0, 1.0]), sure, True, 2.0) is None


def test_likely_keys_get_codes_that_are_further_apart_than_most():
    overlap = overlaps(CodeDecoder(simulated_calibration()).model, gold_codes())
    prior = np.array([0.4, 0.3, 0.2, 0.0, *[0.1 / 40] * 40])
    codes = assign(overlap, prior, np.zeros((44, 44)))
    assert codes[3] is None
    assert len(set(codes)) == 44
    pairs = np.triu_indices(3, 1)
    among_likely = overlap[np.ix_(codes[:3], codes[:3])][pairs]
    assert among_likely.max() < np.percentile(overlap[np.triu_indices(65, 1)], 25)


def test_a_calibration_survives_its_file_and_a_damaged_one_is_refused(tmp_path):
    calibration = simulated_calibration()
    assert calibration.verdict.passed
    CALIBRATION_FORMAT.write(tmp_path / "profile.json", calibration)
    decoder = CodeDecoder(CALIBRATION_FORMAT.read(tmp_path / "profile.json"))
    assert scored(later(), decoder) == scored(later())
    for name, values in calibration.parameters.items():
        for spoilt in (values[:-1], -values) if name != SIGNATURES else ():
            with pytest.raises(InputError, match="calibrate again"):
                CodeDecoder(
                    replace(calibration, parameters={**calibration.parameters, name: spoilt})
                )


@pytest.mark.slow
def test_calibration_fails_without_a_response_and_names_a_dead_electrode():
    recording = simulated_run(8, strength=0.0)
    recording.eeg[2] = 0.0
    verdict = fit(recording).verdict
    assert not verdict.passed
    assert "a flat signal from E2" in verdict.text


def test_a_stored_calibration_of_one_electrode_still_decodes():
    decoder = CodeDecoder(CALIBRATION_FORMAT.read(ROOT / "tests/fixtures/v2/profile-code.json"))
    assert scored(later(strength=3.0, channels=1), decoder)[:2] == (8, 0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda run: replace(run, annotations=run.annotations[:3]), "has 3 coded trials"),
        (lambda run: replace(run, eeg=run.eeg * np.nan), "no signal"),
        (lambda run: replace(run, eeg=run.eeg * 0), "no signal"),
        (lambda run: replace(run, rate=50.0), "too few"),
    ],
)
def test_a_recording_that_cannot_be_fitted_is_refused_with_the_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        fit(change(later()))


@pytest.mark.slow
def test_a_real_person_whose_electrode_fails_is_decoded_honestly(data):
    lesson, test = runs("gold20", "s04")
    answers = code_answers(fitted("gold20", "s04"), [test])
    assert answers.accuracy >= 0.95
    assert answers.answered >= 0.95
    assert answers.mean_seconds < 1.8
    with pytest.raises(InputError, match="calibrated on"):
        code_answers(fitted("gold20", "s04"), [lesson])
