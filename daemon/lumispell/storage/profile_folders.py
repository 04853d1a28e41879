"""Renames, deletes and adds whole profiles. Each takes effect by one rename of a folder."""

import shutil
from dataclasses import replace
from itertools import count
from pathlib import Path

from lumispell.core.errors import InputError
from lumispell.storage.durable import move_durably
from lumispell.storage.people import Draft, Person, Preferences, Store, tidy_name

_ROOM_FOR_A_NUMBER = 36
"""Characters of a name that are kept when a number is put after it."""


def people_folder(store: Store) -> Path:
    if store.root is None:
        raise InputError("this speller keeps nothing on a disk")
    return store.root / "people"


def existing(store: Store, name: str) -> str:
    """The name as it is stored."""
    if (found := store.find(name)) not in store.names():
        raise InputError("there is no profile of that name")
    return found


def rename(store: Store, name: str, to: str) -> None:
    """Raises OSError if the disk refuses."""
    name, to, folder = existing(store, name), tidy_name(to), people_folder(store)
    if store.find(to) != name and store.find(to) in store.names():
        raise InputError("another profile has that name; choose another name")
    store.open(name)
    if (folder / name).exists():
        move_durably(folder / name, folder / to)
    store.follow_rename(name, to)
    if store.standing.value.profile == name:
        store.standing.set(replace(store.standing.value, profile=to))


def delete(store: Store, name: str) -> None:
    """Raises OSError if the disk refuses."""
    name = existing(store, name)
    if name == store.standing.value.profile:
        raise InputError("that profile is in use; switch to another first")
    _remove(store, name)


def take_in(store: Store, folder: Path, wanted: str, replace_blank: bool) -> str:
    """Make `folder` a profile, and give its name, which has a number after it if it was taken."""
    name = store.find(wanted)
    if replace_blank and name in store.names() and is_blank(store.open(name)):
        _remove(store, name)
    else:
        stem, taken = name[:_ROOM_FOR_A_NUMBER].strip(), store.names()
        numbered = (store.find(f"{stem} {number}") for number in count(2))
        while name in taken:
            name = next(numbered)
    move_durably(folder, people_folder(store) / name)
    return name


def is_blank(person: Person) -> bool:
    """Nothing of the person's is in it yet."""
    return (
        person.calibration.value is None
        and not person.transcript.page(None).entries
        and not person.settings.value.values
        and person.draft.value.text == Draft().text
        and replace(person.preferences.value, warning_acknowledged=False) == Preferences()
    )


def _remove(store: Store, name: str) -> None:
    # No profile can have this name, so one that is half deleted shows nowhere.
    folder, going = people_folder(store) / name, people_folder(store) / ".deleting"
    shutil.rmtree(going, ignore_errors=True)
    if folder.exists():
        move_durably(folder, going)
    store.close(name)
    shutil.rmtree(going, ignore_errors=True)
