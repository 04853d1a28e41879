"""What the person can change by EEG alone, and that it is kept with their profile."""

import pytest

from lumispell.activities.bedside.own_settings import Adjustment
from lumispell.appliance.adjustments import changes_for
from lumispell.appliance.resolved_config import resolve_config
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.people import Store
from tests.support.patient import BRISK, Patient


@pytest.mark.slow
@pytest.mark.parametrize(
    ("config", "step", "taken"),
    [
        (BRISK, "dimmer", lambda patient: patient.session.brightness < 0.5),
        (BRISK, "louder", lambda patient: patient.steward.plan.config.voice.volume == 1),
        (BRISK, "slower", lambda patient: patient.steward.plan.manner.reading_seconds == 1.3),
        (Config(), "slower", lambda patient: patient.session.bedside.pace.least_label_seconds),
        (BRISK, "hide-draft", lambda patient: patient.steward.status()["private_draft"]),
    ],
)
def test_a_step_takes_effect_leaves_the_draft_and_outlasts_a_restart(tmp_path, config, step, taken):
    patient = Patient(config, store=Store(tmp_path))
    patient.draft("i am")
    assert not taken(patient)
    patient.pursue(Goal(actions=(step, "settings"), hurried=True), lambda: taken(patient))
    patient.steward.store.save()
    patient = Patient(config, store=Store(tmp_path))
    assert taken(patient)
    assert patient.session.text == "i am"


def test_the_person_cannot_dim_the_lights_until_they_are_of_no_use():
    resolved, brightness = resolve_config(Config()), 0.6
    for _ in range(20):
        (brightness,) = changes_for(Adjustment.DIMMER, resolved, brightness).values()
    assert brightness == 0.2


def test_the_pace_of_an_arrow_is_its_speed():
    resolved = resolve_config(Config(spelling=SpellingSettings("hex", "switch")))
    assert changes_for(Adjustment.SLOWER, resolved, 1.0) == {"hex.turn_seconds": 11.7}


@pytest.mark.parametrize(
    ("draft", "told"), [("open the window", "Saved"), ("a" * 300, "Not saved")]
)
def test_a_message_is_saved_as_a_phrase_or_the_person_is_told_why_not(draft, told):
    patient = Patient(BRISK)
    patient.draft(draft)
    save = Goal(actions=("save-phrase",), confirm=draft, hurried=True)
    patient.pursue(save, lambda: patient.loop.scene.notice)
    assert patient.loop.scene.notice.startswith(told)
    stored = patient.steward.store.person.preferences.value.phrases or ()
    assert (draft in stored) is (told == "Saved")
    assert patient.confirmed == []
