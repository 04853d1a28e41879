import json
import shutil
import stat
from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.storage.calibration_file import read_calibration
from lumispell.storage.people import Draft, Learning, PersistentState, Preferences, Store
from lumispell.storage.transcript import Transcript, TranscriptEntry
from tests.support.data import ROOT

RELEASED = ROOT / "tests/fixtures/v1/data"
MESSAGES = [
    TranscriptEntry("2030-01-01T10:00:00+00:00", "message", text)
    for text in ("one", "zwölf\u2028", "=3")
]


def texts(store):
    return [entry.text for entry in store.person.transcript.page(0).entries]


@pytest.fixture
def root(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "data")


def test_version_1_data_opens_whole(root):
    store = Store(root)
    person = store.person
    assert store.standing.value == PersistentState("Bed 1", calling=True)
    assert person.draft.value.text.startswith("more ")
    assert person.preferences.value == Preferences(True, 0.8, ("Sit me up",), ("Zoë",))
    assert person.learning.value.messages == ("good night",)
    assert np.shape(person.learning.value.confusion) == person.calibration.value.confusion.shape
    assert person.calibration.value.verdict.passed
    assert texts(store) == ["good night", "Call for help"]


def test_what_is_saved_comes_back_and_is_private(tmp_path):
    store = Store(tmp_path / "data")
    store.person.draft.set(Draft("héllo ", resting=True))
    store.person.learning.set(Learning(("a b",), ((1.0,),), ((2.0,),)))
    store.person.calibration.set(read_calibration(RELEASED / "people/Bed 1"))
    store.person.transcript.add(MESSAGES[1])
    store.save()
    again = Store(tmp_path / "data").person
    assert again.draft.value == store.person.draft.value
    assert again.learning.value == store.person.learning.value
    assert again.transcript.page(0).entries == [MESSAGES[1]]
    for name, values in store.person.calibration.value.parameters.items():
        assert np.array_equal(again.calibration.value.parameters[name], values)
    assert all(stat.S_IMODE(path.stat().st_mode) & 0o077 == 0 for path in tmp_path.rglob("*"))


def test_nothing_is_written_while_nothing_changes(root):
    before = {path: path.stat().st_ino for path in root.rglob("*")}
    store = Store(root)
    store.person.draft.set(replace(store.person.draft.value))
    store.save()
    assert {path: path.stat().st_ino for path in root.rglob("*")} == before


@pytest.mark.parametrize("name", ["standing", "draft", "preferences", "learning", "profile"])
@pytest.mark.slow
def test_a_file_cut_at_any_length_is_set_aside_and_the_rest_opens(root, name):
    path = next(root.rglob(f"{name}.json"))
    whole = path.read_bytes().rstrip()
    for length in range(0, len(whole), 1 if len(whole) < 2000 else 997):
        path.write_bytes(whole[:length])
        store = Store(root)
        assert name == "standing" or texts(store) == ["good night", "Call for help"]
        store.save()
        aside = path.with_name(f"{path.name}.damaged-1")
        assert aside.read_bytes() == whole[:length]
        aside.unlink()


def test_a_newer_file_is_never_overwritten(root):
    path = root / "people/Bed 1/draft.json"
    for version in (2, 3):
        path.write_text(f'{{"format": "lumispell-draft", "version": {version}}}')
        store = Store(root)
        store.person.draft.set(Draft("new"))
        store.save()
    assert '"version": 2' in path.with_name("draft.json.damaged-1").read_text()
    assert '"version": 3' in path.with_name("draft.json.damaged-2").read_text()


def test_a_transcript_cut_at_any_length_keeps_its_whole_lines_and_takes_more(tmp_path):
    path = tmp_path / "transcript.jsonl"
    transcript = Transcript(path)
    for entry in MESSAGES:
        transcript.add(entry)
    transcript.save()
    whole = path.read_bytes()
    later = TranscriptEntry("", "call", "later")
    for length in range(len(whole) + 1):
        path.write_bytes(whole[:length])
        transcript.add(later)
        transcript.save()
        complete = whole[: length + 1].count(b"\n")
        assert Transcript(path).page(0).entries == [*MESSAGES[:complete], later]
        assert path.read_bytes().startswith(whole[:length])


def test_the_pages_of_a_long_transcript_hold_each_message_once(tmp_path):
    path = tmp_path / "transcript.jsonl"
    entries = [
        TranscriptEntry("", "message", f"{number} " * (number % 40)) for number in range(2000)
    ]
    path.write_text("".join(json.dumps(vars(entry)) + "\n" for entry in entries[:-1]))
    transcript = Transcript(path)
    transcript.add(entries[-1])
    pages = [transcript.page(0)]
    while pages[-1].following is not None:
        pages.append(transcript.page(pages[-1].following))
    assert [entry for page in pages for entry in page.entries] == entries
    latest = transcript.page(None)
    assert latest.has_earlier
    assert latest.entries == entries[-len(latest.entries) :]
    assert 100 < len(latest.entries) < 500


def test_a_disk_that_refuses_loses_nothing(tmp_path):
    blocker = tmp_path / "data"
    blocker.write_text("a file where the folder should be")
    store = Store(blocker)
    store.person.transcript.add(MESSAGES[0])
    store.person.draft.set(Draft("kept"))
    with pytest.raises(OSError, match=r"exists|directory"):
        store.save()
    assert texts(store) == ["one"]
    blocker.unlink()
    store.save()
    assert (texts(Store(blocker)), Store(blocker).person.draft.value.text) == (["one"], "kept")


@pytest.mark.parametrize("name", ["", "..", "../x", "a/b", ".hidden", "x" * 41, "a\nb", "a\0"])
def test_a_profile_name_cannot_leave_the_folder(root, name):
    with pytest.raises(InputError):
        Store(root).find(name)


def test_a_profile_is_found_in_any_letter_case(root):
    assert Store(root).find(" bed 1 ") == "Bed 1"


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text.replace("lumispell-profile", "lumispell-draft"), "not a profile"),
        (lambda text: text.replace('"version": 1', '"version": 9'), "upgrade"),
        (lambda text: text.replace('"confusion"', '"other"'), "damaged"),
        (lambda text: text.replace('"seconds": [[', '"seconds": [[1, '), "damaged"),
    ],
)
def test_a_bad_profile_is_refused_with_its_cause(root, edit, cause):
    path = root / "people/Bed 1/profile.json"
    path.write_text(edit(path.read_text()))
    with pytest.raises(InputError, match=cause):
        read_calibration(path)
