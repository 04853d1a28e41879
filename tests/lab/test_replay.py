import numpy as np
import pytest

from lumispell.core.scene import State
from lumispell.decoding.registry import fit
from lumispell.decoding.spatial.decoder import SpatialDecoder
from lumispell.lab.replay import Copyist, Replay
from lumispell.lab.users.registry import recorded_person
from lumispell.storage.config import Config, LightSettings, SpellingSettings
from tests.support.commands import refusal_of, result_of
from tests.support.recording_files import read
from tests.support.ssvep import Subject, with_shuffled_labels

pytestmark = pytest.mark.slow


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
    assert "was calibrated on" in refusal_of(*replay_words(profile, first, text_file))


def test_a_reader_is_slower_and_still_writes_what_they_mean(data, text_file):
    words = replay_words(*(data / f"ssvep/led3/s12-{run}.edf" for run in (1, 2)), text_file)
    at_once, reader = result_of(*words), result_of(*words, "--reading", 0.8)
    assert reader["exact"] == 1 and reader["wrong"] < 0.06
    assert 5 < reader["cpm"] < at_once["cpm"]


@pytest.mark.parametrize("reading", [0, 0.5])
def test_no_decoder_is_fed_a_sample_twice(monkeypatch, reading):
    subject, fed, feed = Subject(channels=3), {}, SpatialDecoder.feed

    def watched(decoder, samples):
        fed.setdefault(decoder, []).extend(samples.eeg[0][np.isfinite(samples.eeg[0])])
        feed(decoder, samples)

    calibration, played = fit(subject.run()), subject.run(rounds=2)
    monkeypatch.setattr(SpatialDecoder, "feed", watched)
    # A pause this short makes the reader glance at lit labels.
    spelling = SpellingSettings(reading_seconds=0.5)
    Replay(calibration, [played, played], spelling, reading=reading).spell(["not yet"])
    assert len(fed) > 1
    assert all(len(set(samples)) == len(samples) for samples in fed.values())


def test_a_question_times_out_as_at_the_bedside(monkeypatch):
    monkeypatch.setattr("lumispell.lab.replay._MOST_SECONDS_PER_CHARACTER", 25)
    subject, states = Subject(channels=3), []
    calibration = fit(subject.run())
    person = recorded_person(calibration, [subject.run(unseen=subject.frequencies)], seed=0)
    present = person.present
    person.present = lambda *shown: (present(*shown), states.append(shown[1].state))
    config = Config(lights=LightSettings(frequencies=calibration.frequencies))
    assert Copyist(calibration, config, person).spell(["x"]).exact == 0
    assert State.MENU in states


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
