"""Whenever the person cannot call, somebody is told."""

from dataclasses import astuple, replace

import numpy as np
import pytest

from lumispell.activities.alarm import FAULT_SECONDS, HOLD_SECONDS
from lumispell.core.scene import Scene, State
from lumispell.storage.people import Store
from lumispell.storage.transcript import TranscriptEntry
from tests.support.brief_faults import BriefFaults
from tests.support.data import ROOT
from tests.support.patient import BRISK, Patient

pytestmark = pytest.mark.slow

RAIL = 187_500.0


@pytest.fixture
def patient():
    return Patient(BRISK)


def seconds_to_alarm(patient, limit):
    start = patient.loop.clock.now()
    sounded = patient.run_until(lambda: patient.loop.scene.cannot_call, limit)
    return patient.loop.clock.now() - start if sounded else None


def spoil(patient, change):
    """Pass the person's EEG through `change`, until the result is called."""
    poll = patient.person.poll
    patient.person.poll = lambda now: [replace(got, eeg=change(got.eeg)) for got in poll(now)]
    return lambda: setattr(patient.person, "poll", poll)


def test_a_dead_headset_is_spoken_of_until_it_is_mended(patient):
    patient.carer.problem = "Check the headset."
    assert seconds_to_alarm(patient, 60) == pytest.approx(FAULT_SECONDS, abs=0.5)
    patient.wait(65)
    said = "The speller cannot be used to call for help. Check the headset."
    assert [(say.text, say.own) for say in patient.carer.heard] == [(said, False)] * 3
    assert not patient.loop.scene.calling
    patient.carer.problem = ""
    assert patient.run_until(lambda: not patient.loop.scene.cannot_call, 11)


@pytest.mark.parametrize(
    "change",
    [
        lambda eeg: np.full_like(eeg, RAIL),
        np.zeros_like,
        lambda eeg: np.random.default_rng(eeg.view(np.uint64)[0]).normal(0, 2e4, eeg.shape),
    ],
    ids=["railed", "flat", "floating"],
)
@pytest.mark.parametrize("state", ["wake", "rest"])
def test_a_cap_that_comes_off_darkens_the_lights_and_raises_the_alarm(patient, change, state):
    patient.command(state)
    patient.wait(3)
    mend = spoil(patient, change)
    assert patient.run_until(lambda: "electrode" in patient.loop.scene.prompt, 4)
    assert patient.state is State.WAITING
    assert seconds_to_alarm(patient, FAULT_SECONDS + 1)
    assert patient.steward.status()["alarm"] == "electrodes"
    mend()
    assert patient.run_until(lambda: patient.loop.scene.lights, 10)


def test_one_electrode_that_works_is_no_alarm(patient):
    spoil(patient, lambda eeg: np.where(np.arange(len(eeg))[:, None] == 1, eeg, RAIL))
    assert seconds_to_alarm(patient, 40) is None


@pytest.mark.parametrize("command", ["acknowledge-alarm", "acknowledge-call"])
def test_an_acknowledged_alarm_is_quiet_until_the_next_fault(patient, command):
    patient.carer.problem = "Check the headset."
    patient.command(command)
    assert seconds_to_alarm(patient, 31)
    patient.command(command)
    assert seconds_to_alarm(patient, 100) is None
    patient.carer.problem = ""
    patient.wait(11)
    patient.carer.problem = "Check the headset."
    assert seconds_to_alarm(patient, 31)


@pytest.mark.parametrize(("every", "sounds"), [(15, False), (3, True)])
def test_brief_faults_raise_it_only_if_they_leave_no_time_to_call(patient, every, sounds):
    patient.loop.devices.append(BriefFaults(every))
    assert bool(seconds_to_alarm(patient, 50)) is sounds


@pytest.mark.parametrize("command", ["pause", "stop"])
def test_a_pause_that_is_forgotten_raises_it(patient, command):
    patient.command(command)
    assert seconds_to_alarm(patient, 400) == pytest.approx(HOLD_SECONDS, abs=0.5)
    assert not patient.command("resume").cannot_call


def test_off_on_purpose_lasts_through_a_restart_and_ends_once_the_headset_is_in_use(patient):
    patient.command("headset-off")
    patient = Patient(BRISK, store=patient.steward.store)
    patient.carer.problem = "Check the headset."
    assert seconds_to_alarm(patient, 100) is None
    patient.carer.problem = ""
    patient.wait(125)
    patient.carer.problem = "Check the headset."
    assert seconds_to_alarm(patient, 31)


def test_the_person_is_told_that_help_is_coming(patient):
    patient.session.calling = True
    assert "coming" in patient.command("acknowledge-call").notice
    assert "coming" in patient.carer.heard[-1].text


def test_a_pairing_notice_waits_for_a_calibration(patient):
    patient.steward.calibrate()
    patient.command("notice", Scene(State.WAITING, prompt="Code 1234"))
    for _ in range(80):
        scene = patient.loop.turn()
        assert scene.state is State.CALIBRATING
        assert "Code" not in scene.prompt + scene.notice


@pytest.mark.parametrize("language", ["de", "es"])
@pytest.mark.parametrize("cause", ["warning", "pause", "stop", "fault"])
def test_why_the_lights_are_dark_is_in_the_persons_language(language, cause):
    def dark(language):
        patient = Patient(replace(BRISK, spelling=replace(BRISK.spelling, language=language)))
        patient.session.warning_acknowledged = cause != "warning"
        patient.carer.problem = "Check the headset." * (cause == "fault")
        return patient.command(cause).prompt

    assert dark(language)
    assert not set(dark(language).split()) & set(dark("en").split()) - {"in", "an"}


@pytest.mark.parametrize("blocked", ["transcript.jsonl", "preferences.json", "profile.json"])
def test_one_unwritable_file_loses_nothing_else_and_a_pause_outlasts_a_restart(tmp_path, blocked):
    patient = Patient(BRISK, store=Store(tmp_path))
    (tmp_path / "people/default" / blocked).mkdir(parents=True)
    patient.draft("i am cold")
    patient.steward.store.person.transcript.add(TranscriptEntry("", "message", "hello"))
    patient.session.calling = True
    patient.command("pause")
    patient.command("stop")
    with pytest.raises(IsADirectoryError):
        patient.steward.store.save()
    after = Patient(BRISK, store=Store(tmp_path)).session
    assert (after.calling, after.paused, after.stopped, after.text) == (
        True,
        True,
        True,
        "i am cold",
    )


def test_version_2_of_the_standing_state_opens_whole():
    standing = Store(ROOT / "tests/fixtures/v2/data").standing.value
    assert astuple(standing) == ("Bed 1", True, False, True, True, "I cannot breathe")
