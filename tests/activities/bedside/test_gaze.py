"""A gaze that stays on one light writes, erases and says nothing."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumispell.activities.bedside.gaze import GazeMonitor
from lumispell.activities.trial_runner import TrialResult
from lumispell.core.question import Option, Question, target_for
from lumispell.core.scene import State
from lumispell.lab.users.goal import Goal
from lumispell.spelling.user_model import plain_answer
from lumispell.storage.config import SpellingSettings
from tests.support.patient import BRISK, Patient, config_for

DRAFT = "i would like a cup of "


def even(count):
    return Question(tuple(Option(str(at)) for at in range(count)), np.full(count, 1 / count))


@given(st.integers(2, 8), st.lists(st.integers(0, 7), min_size=1, max_size=40))
def test_only_an_unbroken_run_is_a_stare(count, choices):
    monitor, run, last = GazeMonitor(), 0, None
    for choice in (choice % count for choice in choices):
        run, last = run + 1 if choice == last else 1, choice
        assert monitor.observe(even(count), choice) is (run == 1)
        assert monitor.staring is (run >= 3 and count**-run <= 5e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("targets", "speller", "light"),
    [
        *((5, "adaptive", light) for light in range(5)),
        *((2, "adaptive", light) for light in range(2)),
        (3, "adaptive", 1),
        (5, "classic", 4),
        (5, "grid", 2),
    ],
)
def test_a_stare_leaves_the_text_as_it_was_and_the_carer_is_told(targets, speller, light):
    patient = Patient(config_for(targets, spelling=replace(BRISK.spelling, speller=speller)))
    patient.draft(DRAFT)
    patient.look_at(light)
    patient.wait(120)
    assert (patient.session.text, patient.confirmed) == (DRAFT, [])
    assert patient.steward.status()["gaze_resting"]
    patient.look_at(None)
    patient.write(DRAFT + "t")
    assert not patient.steward.status()["gaze_resting"]


def test_the_text_is_back_within_twenty_seconds_and_help_is_on_offer():
    patient = Patient(BRISK)
    patient.draft(DRAFT)
    patient.look_at(0)
    patient.wait(20)
    assert patient.session.text == DRAFT
    assert patient.run_until(lambda: patient.shows("call"), 20)


@pytest.mark.slow
def test_someone_who_means_a_long_run_can_keep_it():
    patient = Patient(BRISK)
    patient.draft("i am very cold")
    patient.write("i am hot")


@pytest.mark.parametrize("light", [0, 4])
@pytest.mark.slow
def test_a_gaze_that_stays_on_an_answer_never_gives_it(light):
    patient = Patient(BRISK)
    patient.pursue(Goal(actions=("yes-no",), hurried=True), lambda: patient.shows("menu"))
    patient.look_at(light)
    patient.wait(60)
    assert (patient.confirmed, patient.carer.heard) == ([], [])


def test_an_answer_is_given_once_if_the_gaze_stays_where_it_was_confirmed():
    patient = Patient(BRISK)
    patient.pursue(Goal(actions=("yes-no",), hurried=True), lambda: patient.shows("menu"))
    patient.pursue_until_confirmed(Goal(actions=("yes",)))
    patient.look_at(patient.loop.scene.chosen)
    patient.wait(60)
    assert [say.text for say in patient.carer.heard] == ["Yes"]


@pytest.mark.parametrize(("slowness", "withdrawn"), [(1, False), (5, True)])
def test_text_from_a_slow_answer_is_withdrawn_when_silence_follows(slowness, withdrawn):
    patient = Patient(BRISK)
    composer = patient.session.bedside.composer
    patient.draft("thank yo")
    choice = target_for(composer.question(), "thank yo", "thank you ")
    usual = patient.steward.store.person.calibration.value.seconds.diagonal().mean()
    composer.observe(TrialResult(choice, plain_answer(choice, 5, slowness * usual), 0.0))
    written = composer.text
    assert written != "thank yo"
    assert patient.run_until(lambda: patient.state is State.MENU, 30)
    assert composer.text == ("thank yo" if withdrawn else written)
    assert composer.undone == (written if withdrawn else None)


@pytest.mark.slow
@pytest.mark.parametrize(("speller", "decoder"), [("menu", "cca"), ("classic", "psda")])
def test_a_decoder_that_is_never_silent_can_still_finish_a_message(speller, decoder):
    config = replace(BRISK, spelling=SpellingSettings(speller, decoder, reading_seconds=1.0))
    patient = Patient(config)
    patient.steward.calibrate()
    patient.run_until(lambda: patient.session.bedside and not patient.session.task, 900)
    patient.draft("hi")
    said = patient.pursue_until_confirmed(Goal(actions=("say",), confirm="hi", hurried=True))
    assert said.text == "hi"


def test_taking_the_hexagon_ahead_is_ordinary_writing_until_it_goes_on_and_on():
    gaze, staring = GazeMonitor(), []
    for number in range(25):
        heading = number % 6
        question = Question(tuple(map(Option, "abcdef")), np.full(6, 1 / 6), heading=heading)
        gaze.observe(question, heading)
        staring.append(gaze.staring)
    assert not any(staring[:20]) and staring[-1]
