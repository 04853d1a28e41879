"""Coded flicker through the whole appliance, on the virtual clock."""

from dataclasses import replace

import pytest

from lumispell.activities.study import Study
from lumispell.appliance.loop import Loop
from lumispell.core.clock import VirtualClock
from lumispell.core.events import Mark
from lumispell.core.question import Arrangement
from lumispell.core.scene import State
from lumispell.core.symbols import END
from lumispell.decoding.code.sequences import code_in, code_trials
from lumispell.decoding.registry import fit
from lumispell.devices.device import Device
from lumispell.lab.replay import Replay
from lumispell.lab.users.codes import RecordedCodeUser, SimulatedCodeUser
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.protocols.blocks import Block, StudyProtocol
from lumispell.storage.recordings import read_recording
from tests.support.codes import KEYBOARD, keyboard_calibration, simulated_calibration, simulated_run
from tests.support.patient import Patient
from tests.support.study_rig import record_study

pytestmark = pytest.mark.slow


def patient_at(config=KEYBOARD):
    return Patient(config, calibration=keyboard_calibration()[0])


def key(patient, label):
    patient.run_until(lambda: patient.loop.scene.code_flicker, 10)
    return [option.label for option in patient.loop.scene.question.options].index(label)


class Marks(Device):
    def __init__(self):
        self.marks = []

    def present(self, tick, scene, events):
        self.marks += [e for e in events if isinstance(e, Mark) and code_in(e.text)]


def test_calibration_gives_its_verdict_within_three_minutes():
    calibration, seconds = keyboard_calibration()
    assert calibration.verdict.passed
    assert seconds < 180


@pytest.mark.parametrize("speller", ["keyboard", "adaptive"])
def test_a_message_is_written_spoken_and_marked_for_the_recording(speller):
    patient = patient_at(Config(spelling=SpellingSettings(speller, "code", reading_seconds=1.0)))
    patient.loop.devices.append(recorder := Marks())
    assert patient.say("i want to go").text == "i want to go"
    assert len(recorder.marks) >= 3
    assert all(code_in(mark.text)[0] == pytest.approx(60) for mark in recorder.marks)


def test_the_help_key_calls_once_confirmed_and_keeps_the_text():
    patient = patient_at()
    patient.draft("my leg")
    patient.look_at(key(patient, "Help"))
    assert patient.run_until(lambda: patient.state is State.MENU, 10)
    assert not patient.confirmed
    patient.look_at(None)
    assert patient.call().kind == "call"
    assert patient.session.text == "my leg"


@pytest.mark.parametrize("label", ["Yes", "E", "⌫"])
def test_a_stare_at_a_key_says_nothing_and_leaves_the_text(label):
    patient = patient_at()
    patient.draft("i would like a cup of ")
    patient.look_at(key(patient, label))
    patient.wait(40)
    assert (patient.session.text, patient.confirmed) == ("i would like a cup of ", [])


def test_several_deletes_running_are_no_stare():
    patient = patient_at()
    patient.draft("good morni")
    patient.pursue(Goal("good day" + END), lambda: patient.session.text.startswith("good day"), 40)


def test_looking_away_leads_to_rest_where_one_light_wakes_it():
    patient = patient_at(
        replace(KEYBOARD, bedside=replace(KEYBOARD.bedside, rest_after_seconds=20))
    )
    assert patient.run_until(lambda: patient.state is State.RESTING, 60)
    patient.run_until(lambda: patient.loop.scene.code_flicker, 10)
    assert sum(map(bool, patient.loop.scene.code_flicker.codes)) == 1
    patient.wake()
    patient.wait(1)
    assert patient.loop.scene.question.arrangement is Arrangement.KEYBOARD


def test_a_replay_plays_no_trial_twice_to_one_decoder(monkeypatch):
    spelling = SpellingSettings("keyboard", "code")
    replay = Replay(simulated_calibration(), [simulated_run(6, skip=70)], spelling, reading=0.3)
    person, since_reset, resets = replay._person, [], []
    reset, deal = person.on_reuse, RecordedCodeUser._deal

    def noted_reset():
        resets.append(since_reset.clear())
        reset()

    def noted_deal(self, now):
        deal(self, now)
        since_reset.extend(look for look, _ in self._dealt.values())
        assert len(set(since_reset)) == len(since_reset)

    person.on_reuse = noted_reset
    monkeypatch.setattr(RecordedCodeUser, "_deal", noted_deal)
    assert replay.spell(["fix my quilt"]).exact == 1
    assert resets


def test_a_study_of_codes_gives_a_recording_that_calibrates(tmp_path):
    block = Block("codes", "code", 3.0, channels=(1, 2, 4), repeats=3, pause=0.5, shuffle=True)
    volunteer = SimulatedCodeUser(8, 250.0, seed=1)
    recording = read_recording(record_study(tmp_path, StudyProtocol("codes", (block,)), volunteer))
    trials = code_trials(recording)
    assert [trial.duration for trial in trials] == pytest.approx([3.0] * 9, abs=0.05)
    assert len({trial.code for trial in trials}) > 3
    assert fit(recording).verdict.passed


def test_an_interrupted_trial_of_codes_is_void_and_run_again():
    study, marks = Study(StudyProtocol("codes", (Block("codes", "code", 2.0),))), Marks()
    loop = Loop(VirtualClock(), study, [SimulatedCodeUser(8, 250.0, seed=1), marks])
    while loop.clock.now() < 3:
        loop.turn()
    study.interrupt(loop.clock.now(), events := [])
    loop.run()
    assert [event.text for event in events] == ["void " + marks.marks[0].text]
    assert len(marks.marks) == 4
