"""What every SSVEP decoder promises, on a simulated head."""

import subprocess
import sys
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.core.signals import Samples
from lumispell.decoding.registry import fit, open_decoder, uncalibrated
from lumispell.decoding.seen_trials import SIGNATURES
from tests.support.ssvep import FREQUENCIES, Subject

every_decoder = pytest.mark.parametrize("name", ["spatial", "fbcca", "cca", "psda"])
bedside_decoders = pytest.mark.parametrize("name", ["spatial", "fbcca"])


@cache
def calibration_for(name):
    return fit(Subject().run(rounds=8), name)


def answers(person, decoder, change=lambda eeg: eeg, seconds=6):
    return [
        person.ask(decoder, change(person.looking(hertz, seconds))).answer for hertz in FREQUENCIES
    ]


@every_decoder
@pytest.mark.slow
def test_each_target_is_recognised_and_leads_the_evidence(name):
    assert calibration_for(name).verdict.passed
    person, decoder = Subject(), open_decoder(calibration_for(name))
    for target, hertz in enumerate(FREQUENCIES):
        evidence = person.ask(decoder, person.looking(hertz, 6))
        assert evidence.answer == evidence.targets.argmax() == target
        assert evidence.targets[target] > evidence.none
        assert 0 < evidence.seconds < 6


@every_decoder
def test_evidence_does_not_depend_on_the_pieces_the_scale_or_the_offset(name):
    eeg = Subject().looking(9, 4)
    whole, *others = (
        Subject().ask(open_decoder(calibration_for(name)), signal, pieces=pieces)
        for signal, pieces in ((eeg, 1), (eeg, 333), (eeg * 1e-6, 1), (eeg * 1e3 + 1e5, 1))
    )
    for other in others:
        assert (other.answer, other.seconds) == (whole.answer, pytest.approx(whole.seconds))
        assert np.allclose(other.targets, whole.targets, atol=1e-4)


@every_decoder
@pytest.mark.parametrize("value", [np.nan, np.inf, 0.0, 187_500.0, 1e300])
@pytest.mark.slow
def test_a_dead_signal_gives_no_evidence_and_the_next_question_works(name, value):
    person, decoder = Subject(), open_decoder(calibration_for(name))
    evidence = person.ask(decoder, np.full((8, 2500), value), prior=[0.98, 0.01, 0.01])
    assert evidence.answer is None
    assert np.allclose(evidence.targets, evidence.none)
    assert person.ask(decoder, person.looking(13, 6)).answer == 2


@every_decoder
def test_a_dark_target_is_never_the_answer(name):
    person, decoder = Subject(), open_decoder(calibration_for(name))
    assert person.ask(decoder, person.looking(9, 6), prior=[0.5, 0, 0.5]).answer != 1


@every_decoder
def test_a_forced_window_answers_at_its_end_and_not_before(name):
    person, decoder = Subject(), open_decoder(calibration_for(name), window=2)
    assert person.ask(decoder, person.looking(13, 1.7)).answer is None
    evidence = person.ask(decoder, person.looking(13, 3))
    assert (evidence.answer, evidence.seconds) == (2, pytest.approx(2, abs=0.05))


@bedside_decoders
@pytest.mark.slow
def test_careful_answers_take_longer_and_none_comes_from_looking_away(name):
    person, decoder = Subject(), open_decoder(calibration_for(name))
    eeg = person.looking(9, 10)
    quick, slow = (person.ask(decoder, eeg, careful=careful) for careful in (False, True))
    assert quick.answer == slow.answer == 1
    assert quick.seconds < slow.seconds
    for prior in ([0, 1, 0], [0.5, 0.5, 0]) * 2:
        assert person.ask(decoder, person.looking(None, 29), prior, careful=True).answer is None


@bedside_decoders
def test_electrodes_that_fail_drop_out(name):
    def broken(eeg):
        eeg[0], eeg[3] = 187_500, np.nan
        eeg[5] += np.random.default_rng(0).normal(0, 2000, eeg.shape[1])
        return eeg

    assert answers(Subject(), open_decoder(calibration_for(name)), broken, 10) == [0, 1, 2]


@bedside_decoders
def test_a_few_lost_samples_are_bridged(name):
    def lossy(eeg):
        eeg[:, np.random.default_rng(0).random(eeg.shape[1]) < 0.05] = np.nan
        return eeg

    assert answers(Subject(), open_decoder(calibration_for(name)), lossy) == [0, 1, 2]


@bedside_decoders
def test_pops_bursts_gaps_and_mains_draw_no_answer(name):
    person, decoder = Subject(), open_decoder(calibration_for(name))
    eeg, random = person.looking(None, 12), np.random.default_rng(1)
    eeg += 500 * np.sin(2 * np.pi * 60 * np.arange(3000) / 250)
    eeg[:, 400:] += random.normal(0, 3000, (8, 1))
    eeg[:, 900:1000] += random.normal(0, 500, (8, 100))
    eeg[:, 1500:1700] = np.nan
    eeg[2, 2200] = 1e6
    assert person.ask(decoder, eeg).answer is None


@bedside_decoders
def test_a_response_after_a_long_wait_a_gap_and_a_splice_is_heard(name):
    person, decoder = Subject(), open_decoder(calibration_for(name))
    eeg = np.hstack(
        [person.looking(None, 10), np.full((8, 100), np.nan), person.looking(7, 6) + 900]
    )
    assert person.ask(decoder, eeg).answer == 0


@bedside_decoders
@pytest.mark.parametrize("error", [-0.01, 0.01])
def test_a_clock_that_is_one_per_cent_off(name, error):
    person, decoder = Subject(), open_decoder(calibration_for(name))
    eegs = [person.looking(hertz * (1 + error), 8) for hertz in FREQUENCIES]
    assert [person.ask(decoder, eeg).answer for eeg in eegs] == [0, 1, 2]


@bedside_decoders
@pytest.mark.parametrize(("channels", "rate"), [(1, 250), (4, 200), (16, 125), (2, 1000)])
@pytest.mark.slow
def test_other_boards(name, channels, rate):
    person = Subject(channels=channels, rate=rate)
    calibration = (
        fit(person.run()) if name == "spatial" else uncalibrated(FREQUENCIES, person.channels)
    )
    assert answers(person, open_decoder(calibration), seconds=15) == [0, 1, 2]


def test_samples_from_before_the_question_do_not_count():
    person, decoder = Subject(), open_decoder(calibration_for("spatial"))
    decoder.listen(4.0, np.full(3, 1 / 3))
    decoder.feed(Samples(np.hstack([person.looking(7, 4), person.looking(13, 4)]), 0, 0.0, 250))
    assert decoder.evidence().answer == 2


@pytest.mark.parametrize("name", ["spatial", "cca", "psda"])
def test_a_profile_with_a_value_missing_or_misshapen_is_refused(name):
    calibration = calibration_for(name)
    for key in calibration.parameters.keys() - {SIGNATURES}:
        without = {other: value for other, value in calibration.parameters.items() if other != key}
        for parameters in (without, {**without, key: np.zeros((2, 5))}):
            with pytest.raises(InputError, match="calibrate again"):
                open_decoder(replace(calibration, parameters=parameters))


def test_running_needs_no_scipy():
    modules = "spatial.decoder", "windowed.fbcca", "windowed.threshold", "catalogue", "quality"
    imports = "".join(f"import lumispell.decoding.{module}\n" for module in modules)
    script = imports + "import sys; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
