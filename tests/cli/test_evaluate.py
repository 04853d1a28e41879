import json

import numpy as np
import pytest

from lumispell.cli.main import main
from tests.support.commands import result_of
from tests.support.recording_files import noise, write_edf
from tests.support.ssvep import Subject

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Two simulated runs, and the second again with its channels reversed, or renamed."""
    folder, person = tmp_path_factory.mktemp("runs"), Subject(channels=3)
    first, second = person.run(), person.run()
    for name, run, rows, labels in (
        ("first", first, [0, 1, 2], first.channels),
        ("second", second, [0, 1, 2], first.channels),
        ("reversed", second, [2, 1, 0], ("o2", "OZ", "o1")),
        ("renamed", second, [0, 1, 2], ("C3", "Oz", "O2")),
    ):
        events = [(note.onset, note.duration, note.text) for note in run.annotations]
        write_edf(folder / f"{name}.edf", run.eeg[rows] - run.eeg[rows, :1], 250, labels, events)
    return folder


@pytest.fixture
def evaluate(capsys):
    def run(calibration, recording, *more):
        words = ["evaluate", "--calibration", calibration, "--recording", recording, *more]
        return main(list(map(str, words))), *capsys.readouterr()

    return run


def test_a_real_run_is_scored_and_plotted(data, tmp_path):
    first, second = (data / f"ssvep/led3/s03-{run}.edf" for run in (1, 2))
    plot = tmp_path / "new" / "plot.PNG"
    result = result_of("evaluate", "--calibration", first, "--recording", second, "--plot", plot)
    counts = np.array(result["confusion"])
    assert counts.sum(axis=1).tolist() == [8, 8, 8, 8]
    assert result["accuracy"] == counts[:3, :3].trace() / counts[:3, :3].sum() > 0.85
    assert result["answered"] == counts[:3, :3].sum() / 24
    assert result["rest_false"] == counts[3, :3].sum() / 8
    assert result["windows"][0]["accuracy"] < result["windows"][-1]["accuracy"]
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_a_forced_choice_answers_every_trial_and_has_no_rest(evaluate, folder):
    _, out, _ = evaluate(folder / "first.edf", folder / "second.edf", "--window", 1.3, "--json")
    result = json.loads(out)
    assert (result["answered"], result["rest_false"]) == (1, None)
    assert result["seconds"] == pytest.approx(1.3)


def test_channels_are_matched_by_name(evaluate, folder):
    status, out, _ = plain = evaluate(folder / "first.edf", folder / "second.edf")
    assert status == 0
    assert "looked at" in out
    assert evaluate(folder / "first.edf", folder / "reversed.edf") == plain


def test_someone_who_fails_screening_is_scored_with_a_warning(evaluate, data):
    status, out, err = evaluate(*sorted(data.glob("ssvep/cyton-weak/*.bdf")), "--json")
    assert (status, json.loads(out)["passed"]) == (0, False)
    assert "Calibration failed" in err


@pytest.mark.parametrize(("kind", "key"), [("p300/matrix", "auc"), ("imagery", "accuracy")])
def test_the_labels_choose_the_paradigm(evaluate, data, kind, key):
    _, out, _ = evaluate(data / kind / "s01-1.edf", data / kind / "s01-2.edf", "--json")
    assert json.loads(out)[key] > 0.6


@pytest.mark.parametrize(
    ("recording", "more", "cause"),
    [
        ("first.edf", [], "was calibrated on"),
        ("renamed.edf", [], "uses O1"),
        ("absent.edf", [], "absent.edf"),
        ("second.edf", ["--window", 9], "shorten --window"),
        ("second.edf", ["--window", "nan"], "--window"),
        ("second.edf", ["--decoder", "csp"], "not a decoder for ssvep"),
        ("second.edf", ["--plot", "plot.doc"], ".png"),
    ],
)
def test_bad_input_gets_one_line(evaluate, folder, recording, more, cause):
    status, out, err = evaluate(folder / "first.edf", folder / recording, *more)
    assert (status, out, len(err.splitlines())) == (2, "", 1)
    assert cause in err


def test_a_saved_calibration_is_not_scored_on_its_own_run(evaluate, folder, tmp_path):
    saved = tmp_path / "saved.json"
    result_of("calibrate", "--recording", folder / "first.edf", "--output", saved)
    status, _, err = evaluate(saved, folder / "first.edf")
    assert status == 2 and "was calibrated on" in err
    status, out, _ = evaluate(saved, folder / "second.edf")
    assert status == 0 and "of 12 trials" in out
    older = json.loads(saved.read_text())
    del older["parameters"]["seen_trials"]
    saved.write_text(json.dumps(older))
    status, _, err = evaluate(saved, folder / "second.edf")
    assert status == 0 and "too old to recognise" in err


def test_fbcca_needs_no_calibration_run(evaluate, folder, capsys):
    alone = ["evaluate", "--recording", str(folder / "second.edf"), "--json"]
    assert main([*alone, "--decoder", "fbcca", "--window", "2"]) == 0
    found = json.loads(capsys.readouterr().out)
    runs = folder / "first.edf", folder / "second.edf"
    fitted = json.loads(evaluate(*runs, "--decoder", "fbcca", "--window", 2, "--json")[1])
    assert found["confusion"] == fitted["confusion"]
    assert main(alone) == 2
    assert "--decoder fbcca" in capsys.readouterr().err


def test_a_calibration_is_known_by_its_content(evaluate, folder, tmp_path):
    saved = tmp_path / "me.profile"
    assert (
        main(["calibrate", "--recording", str(folder / "first.edf"), "--output", str(saved)]) == 0
    )
    assert evaluate(saved, folder / "second.edf")[0] == 0


def test_two_trials_bear_no_bit_rate(tmp_path, capsys):
    events = [(0, 4, "ssvep 10"), (4, 4, "ssvep 12")]
    path = write_edf(tmp_path / "a.edf", noise(2, 2000), 250, events=events)
    assert main(["evaluate", "--recording", str(path), "--decoder", "fbcca", "--window", "2"]) == 0
    printed, warned = capsys.readouterr()
    assert "bits" not in printed
    assert "2 trials are too few" in warned
