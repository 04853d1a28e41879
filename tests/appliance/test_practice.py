import csv
import io
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from lumispell.activities.practice.texts import PracticeTexts
from lumispell.appliance.page.api.practice import history_as_csv
from lumispell.appliance.practice_manager import PracticeManager
from lumispell.core.errors import InputError
from lumispell.core.events import CarerQuestion
from lumispell.core.scene import State
from lumispell.core.symbols import END
from lumispell.lab.harness import Harness
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import simulated_person
from lumispell.language.alphabet import alphabet_for
from lumispell.language.folders import LANGUAGES
from lumispell.storage.config import Config, SpellingSettings
from lumispell.storage.people import Draft, Store
from tests.support.codes import KEYBOARD, keyboard_calibration
from tests.support.patient import Patient

SAMPLE = Path(__file__).parents[1] / "fixtures/v2/practice.json"


def with_practice(harness):
    practice = PracticeManager(harness.steward)
    harness.loop.devices.append(practice)
    return harness, practice


def copy(harness, practice, wanted=None, seconds=900):
    """The user copies whatever is set, until copy spelling is over. Gives the scenes."""
    scenes = []

    def is_over():
        now = practice.status()["practice"]
        harness.person.wish = Goal(now and (wanted or now["wanted"]) + END)
        scenes.append(harness.loop.scene)
        return now is None

    assert harness.run_until(is_over, seconds)
    return scenes


@pytest.fixture
def bedside():
    store = Store(None)
    store.person.draft.set(Draft("i would like "))
    return with_practice(Patient(store=store))


@pytest.mark.slow
@pytest.mark.parametrize("reading", [0.15, 0.8])
def test_only_a_first_calibration_is_followed_by_guided_words_which_find_the_pace(reading):
    harness, practice = with_practice(Harness(Config(), simulated_person(Config(), 1, reading)))
    harness.session.warning_acknowledged = True
    harness.steward.calibrate()
    assert harness.run_until(lambda: practice.status()["practice"], 200)
    scenes = copy(harness, practice)
    (session,) = practice.history()["sessions"]
    assert (session["guided"], session["finished"], harness.confirmed) == (True, 4, [])
    assert reading / 2 < harness.steward.store.person.pace.value.label_seconds < reading * 2
    asked = [scene for scene in scenes if scene.listening is not None]
    assert all(scene.cue is not None for scene in asked if "hello" in scene.prompt)
    assert any(scene.cue is None for scene in asked if "water" in scene.prompt)
    if reading < 0.5:
        harness.calibrate()
        assert len(practice.history()["sessions"]) == 1


def test_practice_is_scored_as_the_user_saw_it_and_leaves_the_draft_alone(bedside):
    patient, practice = bedside
    practice.practise(["It's OK!"])
    copy(patient, practice)
    (entry,) = patient.steward.store.person.practice.value
    assert (entry.wanted, entry.written, entry.characters) == ("its ok", "its ok", 6)
    assert (entry.selections, entry.wrong) == (patient.person.selections, patient.person.wrong)
    assert entry.selections < entry.seconds < patient.loop.clock.now() - 10
    assert (patient.session.text, patient.confirmed) == ("i would like ", [])
    assert patient.steward.store.person.learning.value.messages == ()


def test_other_text_counts_as_wrong_and_time_in_a_pause_does_not_count(bedside):
    patient, practice = bedside
    practice.practise("zoo")
    patient.person.wish = Goal("ab")
    patient.run_until(lambda: patient.person.selections == 2, 100)
    patient.command("pause")
    patient.run_until(lambda: False, 200)
    patient.command("resume")
    patient.command("stop")
    (session,) = practice.history()["sessions"]
    assert (session["accuracy"], session["finished"], session["cpm"]) == (0, 0, 0)
    assert session["seconds"] < 30


