import hashlib
import io
import json
import random
import shutil
import zipfile

import pytest

from lumispell.core.errors import InputError
from lumispell.storage.people import Draft
from lumispell.storage.transcript import TranscriptEntry
from tests.support.control import Controlled
from tests.support.data import ROOT

SAMPLES = ROOT / "tests/fixtures"
GERMAN = {"spelling.language": "de", "bedside.quiet_hours": "22:00-07:00"}
PHRASES = ["Danke", "# Körper", "! Ich bekomme keine Luft"]


@pytest.fixture
def speller(tmp_path):
    speller = Controlled(shutil.copytree(SAMPLES / "v1/data", tmp_path / "first"), GERMAN)
    speller.ask("phrasebook", PHRASES)
    speller.ask("settings", {"voice.volume": 0.5})
    return speller


def files_in(folder):
    return {
        path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def of_the_person(speller):
    person = speller.store.person
    return (
        speller.values(),
        speller.ask("phrasebook")["phrasebook"],
        speller.ask("transcript")["messages"],
        person.calibration.value.confusion.tolist(),
        person.learning.value,
        speller.manager.session.text,
    )


def repacked(backup, change, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(io.BytesIO(backup)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    contents = json.loads(files["backup.json"])
    change(files, contents)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in (files | {"backup.json": json.dumps(contents)}).items():
            archive.writestr(name, content)
    return packed.getvalue()


def test_a_renamed_profile_keeps_everything_and_its_open_question(speller):
    dialogue = speller.manager.session.bedside
    speller.ask("rename-profile", {"name": "bed 1", "to": " Zoë "})
    speller.ask("rename-profile", {"name": "Zoë", "to": "ZOË"})
    assert speller.manager.session.bedside is dialogue
    speller.ask("phrases", ["After"])
    speller.store.person.transcript.add(TranscriptEntry("", "message", "after"))
    before = of_the_person(speller)
    assert [message["text"] for message in before[2]] == ["good night", "Call for help", "after"]
    restarted = Controlled(speller.store.root, GERMAN)
    assert restarted.store.names() == ["ZOË"]
    assert of_the_person(restarted) == before


@pytest.mark.parametrize("to", ["BED 2", "", "..", "a/b", "x" * 41, None])
@pytest.mark.slow
def test_a_name_that_is_taken_or_is_no_name_is_refused(speller, to):
    speller.ask("profile", "Bed 2")
    with pytest.raises(InputError, match="name"):
        speller.ask("rename-profile", {"name": "Bed 1", "to": to})
    assert speller.store.names() == ["Bed 1", "Bed 2"]


def test_only_a_profile_that_is_not_in_use_is_deleted_and_nothing_of_it_stays(speller):
    for name, cause in (("Bed 1", "in use"), ("Nobody", "no profile"), ("..", "cannot name")):
        with pytest.raises(InputError, match=cause):
            speller.ask("delete-profile", name)
    speller.ask("profile", "Bed 2")
    speller.ask("delete-profile", "bed 1")
    assert speller.store.names() == ["Bed 2"]
    assert b"good night" not in b"".join(files_in(speller.store.root).values())


def test_a_backup_brings_a_person_to_a_kit_with_another_config(speller, tmp_path):
    with (speller.store.folder / "transcript.jsonl").open("a") as transcript:
        transcript.write(random.Random(0).randbytes(400_000).hex() + "\n")
        transcript.write('{"time": "", "kind": "message", "text": "in the last piece"}\n')
    elsewhere = {"display.layout": "vertical"}
    assert Controlled(tmp_path / "second", elsewhere).restore(speller.backup()) == "Bed 1"
    other = Controlled(tmp_path / "second", elsewhere)
    assert of_the_person(other) == of_the_person(speller)
    assert other.manager.room.urgent == {"Ich bekomme keine Luft"}


def test_a_restore_overwrites_nothing_and_leaves_the_speller_with_its_person(speller):
    backup = speller.backup()
    speller.ask("phrases", ["Newer"])
    assert [speller.restore(backup) for _ in range(2)] == ["Bed 1 2", "Bed 1 3"]
    assert speller.ask("phrases")["phrases"] == ["Newer"]


def test_a_private_draft_stays_out_of_the_backup(speller):
    speller.store.person.draft.set(Draft("not yet"))
    speller.manager.change_settings({"bedside.private_draft": True})
    assert "draft.json" not in zipfile.ZipFile(io.BytesIO(speller.backup())).namelist()


def vouched_for(name, content):
    def change(files, contents):
        files[name], contents["files"][name] = content, hashlib.sha256(content).hexdigest()

    return change


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda _: b"", "not a Lumispell backup"),
        (lambda _: b"%PDF-1.4 holiday", "not a Lumispell backup"),
        (lambda backup: backup[:-30], "damaged"),
        (lambda _: bytes(17 << 20), "over 16 MB"),
        (lambda backup: repacked(backup, lambda *_: None, zipfile.ZIP_BZIP2), "not a Lumispell"),
        *(
            (lambda backup, change=change: repacked(backup, change), cause)
            for change, cause in [
                (lambda _, contents: contents.update(format="photos"), "not a Lumispell"),
                (lambda _, contents: contents.update(version=2), "later release"),
                (lambda _, contents: contents.update(profile="../x"), "cannot name"),
                (lambda _, contents: contents["settings"].update({"voice.volume": 9}), "settings"),
                (lambda files, _: files.pop("learning.json"), "damaged"),
                (lambda files, _: files.update({"transcript.jsonl": b""}), "damaged"),
                (vouched_for("profile.json", b"{}"), "damaged"),
                (vouched_for("../standing.json", b"{}"), "damaged"),
                (lambda *both: vouched_for("big.jsonl", bytes(65 << 20))(*both), "may hold 64 MB"),
            ]
        ),
    ],
)
@pytest.mark.slow
def test_a_damaged_oversized_or_foreign_file_is_refused_and_changes_nothing(speller, spoil, cause):
    file, before = spoil(speller.backup()), files_in(speller.store.root)
    with pytest.raises(InputError, match=cause):
        speller.restore(file)
    assert files_in(speller.store.root) == before


@pytest.mark.slow
def test_a_backup_with_any_byte_changed_is_refused_or_is_still_whole(speller):
    backup, chance, refused = speller.backup(), random.Random(0), 0
    people = speller.store.root / "people"
    whole = files_in(people / speller.restore(backup))
    # The zip's own records, where most can go wrong, are at its end.
    for place in chance.sample(range(len(backup)), 15) + chance.sample(range(-500, 0), 60):
        spoilt = bytearray(backup)
        spoilt[place] ^= 1 << chance.randrange(8)
        try:
            assert files_in(people / speller.restore(bytes(spoilt))) == whole
        except InputError as error:
            assert "backup" in str(error)
            refused += 1
    assert refused > 25


def test_the_first_version_of_a_backup_and_of_the_files_in_it_opens(tmp_path):
    shutil.copy(SAMPLES / "v2/kit-settings.json", tmp_path)
    speller = Controlled(tmp_path)
    assert speller.restore((SAMPLES / "v2/backup.lumispell").read_bytes()) == "Bed 1"
    expected = GERMAN | {"voice.volume": 0.5, "headset.board": "cyton-daisy"}
    assert speller.values().items() >= expected.items()
    assert speller.ask("phrasebook")["phrasebook"] == PHRASES
