import numpy as np
import pytest

from lumispell.core.question import Option, Question
from lumispell.lab.users.reading import Reader
from lumispell.spelling.pace import Pace
from lumispell.spelling.reading_model import Timing, new_labels

ANSWER_SECONDS = 1.0
CAUGHT_SECONDS = 0.6


def question(labels):
    return Question(tuple(map(Option, labels)), np.full(len(labels), 1 / len(labels)))


def converse(pace, label_seconds, questions, slowness=lambda chance: 0.0):
    """The number of wrong answers by a reader whose glances are soon decoded."""
    reader, chance, wrong = Reader(label_seconds), np.random.default_rng(0), 0
    for _ in range(questions):
        asked = question([str(chance.random()) for _ in range(5)])
        path, wanted, lit = reader.read(asked), int(chance.integers(5)), pace.pause(5)
        while True:
            caught = [
                (each.target, max(lit, each.start))
                for each in path.glances
                if each.end - max(lit, each.start) > CAUGHT_SECONDS
            ]
            choice, since = [*caught, (wanted, max(lit, path.arrival))][0]
            seconds = since - lit + ANSWER_SECONDS + slowness(chance)
            if pace.accepts(Timing(asked, (0, 1, 2, 3, 4), lit, seconds, choice)):
                break
            lit += seconds
        wrong += choice != wanted
    return wrong


def test_a_label_is_new_if_it_is_in_use_and_was_not_in_that_place():
    assert new_labels(question(["a", "", "c"]), None) == (0, 2)
    assert new_labels(question(["a", "c", "", "d"]), question(["a", "b", "c"])) == (1, 3)


def test_it_starts_slow_and_allows_for_each_new_label():
    pauses = [Pace().pause(labels) for labels in range(6)]
    assert pauses == sorted(set(pauses)) and pauses[5] >= 5
    assert Pace().pause(40) == Pace().pause(8)


@pytest.mark.parametrize("seconds", [0.15, 0.5, 1.5])
def test_it_finds_the_readers_pace_without_taking_glances_for_answers(seconds):
    pace = Pace([ANSWER_SECONDS])
    assert converse(pace, seconds, 80) <= 3
    assert 5 * seconds < pace.pause(5) < 5 * seconds * 1.4 + 0.9


def test_it_slows_down_when_the_reader_tires():
    pace = Pace([ANSWER_SECONDS])
    converse(pace, 0.2, 60)
    assert converse(pace, 1.0, 20) <= 10
    assert converse(pace, 1.0, 20) <= 1
    assert pace.pause(5) > 4.5


def test_slow_and_erratic_answers_do_not_pass_for_slow_reading():
    pace = Pace([ANSWER_SECONDS])
    converse(pace, 0.3, 150, lambda chance: chance.exponential(2) * (chance.random() < 0.6))
    assert pace.pause(5) < 4


def test_slower_holds_until_faster_is_asked_for():
    pace = Pace([ANSWER_SECONDS])
    converse(pace, 0.15, 40)
    before = pace.pause(5)
    pace.slower()
    asked_for = pace.pause(5)
    converse(pace, 0.15, 40)
    assert pace.pause(5) == asked_for > 1.2 * before
    pace.faster()
    assert pace.pause(5) < asked_for


def test_a_fixed_pause_rules():
    pace = Pace(fixed=2.0)
    converse(pace, 1.0, 5)
    pace.slower()
    assert {pace.pause(labels) + pace.feedback_seconds for labels in (0, 5)} == {2.0}
    assert (pace.label_seconds, pace.is_known) == (0, False)


def test_no_timing_can_spoil_the_belief():
    pace, chance, asked = Pace(), np.random.default_rng(1), question("abc")
    for _ in range(200):
        pause, seconds = chance.choice([0, 1e-9, 0.5, 3, 1e6], 2)
        new = tuple(np.flatnonzero(chance.random(3) < 0.5).tolist())
        pace.accepts(Timing(asked, new, pause, seconds, int(chance.integers(3))), cue=0)
        assert 0.5 < pace.pause(3) <= 15.6