@pytest.mark.parametrize("hurried", [False, True])
def test_help_can_be_called_from_practice_which_then_ends(bedside, hurried):
    patient, practice = bedside
    practice.practise()
    goal = Goal(actions=("call",), hurried=hurried)
    patient.pursue(goal, lambda: patient.session.calling, seconds=60)
    assert practice.status()["practice"] is None
    with pytest.raises(InputError, match="call"):
        practice.teach()


def test_someone_who_looks_away_is_handed_back_to_the_dialogue(bedside):
    patient, practice = bedside
    practice.teach()
    assert patient.run_until(lambda: practice.status()["practice"] is None, 70)
    assert practice.history()["sessions"] == []


def test_practice_gives_way_to_the_carer(bedside):
    patient, practice = bedside
    for interruption in (
        lambda: patient.command("rest"),
        lambda: patient.command("ask", CarerQuestion("Tea?")),
        lambda: patient.steward.switch_to("Bed 2"),
    ):
        patient.command("ask", None)
        practice.practise()
        patient.loop.turn()
        assert patient.state is State.SPELLING
        interruption()
        patient.loop.turn()
        assert (practice.status()["practice"], patient.session.task) == (None, None)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("speller", "decoder"), [("classic", "auto"), ("grid", "auto"), ("hex", "switch")]
)
def test_other_spellers_are_taught_too(speller, decoder):
    config = Config(spelling=SpellingSettings(speller, decoder))
    patient, practice = with_practice(Patient(config))
    practice.teach()
    prompts = {scene.prompt for scene in copy(patient, practice)}
    assert practice.history()["sessions"][0]["finished"] == 4
    assert any("Steer the arrow" in prompt for prompt in prompts) == (speller == "hex")


@pytest.mark.slow
def test_the_keyboard_is_taught_without_the_rules_of_the_lights():
    patient, practice = with_practice(Patient(KEYBOARD, calibration=keyboard_calibration()[0]))
    practice.teach()
    prompts = {scene.prompt for scene in copy(patient, practice)}
    assert practice.history()["sessions"][0]["finished"] == 4
    assert PracticeTexts.rule in prompts
    assert PracticeTexts.again not in prompts


@pytest.mark.parametrize("given", [5, [5], ["x" * 41], ["a"] * 21, "123", ["ok", "❤️"], " ", {}])
@pytest.mark.slow
def test_lines_that_cannot_be_copied_are_refused(bedside, given):
    with pytest.raises(InputError):
        bedside[1].practise(given)


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_packaged_line_can_be_written(language):
    texts = PracticeTexts.of(language)
    lines = [*texts.words, *texts.sentences]
    assert list(map(alphabet_for(language).normalise, lines)) == lines


def test_a_stored_history_opens_whole_comes_in_pages_and_is_safe_as_a_table(tmp_path):
    (tmp_path / "people/default").mkdir(parents=True)
    shutil.copy(SAMPLE, tmp_path / "people/default")
    store = Store(tmp_path)
    first, second = store.person.practice.value
    assert (first.label_seconds, second.label_seconds, second.written) == (0.4, None, "the sum")
    hostile = replace(second, written="=1+1;@SUM(A1)\n-2", time="+1")
    store.person.practice.set((first, *(replace(hostile, session=n) for n in range(2, 26))))
    store.save()
    practice = PracticeManager(Patient(store=Store(tmp_path)).steward)
    latest = practice.history()
    sessions = practice.history(latest["earlier"])["sessions"] + latest["sessions"]
    assert [session["session"] for session in sessions] == list(range(1, 26))
    table = history_as_csv(entry for session in sessions for entry in session["entries"])
    rows = list(csv.DictReader(io.StringIO(table.decode("utf-8-sig"))))
    assert [rows[0][key] for key in ("cpm", "accuracy", "finished")] == ["10", "0.8", "1"]
    assert (rows[1]["written"], rows[1]["time"]) == ("'=1+1,@SUM(A1) -2", "'+1")
