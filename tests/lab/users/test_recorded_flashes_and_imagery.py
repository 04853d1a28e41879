from dataclasses import replace

import pytest

from lumispell.core.errors import InputError
from lumispell.decoding.registry import fit
from lumispell.lab.evaluation.p300 import evaluate
from lumispell.lab.users.registry import held_apart, recorded_person
from tests.support.commands import result_of
from tests.support.ways_in import Trial, lagging_score, real, recording, spliced

pytestmark = pytest.mark.usefixtures("data")
LINE = "what time is it"


@pytest.mark.parametrize("subject", ["matrix/s01", "flashes/s04"])
@pytest.mark.slow
def test_spliced_flashes_are_as_hard_to_tell_apart_as_the_recorded_ones(subject):
    calibration, played = real(subject)
    recorded, replayed = (
        evaluate(calibration, runs, None)["auc"] for runs in (played, [spliced(subject)])
    )
    assert replayed == pytest.approx(recorded, abs=0.025)


@pytest.mark.slow
def test_flash_sets_take_half_the_time_of_rows_and_columns_on_real_flashes(data, tmp_path):
    (tmp_path / "text").write_text(LINE)
    run = data / "p300/flashes/s01.edf"
    words = ["replay", "--calibration", run, "--recording", run, "--text-file", tmp_path / "text"]
    sets, lines = result_of(*words), result_of(*words, "--speller", "flash-rc")
    assert (sets["speller"], sets["exact"], lines["exact"]) == ("flash-dp", 1, 1)
    assert sets["cpm"] >= max(8, 2 * lines["cpm"])


@pytest.mark.slow
def test_real_imagery_finishes_a_sentence_and_a_seed_repeats():
    first, again = (Trial.replayed("imagery", "hex").spell([LINE]) for _ in range(2))
    assert first == again
    assert first.finished
    assert 2 < first.cpm < 10


@pytest.mark.parametrize(("subject", "speller"), [("flashes/s04", "flash-dp"), ("imagery", "hex")])
@pytest.mark.slow
def test_real_eeg_that_attends_to_nothing_comes_to_rest_and_says_nothing(subject, speller):
    trial = Trial.replayed(subject, speller)
    assert trial.idle(500) > 0.4
    assert trial.confirmed == []


def test_the_language_model_layout_beats_a_fixed_one_for_a_user_who_lags():
    ranked, fixed = (lagging_score([LINE], "switch", fixed) for fixed in (False, True))
    assert ranked.cpm > 1.25 * fixed.cpm > 0


def test_what_was_fitted_or_does_not_match_is_never_played():
    flashes, imagery = recording("p300/flashes/s01"), recording("imagery/s01-1")
    for run in (flashes, imagery):
        with pytest.raises(InputError, match="another run"):
            recorded_person(fit(run), [run], 0)
    with pytest.raises(InputError, match="another run"):
        held_apart(imagery)
    with pytest.raises(InputError, match="one pace"):
        recorded_person(real("matrix/s01")[0], [flashes], 0)
    calibration, (run, _) = real("imagery")
    notes = tuple(note for note in run.annotations if "feet" not in note.text)
    with pytest.raises(InputError, match="imagery feet"):
        recorded_person(calibration, [replace(run, annotations=notes)], 0)
