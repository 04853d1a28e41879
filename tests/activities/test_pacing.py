import shutil

import pytest

from lumispell.lab.replay import Copyist
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.people import Person, ReadingSpeed, Store
from tests.support.data import ROOT
from tests.support.patient import Patient, calibration_for

pytestmark = pytest.mark.slow


def score_of(reading, **spelling):
    config = Config(spelling=SpellingSettings(**spelling))
    person = simulated_person(config, 1, reading)
    return Copyist(calibration_for(config.lights, 1), config, person).spell(["please turn me over"])


def test_a_slow_reader_writes_what_they_mean_unless_the_pause_is_fixed_too_short(monkeypatch):
    monkeypatch.setattr("lumispell.lab.scoring.MOST_QUERIES_PER_CHARACTER", 2)
    paced = score_of(0.8)
    assert paced.exact == 1 and paced.wrong_selections <= 1
    assert score_of(0.8, reading_seconds=1.0).wrong > 0.2


def test_the_pace_is_kept_with_the_profile_and_a_fixed_pause_leaves_it_alone(tmp_path):
    store = Store(tmp_path)
    patient = Patient(store=store)
    first = patient.session.bedside.pace.pause(5)
    patient.write("good night to you all")
    patient.loop.turn()
    store.save()
    kept = store.person.pace.value

    fixed = Patient(Config(spelling=SpellingSettings(reading_seconds=1.0)), store=Store(tmp_path))
    fixed.loop.turn()
    assert fixed.steward.store.person.pace.value == kept
    assert Patient(store=Store(tmp_path)).session.bedside.pace.pause(5) < first / 2


def test_a_stored_pace_opens(tmp_path):
    shutil.copy(ROOT / "tests/fixtures/v2/pace.json", tmp_path)
    assert Person(tmp_path).pace.value == ReadingSpeed(0.5, least_label_seconds=0.65)
