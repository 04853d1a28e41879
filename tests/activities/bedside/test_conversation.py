"""The menu's quick way in, undo, confirmations, and what a carer asks or changes meanwhile."""

from dataclasses import replace

import pytest

from lumispell.activities.bedside.menus import Menus
from lumispell.activities.translations import Translations
from lumispell.appliance.resolved_config import resolve_config
from lumispell.core.events import CarerQuestion
from lumispell.core.scene import Scene, State
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import LightSettings
from tests.support.brief_faults import BriefFaults
from tests.support.patient import BRISK, Patient

CALL = Goal(actions=("call",), confirm="Call for help", hurried=True)


@pytest.fixture
def patient():
    patient = Patient(BRISK)
    patient.draft("i am cold")
    return patient


def hurry(*actions, confirm=None):
    return Goal(actions=actions, confirm=confirm, hurried=True)


@pytest.mark.parametrize("speller", ["adaptive", "classic", "menu", "grid"])
@pytest.mark.slow
def test_the_quick_way_needs_no_silence_and_leaves_the_draft_alone(speller):
    patient = Patient(replace(BRISK, spelling=replace(BRISK.spelling, speller=speller)))
    patient.draft("i am co")
    assert patient.pursue_until_confirmed(hurry("no")).text == "No"
    assert len(patient.carer.choices) <= 6
    assert patient.session.text == "i am co"


@pytest.mark.parametrize(("name", "left"), [("delete-word", "i am "), ("clear", "")])
def test_undo_brings_back_what_was_deleted(patient, name, left):
    patient.pursue(hurry(name, confirm="Clear"), lambda: patient.session.text == left)
    patient.pursue(hurry("undo"), lambda: patient.session.text == "i am cold")


@pytest.mark.parametrize("last", [None, *range(5), 17])
def test_agreement_is_on_the_strongest_light_that_was_not_just_chosen(last):
    menus = Menus(5, Translations(), strongest=[2, 3, 1, 0, 4])
    menus.last_choice = last
    options = next(menus.confirm("Call for help")).question.options
    places = {item.continuations[0]: at for at, item in enumerate(options) if item.label}
    assert places["confirm"] == (3 if last == 2 else 2)
    assert places["decline"] == (last if last in range(5) else 3)


def test_the_persons_words_get_no_question_mark_and_stay_until_the_next_message(patient):
    patient.pursue(hurry("say"), lambda: patient.shows("confirm"))
    assert patient.loop.scene.prompt == "i am cold"
    patient.pursue_until_confirmed(Goal(actions=("say",), confirm="i am cold"))
    patient.wait(10)
    assert patient.loop.scene.said == "i am cold"
    patient.write("t")
    assert not patient.loop.turn().said


def test_the_draft_is_out_of_sight_while_other_words_are_confirmed(patient):
    patient.pursue(hurry("no"), lambda: patient.shows("confirm"))
    assert (patient.loop.scene.prompt, patient.loop.scene.text) == ("No", "")


@pytest.mark.parametrize("every", [15, 6])
def test_brief_faults_do_not_keep_the_menu_from_opening(patient, every):
    patient.loop.devices.append(BriefFaults(every))
    patient.pursue(replace(CALL, hurried=False), lambda: patient.session.calling, seconds=45)


def reload(patient, **sections):
    patient.steward.adopt(resolve_config(replace(patient.steward.plan.config, **sections)))


@pytest.mark.parametrize(
    "change",
    [
        lambda patient: patient.steward.forget(),
        lambda patient: reload(patient),
        lambda patient: reload(patient, spelling=replace(BRISK.spelling, language="de")),
        lambda patient: reload(patient, lights=LightSettings(spare_frequencies=(17.0,))),
        lambda patient: patient.command("notice", Scene(State.WAITING, prompt="Code 1234")),
        lambda patient: patient.command("ask", CarerQuestion("Tea?")),
    ],
    ids=["forget", "reload", "language", "lights", "pairing", "question"],
)
@pytest.mark.slow
def test_nothing_that_a_carer_does_takes_an_open_call_away(patient, change):
    patient.pursue(replace(CALL, confirm=None), lambda: patient.shows("confirm"))
    change(patient)
    assert patient.loop.turn().prompt == "Call for help?"
    patient.pursue(
        Goal(actions=("none",), confirm=CALL.confirm), lambda: patient.session.calling, 10
    )
    assert patient.session.text == "i am cold"


def test_a_change_takes_effect_once_the_open_question_is_answered(patient):
    patient.pursue(hurry("none"), lambda: patient.shows("call"))
    reload(patient, spelling=replace(BRISK.spelling, language="de"))
    patient.pursue(Goal(actions=("carry-on",)), lambda: patient.state is State.SPELLING)
    patient.pursue(hurry("none"), lambda: patient.shows("call"))
    assert patient.loop.scene.question.options[0].label == "Hilfe rufen"


@pytest.mark.parametrize(
    ("question", "name", "answer"),
    [(CarerQuestion("Tea?"), "yes", "Yes"), (CarerQuestion("Which?", ("A", "B")), "answer 1", "B")],
)
@pytest.mark.parametrize("resting", [False, True])
def test_a_carers_question_is_shown_spoken_and_logged(patient, question, name, answer, resting):
    patient.command("rest" if resting else "wake")
    patient.command("ask", question)
    assert patient.loop.turn().prompt == question.text
    given = patient.pursue_until_confirmed(Goal(actions=(name,)))
    assert (given.kind, given.text, given.question) == ("answer", answer, question.text)
    assert patient.run_until(lambda: patient.state is State.SPELLING, 10)
    assert [say.text for say in patient.carer.heard] == [question.text, answer]
    assert (patient.session.text, patient.steward.status()["question"]) == ("i am cold", None)


def test_a_question_can_be_withdrawn_or_turned_down_and_never_keeps_help_away(patient):
    patient.command("ask", CarerQuestion("Tea?"))
    patient.pursue_until_confirmed(CALL)
    patient.pursue(Goal(actions=("not-now",)), lambda: patient.state is State.SPELLING)
    patient.command("ask", CarerQuestion("Coffee?"))
    assert patient.run_until(lambda: patient.shows("not-now"), 20)
    patient.command("ask", None)
    assert patient.run_until(lambda: patient.state is State.SPELLING, 1)
    assert [event.kind for event in patient.confirmed] == ["call"]


def test_an_urgent_phrase_comes_first_and_is_a_call_in_its_own_words(patient):
    live = patient.steward.room
    live.phrases, live.urgent = ("Tea", "Water", "No air"), frozenset({"No air"})
    live.categories = {"Tea": "Drinks", "Water": "Drinks"}
    patient.pursue(hurry("phrases"), lambda: patient.shows("category 0"))
    labels = [option.label for option in patient.loop.scene.question.options]
    assert labels[:2] == ["No air", "Drinks"]
    water = Goal(actions=("phrase 1", "category 0"), confirm="Water")
    assert patient.pursue_until_confirmed(water).kind == "phrase"
    patient.pursue_until_confirmed(hurry("phrase 2", "phrases", confirm="No air"))
    assert (patient.session.calling, patient.carer.heard[-1].text) == (True, "No air")


def test_an_earlier_message_can_be_said_again(patient):
    patient.steward.room.recent = ("later", "earlier")
    again = hurry("recent 1", "say-again", confirm="earlier")
    patient.pursue(again, lambda: patient.carer.heard)
    assert [say.text for say in patient.carer.heard] == ["earlier"]
