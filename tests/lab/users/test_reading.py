import numpy as np
import pytest

from lumispell.core.question import Option, Question
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.reading import Reader
from lumispell.lab.users.simulated_user import SimulatedUser
from tests.support.commands import refusal_of, result_of


def question(*labels):
    options = tuple(Option(label, continuations=(label,) if label else ()) for label in labels)
    return Question(options, np.full(len(labels), 1 / len(labels)))


def test_only_changed_labels_are_visited_in_screen_order():
    reader = Reader(0.5)
    assert [each.target for each in reader.read(question(*"abcd")).glances] == [0, 1, 2, 3]
    path = reader.read(question("b", "b", "", "e"))
    assert [each.target for each in path.glances] == [0, 3]
    assert path.glances[0].end == path.glances[1].start
    assert path.arrival == pytest.approx(path.glances[1].end + 0.5)
    assert reader.read(question("b", "b", "", "e")).arrival == 0.5


def test_the_time_on_a_label_is_log_normal_about_its_median():
    reader = Reader(0.3, seed=4)
    times = [reader.read(question(str(number))).glances[0].end for number in range(2000)]
    assert np.median(times) == pytest.approx(0.3, rel=0.03)
    assert np.log(times).std() == pytest.approx(0.3, rel=0.05)


def test_the_gaze_reads_and_travels_before_it_settles_and_a_slip_is_counted():
    user, asked, gaze = SimulatedUser(), question(*"abc"), []
    user.reader, user.wish = Reader(0.5), Goal("b")
    for now in np.arange(0, 4, 0.05):
        user.present(Tick(now), Scene(State.SPELLING, question=asked, listening=1), [])
        gaze += [user.target] if gaze[-1:] != [user.target] else []
    assert gaze == [0, 1, 2, None, 1]
    for now in (4.0, 4.1):
        user.present(Tick(now), Scene(State.SPELLING, question=asked, chosen=2), [])
    assert (user.selections, user.wrong) == (1, 1)


@pytest.mark.slow
def test_simulate_charges_for_reading_and_reports_slips(tmp_path):
    (tmp_path / "lines.txt").write_text("please turn me over\ngood night\n")
    words = "simulate", "--text-file", tmp_path / "lines.txt", "--user"
    results = [result_of(*words, "S1", "--reading", seconds) for seconds in (0, 0.15, 0.8)]
    assert results[0]["cpm"] > results[1]["cpm"] > results[2]["cpm"]
    assert results[0]["wrong"] == 0 < result_of(*words, "S9")["wrong"]
    for bad in ("-1", "nan", "slow", "60"):
        assert "--reading" in refusal_of(*words, "S1", f"--reading={bad}")
