import pytest

from lumispell.decoding.registry import fit
from lumispell.lab.replay import Replay
from lumispell.storage.config import SpellingSettings
from tests.support.commands import refusal_of, result_of
from tests.support.recording_files import read
from tests.support.ssvep import with_shuffled_labels


@pytest.fixture
def text_file(data, tmp_path):
    lines = (data / "text/en/aac-dev.txt").read_text().splitlines()[:3]
    path = tmp_path / "lines.txt"
    path.write_text("\n".join(lines), "utf-16")
    return path


def replay_words(first, second, text_file):
    return "replay", "--calibration", first, "--recording", second, "--text-file", text_file


@pytest.mark.parametrize("subject", ["led3/s03", "led3/s09", "led4/s01"])
def test_real_trials_spell_every_line(data, text_file, subject):
    runs = [data / f"ssvep/{subject}-{run}.edf" for run in (1, 2)]
    result = result_of(*replay_words(*runs, text_file))
    assert result["exact"] == 1
    assert result["cpm"] > 5
    assert result["cpm"] == pytest.approx(60 * result["characters"] / result["seconds"])
    assert result["seconds"] > 1.25 * result["queries_per_char"] * result["characters"]


def test_with_the_played_labels_shuffled_nothing_is_spelt(data):
    lesson, played = (read(data / f"ssvep/led3/s03-{run}.edf") for run in (1, 2))
    calibration, line = fit(lesson), "good night"
    true, shuffled = (
        Replay(calibration, [recording], SpellingSettings()).spell([line])
        for recording in (played, with_shuffled_labels(played))
    )
    assert (true.exact, shuffled.exact, shuffled.cpm) == (1, 0, 0)


def test_a_saved_profile_replays_as_its_recording_does_and_the_seed_decides(
    data, text_file, tmp_path
):
    first, second = (data / f"ssvep/led3/s03-{run}.edf" for run in (1, 2))
    profile = tmp_path / "profile.json"
    assert result_of("calibrate", "--recording", first, "--output", profile)["passed"]
    saved = result_of(*replay_words(profile, second, text_file))
    assert saved == result_of(*replay_words(first, second, text_file))
    assert saved != result_of(*replay_words(profile, second, text_file), "--seed", 1)


@pytest.mark.parametrize(
    ("played", "more", "cause"),
    [
        ("ssvep/led4/s01-2.edf", [], "electrodes"),
        ("imagery", [], "one kind"),
        ("ssvep/led3/s03-2.edf", ["--speller", "menu"], "five targets"),
        ("ssvep/led3/s03-2.edf", ["--decoder", "lda"], "not a decoder"),
        ("ssvep/led3/absent.edf", [], "absent.edf"),
    ],
)
def test_runs_that_do_not_go_together_are_refused(data, text_file, played, more, cause):
    played = min((data / played).iterdir()) if played == "imagery" else data / played
    words = replay_words(data / "ssvep/led3/s03-1.edf", played, text_file)
    assert cause in refusal_of(*words, *more)
