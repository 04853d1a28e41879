import time

import pytest

from lumispell.core.scene import State
from lumispell.core.tick import Switch
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import BedsideSettings, Config, SpellingSettings
from lumispell.storage.people import Store
from tests.support.patient import BRISK, Patient, config_for

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("targets", [2, 3, 5, 8])
def test_a_patient_does_everything_by_eeg_alone(targets):
    patient = Patient(config_for(targets))
    patient.pursue(Goal(), lambda: patient.state is State.RESTING)
    patient.wake()
    patient.say("my arm hurts")
    patient.pursue_until_confirmed(Goal(actions=("phrase 1", "phrases"), confirm="Please move me"))
    patient.pursue_until_confirmed(Goal(actions=("no",)))
    patient.pursue_until_confirmed(Goal(actions=("yes",)))
    assert not patient.loop.scene.calling
    patient.call()
    patient.pursue(Goal(actions=("rest",)), lambda: patient.state is State.RESTING)

    message, phrase, no, yes, call = patient.confirmed
    assert (message.kind, message.text) == ("message", "my arm hurts")
    assert (phrase.kind, phrase.text) == ("phrase", "Please move me")
    assert (no.kind, no.text, yes.text) == ("answer", "No", "Yes")
    assert call.kind == "call"
    spoken = [say.text for say in patient.carer.heard]
    assert spoken[:4] == [message.text, phrase.text, no.text, yes.text]
    assert set(spoken[4:]) == {"I need help. Please come."}
    assert patient.loop.scene.calling
    assert patient.session.text == ""


@pytest.mark.parametrize("targets", [2, 5])
@pytest.mark.parametrize(
    ("wish", "sign"),
    [
        (Goal("hello"), "h"),
        (Goal(actions=("rest",)), "wake"),
        (Goal(actions=("yes-no",)), "Yes / no"),
        (Goal(actions=("phrases",)), "phrase 0"),
        (Goal(actions=("nothing",)), "settings"),
        (Goal(actions=("phrase 0", "phrases")), "confirm"),
    ],
    ids=["spelling", "resting", "answering", "phrases", "last page", "confirming"],
)
def test_help_is_three_selections_and_a_confirmation_from_any_state(targets, wish, sign):
    patient = Patient(config_for(targets))
    patient.pursue(wish, lambda: patient.shows(sign) or patient.loop.scene.prompt == sign)
    patient.carer.choices.clear()
    start = patient.loop.clock.now()
    patient.call()
    patient.loop.turn()
    assert len(patient.carer.choices) <= 4
    assert patient.carer.choices[-1].continuations == ("confirm",)
    assert patient.loop.clock.now() - start < 60


def test_a_call_stands_through_a_fault_until_it_is_acknowledged():
    patient = Patient()
    patient.call()
    patient.carer.problem = "Check the headset."
    patient.run_until(lambda: False, 70)
    assert patient.loop.scene.calling
    assert len(patient.carer.heard) == 4
    assert not patient.command("acknowledge-call").calling


def test_delete_word_clear_and_say_again():
    patient = Patient()
    patient.say("thank you")
    patient.write("i am cold")
    patient.pursue(Goal(actions=("delete-word",)), lambda: patient.session.text == "i am ")
    patient.pursue(Goal(actions=("clear",), confirm="Clear"), lambda: not patient.session.text)
    again = Goal(actions=("say-again",), confirm="thank you")
    patient.pursue(again, lambda: len(patient.carer.heard) == 2)
    assert [say.text for say in patient.carer.heard] == ["thank you"] * 2
    assert len(patient.confirmed) == 1


def test_a_message_that_is_not_confirmed_is_not_spoken():
    patient = Patient()
    patient.pursue(Goal("hello\n"), lambda: patient.shows("call"))
    assert (patient.session.text.strip(), patient.carer.heard) == ("hello", [])


@pytest.mark.parametrize("target", range(3))
def test_a_gaze_that_stays_on_one_target_neither_speaks_nor_calls(target):
    patient = Patient(config_for(3))
    patient.pursue(Goal(), lambda: patient.shows("call"))
    patient.command("gaze", target)
    patient.run_until(lambda: False, 240)
    assert len(patient.carer.choices) > 4
    assert patient.confirmed == []


def test_rest_has_one_dim_light_and_the_button_ends_it():
    patient = Patient()
    patient.command("rest")
    patient.run_until(lambda: patient.loop.scene.lights)
    (light,) = filter(None, patient.loop.scene.lights)
    assert light.brightness < 0.5 * patient.session.brightness
    patient.carer.pending.append(Switch(pressed=True))
    assert patient.loop.turn().state is State.SPELLING


@pytest.mark.parametrize(("offsets", "dark"), [((-1, 2), True), ((2, 23), False)])
def test_rest_is_fully_dark_in_quiet_hours_only(monkeypatch, offsets, dark):
    monkeypatch.setattr("lumispell.appliance.session_manager.clock_is_trusted", lambda: True)
    hours = "-".join(f"{(time.localtime().tm_hour + offset) % 24}:00" for offset in offsets)
    patient = Patient(Config(bedside=BedsideSettings(quiet_hours=hours)))
    patient.command("rest")
    assert patient.run_until(lambda: patient.loop.scene.lights, 60) is not dark
    assert ("cannot wake" in patient.loop.scene.prompt) is dark


def test_with_no_screen_the_choices_and_the_letters_are_spoken():
    config = Config(
        spelling=SpellingSettings(speller="menu"), bedside=BedsideSettings(spoken_prompts="always")
    )
    patient = Patient(config)
    patient.write("hi")
    patient.pursue_until_confirmed(Goal(actions=("say",), confirm="hi"))
    prompts = [say.text for say in patient.carer.heard if say.prompt]
    assert {"H", "I"} <= set(prompts)
    assert any("Light 1: Call for help." in prompt for prompt in prompts)
    assert [say.text for say in patient.carer.heard if not say.prompt] == ["hi"]


def test_a_confirmed_name_is_quicker_next_time_until_it_is_erased(tmp_path):
    def selections():
        store = Store(tmp_path)
        patient = Patient(BRISK, store=store)
        patient.say("call xiomara")
        store.save()
        return patient, len(patient.carer.choices)

    _, first = selections()
    patient, second = selections()
    assert second < 0.7 * first
    assert patient.steward.store.person.learning.value.confusion
    patient.steward.forget()
    patient.steward.store.save()
    assert selections()[1] == first


@pytest.mark.parametrize("speller", ["adaptive", "classic", "menu", "grid"])
def test_a_draft_survives_a_change_of_language_and_can_be_deleted(speller):
    store = Store(None)
    Patient(Config(spelling=SpellingSettings(language="de")), store=store).write("grü")
    patient = Patient(Config(spelling=SpellingSettings(speller)), store=store)
    assert patient.session.text.startswith("grü")
    patient.write("go")
