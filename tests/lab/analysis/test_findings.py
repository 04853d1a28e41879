import math

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.core.signals import Annotation
from lumispell.lab.analysis.findings import AnalysisOptions
from lumispell.lab.analysis.selection_scores import best_pair, online_scores
from lumispell.storage.protocols import read_protocol
from lumispell.storage.recordings.bids import beside
from tests.support.recording_files import noise, write_edf
from tests.support.study_rig import MONTAGE, Volunteer, findings_in, record_study, welch_error

pytestmark = pytest.mark.slow


def overall(findings):
    return {r.frequency: r for r in findings.responses if r.overall and r.harmonic == 1}


def night(folder, planted):
    """The headset's clock is 0.5% fast, which would halve the response if it went unnoticed."""
    volunteer = Volunteer(3, planted, rate=251.25)
    return record_study(folder, read_protocol("sleep"), volunteer, MONTAGE[:3], period=2)


def test_the_sleep_protocol_gives_back_a_planted_response(tmp_path):
    path = night(tmp_path, planted=2.0)
    stages = [Annotation(0, 2500, "W"), Annotation(2500, 3600, "N2"), Annotation(6100, 9000, "N3")]
    findings = findings_in(path, AnalysisOptions(stages))
    response = overall(findings)[7.03]
    assert response.found
    assert response.amplitude == pytest.approx(2.0, rel=0.05)
    assert (findings.plan.seconds, response.on_epochs, findings.overview.mains) == (30, 82, 50)
    groups = {r.stage or r.block: r.on_epochs for r in findings.responses if not r.overall}
    assert groups == {"W": 2, "N2": 40, "N3": 40, "baseline light": 2, "stimulation": 80}
    beside(path, "eeg.json").unlink()
    assert "clock is not corrected" in findings_in(path).warnings[0]


def test_the_sleep_protocol_finds_no_effect_where_none_is_planted(tmp_path):
    response = overall(findings_in(night(tmp_path, planted=0.0)))[7.03]
    assert response.low < 0 < response.high


def test_led3_is_above_rest_at_all_three_frequencies(data):
    runs = [overall(findings_in(path)) for path in sorted(data.glob("ssvep/led3/s*-1.edf"))]
    for frequency in (13, 17, 21):
        ratios = [[math.log(run[frequency].on / run[frequency].off)] for run in runs]
        assert np.mean(ratios) > 2 * np.std(ratios, ddof=1) / math.sqrt(len(runs))
    assert any(all(response.found for response in run.values()) for run in runs)


def test_led3s_spectra_agree_with_welch(data):
    assert welch_error(data / "ssvep/led3/s05-1.edf") < 0.01


def test_target_selection_is_fitted_answered_and_scored(tmp_path):
    protocol = read_protocol("target-selection")
    protocol = type(protocol)(protocol.name, protocol.blocks[:3], seed=1)
    findings = findings_in(record_study(tmp_path, protocol, Volunteer()))
    whole = findings.online[0]
    assert [score.name for score in findings.online] == ["all", "round 1", "round 2"]
    assert (whole.trials, whole.targets) == (30, 3)
    assert whole.accuracy > 0.9
    assert [response.on_epochs for response in overall(findings).values()] == [5, 5, 5]
    assert min(response.off_epochs for response in overall(findings).values()) == 10
    assert 0.5 < whole.seconds < 4.5
    assert 10 < whole.nykopp <= 60 * math.log2(3) / whole.seconds + 1e-9


def test_binary_choice_scores_every_pair(tmp_path):
    path = record_study(tmp_path, read_protocol("binary-choice"), Volunteer(), period=0.5)
    scores = findings_in(path).offline
    longest = [score for score in scores if score.seconds == 5]
    assert [score.trials for score in longest] == [12] * 6
    assert min(score.accuracy for score in longest) > 0.8
    assert best_pair(scores).itr >= max(score.itr for score in longest)


@pytest.mark.parametrize("cues", [[8] * 20, [8, 10, 8, 10]])
def test_one_class_or_a_few_trials_bear_no_rate(cues):
    notes = [Annotation(0, 2, f"trial a; cued {cue}; among 8 10; chose {cue}") for cue in cues]
    (score,) = online_scores(notes)
    assert math.isnan(score.itr)
    assert best_pair([score]) is None


def test_unanswered_trials_are_erasures():
    answers = [(8, 8), (8, "none"), (10, 10), (10, "none")] * 3
    notes = [Annotation(0, 2, f"trial a; cued {c}; among 8 10; chose {a}") for c, a in answers]
    (score,) = online_scores(notes)
    assert (score.answered, score.accuracy, score.seconds) == (0.5, 1, 2)
    assert (score.itr, score.nykopp) == pytest.approx((15, 15))
    assert math.isnan(online_scores(notes[:8])[0].nykopp)  # Four right out of four may be luck.


@pytest.fixture
def marked_on_only(tmp_path):
    eeg, times = noise(4, 20_000) / 10, np.arange(20_000) / 100
    eeg[:3] += [[1], [2], [4]] * np.sin(2 * np.pi * 9 * times) * (times % 20 < 10)
    eeg[3] = 0
    events = [(onset, 10, "SSVEP_9") for onset in range(0, 200, 20)] + [(3, 2, "BAD_ACQ_SKIP")]
    return write_edf(tmp_path / "a.edf", eeg, 100, ["Cz", "O1", "M2", "Oz"], events)


def test_gaps_and_dead_electrodes_are_left_out_and_unmarked_time_is_off(marked_on_only):
    findings = findings_in(marked_on_only, AnalysisOptions(epoch_seconds=5))
    response = overall(findings)[9]
    assert (findings.electrodes, findings.plan.off) == (["O1"], "unmarked")
    assert (response.on_epochs, response.amplitude) == (19, pytest.approx(2, rel=0.05))
    assert np.nanargmax(findings.mean_snr) == 2
    assert [warning.split()[0] for warning in findings.warnings] == ["railed", "1"]


def test_electrodes_can_be_chosen(marked_on_only):
    findings = findings_in(marked_on_only, AnalysisOptions(electrodes=("m2",), epoch_seconds=5))
    assert overall(findings)[9].amplitude == pytest.approx(4, rel=0.05)
    with pytest.raises(InputError, match="no electrode 'M1'"):
        findings_in(marked_on_only, AnalysisOptions(electrodes=("M1",)))


def test_flashes_get_mean_waveforms(data):
    other, target = findings_in(data / "p300/matrix/s01-1.edf").evoked
    assert (other.label, other.events, target.label, target.events) == (
        "nontarget",
        600,
        "target",
        120,
    )
    assert np.ptp(target.microvolts) > 1.5 * np.ptp(other.microvolts)
