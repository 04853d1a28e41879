from dataclasses import replace

import pytest

from lumispell.activities.study import Study
from lumispell.core.scene import Scene, State
from lumispell.lab.harness import Harness
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.protocols import read_protocol
from tests.support.data import ROOT
from tests.support.patient import BRISK, Patient


def flickers_within(stage, seconds):
    return stage.run_until(lambda: stage.loop.scene.lights or stage.loop.scene.flash, seconds)


@pytest.mark.parametrize("calibrating", [False, True])
def test_nothing_flickers_until_the_warning_is_acknowledged(calibrating):
    patient = Patient()
    patient.session.warning_acknowledged = False
    if calibrating:
        patient.steward.calibrate()
    for name in ("resume", "wake", "rest"):
        assert "seizure" in patient.command(name).prompt
    assert not flickers_within(patient, 30)
    patient.command("acknowledge-warning")
    assert flickers_within(patient, 10)


def test_each_new_profile_gets_the_warning_and_its_own_text():
    patient = Patient()
    patient.write("hi")
    patient.steward.switch_to("Second")
    assert (patient.loop.turn().state, patient.session.text) == (State.WARNING, "")
    patient.steward.switch_to("DEFAULT")
    assert (patient.loop.turn().state, patient.session.text[:2]) == (State.SPELLING, "hi")


@pytest.mark.parametrize("command", ["pause", "stop"])
@pytest.mark.slow
def test_pause_and_stop_are_dark_at_once_and_keep_the_text(command):
    patient = Patient()
    patient.write("i am")
    assert flickers_within(patient, 10)
    assert not patient.command(command).lights
    assert not flickers_within(patient, 200)
    patient.command("resume")
    patient.write("i am fine")


def test_a_fault_is_dark_at_once_and_the_question_starts_again_after_a_pause():
    patient = Patient(BRISK)
    assert flickers_within(patient, 10)
    before = patient.loop.scene
    patient.carer.problem = "Check the headset."
    assert patient.loop.turn() == Scene(State.WAITING, prompt="Check the headset.")
    patient.carer.problem = ""
    assert not flickers_within(patient, 0.9)
    assert flickers_within(patient, 1)
    assert patient.loop.scene.question.options == before.question.options
    assert patient.loop.scene.listening != before.listening


def test_a_pairing_notice_does_not_stop_the_patient():
    patient = Patient()
    patient.command("notice", Scene(State.WAITING, prompt="Code 1234"))
    patient.write("yes")
    assert patient.run_until(lambda: patient.loop.scene.notice == "Code 1234", 2)


def test_it_spells_with_no_calibration_unless_the_decoder_needs_one():
    def stage_for(decoder):
        config = Config(spelling=SpellingSettings(decoder=decoder))
        stage = Harness(config, simulated_person(config, seed=2))
        stage.session.warning_acknowledged = True
        stage.person.wish = Goal("hello")
        return stage

    stage = stage_for("auto")
    assert stage.run_until(lambda: stage.session.text.startswith("hello"), 300)
    assert not stage.steward.calibrated
    assert "Calibrate" in stage_for("spatial").loop.turn().prompt


@pytest.mark.slow
def test_a_failed_or_stopped_calibration_keeps_the_old_profile():
    patient = Patient()
    kept = patient.steward.store.person.calibration
    old = kept.value
    patient.steward.calibrate()
    patient.run_until(lambda: False, 30)
    patient.command("stop")
    assert patient.command("resume").state is State.SPELLING
    patient.steward.calibrate()
    while patient.session.task:
        patient.command("gaze", None)
    assert not patient.steward.verdict.passed
    assert kept.value is old


def test_a_profile_that_does_not_suit_its_decoder_is_not_used():
    broken = replace(Patient().steward.store.person.calibration.value, parameters={})
    Patient(calibration=broken).write("no")


def test_the_speller_never_follows_a_study_even_after_a_restart():
    patient = Patient()
    patient.command("stop")
    study = Study(read_protocol(ROOT / "tests/fixtures/v1/protocol.toml"))
    patient.steward.begin_study(study)
    assert patient.loop.turn().state is State.STUDY
    assert not flickers_within(Patient(store=patient.steward.store), 30)
    assert patient.run_until(lambda: study.finished, 600)
    assert not flickers_within(patient, 30)
    patient.command("resume")
    assert flickers_within(patient, 10)
