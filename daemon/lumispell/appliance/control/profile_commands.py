"""The control commands that rename, delete, back up and restore a profile.

A backup crosses the socket in pieces, and is packed or checked on a thread, so the loop goes on.
"""

import base64
import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from lumispell.appliance.control.protocol import LARGEST_BACKUP, PIECE_BYTES, Handlers, Reply
from lumispell.appliance.session_manager import SessionManager
from lumispell.appliance.setting_layers import changeable_settings, keep_own, laid_over
from lumispell.core.errors import InputError
from lumispell.storage.config import Config
from lumispell.storage.people import Person
from lumispell.storage.profile_folders import (
    delete,
    existing,
    is_blank,
    people_folder,
    rename,
    take_in,
)

_IN_MEMORY_BYTES = 1 << 21
"""A usual backup is smaller, and so can be made even when the card takes no more writes."""


@dataclass
class _Transfer:
    number: int
    file: IO[bytes]
    work: Future[Any] | None = None


class ProfileCommands:
    """Carries out `profile`, `rename-profile`, `delete-profile`, `backup` and `restore`."""

    def __init__(self, manager: SessionManager) -> None:
        self._manager = manager
        self._store = manager.store
        self._transfers: dict[str, _Transfer] = {}
        self._begun = 0
        self.handlers: Handlers = {
            "profile": self._switch,
            "rename-profile": self._rename,
            "delete-profile": self._delete,
            "backup": self._backup,
            "restore": self._restore,
        }

    def _switch(self, name: object) -> None:
        if name is not None:
            self._manager.switch_to(_text(name))

    def _rename(self, value: object) -> None:
        fields = value if isinstance(value, dict) else {}
        with _on_the_card():
            rename(self._store, _text(fields.get("name")), _text(fields.get("to")))

    def _delete(self, name: object) -> None:
        with _on_the_card():
            delete(self._store, _text(name))

    def _backup(self, value: object) -> Reply:
        """A name, or no value, begins it. Its `transfer` and an `offset` then fetch each piece."""
        if not isinstance(value, dict):
            return self._begin_backup(value)
        transfer = self._transfer("backup", value)
        if transfer.work is None or not transfer.work.done():
            return {"ready": False}
        with _on_the_card():
            transfer.work.result()
            transfer.file.seek(_offset(value))
            data = transfer.file.read(PIECE_BYTES)
        if not data:
            self._transfers.pop("backup").file.close()
        return {"ready": True, "data": base64.b64encode(data).decode()}

    def _begin_backup(self, wanted: object) -> Reply:
        from lumispell.storage.backup import BackupContents, write_backup

        store, layers = self._store, self._manager.settings
        name = store.standing.value.profile if wanted is None else existing(store, _text(wanted))
        person, folder = store.open(name), people_folder(store) / name
        # A failing card is the best reason for a backup, and the status tells of it already.
        with suppress(OSError):
            person.save()
        chosen = layers.chosen(person)
        personal = [key for key, setting in changeable_settings().items() if setting.personal]
        settings = {key: chosen.get(key, layers.default(key)) for key in personal}
        withheld = ("draft.json",) if settings.get("bedside.private_draft") else ()
        transfer = self._begin("backup")
        transfer.work = _on_a_thread(
            write_backup, transfer.file, folder, BackupContents(name, settings), withheld
        )
        return {"transfer": transfer.number, "profile": name}

    def _restore(self, value: object) -> Reply:
        """No value begins it. Then come its `transfer` with `data`, and with none until `ready`."""
        if not isinstance(value, dict):
            return {"transfer": self._begin("restore").number}
        transfer = self._transfer("restore", value)
        if transfer.work is None and "data" in value:
            _append(transfer.file, _text(value["data"]))
        elif transfer.work is None:
            transfer.work = _on_a_thread(self._unpack, transfer.file)
        elif transfer.work.done():
            self._transfers.pop("restore").file.close()
            try:
                with _on_the_card():
                    return {"ready": True, "profile": self._take_in(transfer.work.result())}
            finally:
                shutil.rmtree(self._unpacked, ignore_errors=True)
        return {"ready": False}

    def _unpack(self, file: IO[bytes]) -> str:
        """Also pins each setting for which this kit's config differs from the one it came from."""
        from lumispell.storage.backup import unpack_backup

        shutil.rmtree(self._unpacked, ignore_errors=True)
        contents = unpack_backup(file, self._unpacked)
        known, default = changeable_settings(), self._manager.settings.default
        theirs = {
            key: value
            for key, value in contents.settings.items()
            if key in known and known[key].personal
        }
        try:
            laid_over(Config(), theirs)
        except InputError as error:
            raise InputError(f"the backup's settings do not suit this release: {error}") from error
        person = Person(self._unpacked)
        pinned = {key: value for key, value in theirs.items() if value != default(key)}
        keep_own(person, {**person.settings.value.values, **pinned})
        person.save()
        return contents.profile

    def _take_in(self, wanted: str) -> str:
        """A speller that nobody uses yet goes over to it. One in use stays with its person."""
        unused = is_blank(self._store.person) and self._manager.session.task is None
        name = take_in(self._store, self._unpacked, wanted, replace_blank=unused)
        if unused:
            self._manager.switch_to(name)
        return name

    @property
    def _unpacked(self) -> Path:
        """No profile can have this name, so a restore that is cut short shows nowhere."""
        return people_folder(self._store) / ".restoring"

    def _begin(self, kind: str) -> _Transfer:
        if earlier := self._transfers.get(kind):
            if earlier.work is not None and not earlier.work.done():
                raise InputError("another backup is being worked on; try again in a moment")
            earlier.file.close()
        self._begun += 1
        self._transfers[kind] = _Transfer(self._begun, SpooledTemporaryFile(_IN_MEMORY_BYTES))  # noqa: SIM115
        return self._transfers[kind]

    def _transfer(self, kind: str, fields: dict[str, object]) -> _Transfer:
        transfer = self._transfers.get(kind)
        if transfer is None or fields.get("transfer") != transfer.number:
            raise InputError("the backup was broken off; try again")
        return transfer


def _on_a_thread(work: Callable[..., object], *arguments: object) -> Future[Any]:
    pool = ThreadPoolExecutor(1)
    result = pool.submit(work, *arguments)
    pool.shutdown(wait=False)
    return result


@contextmanager
def _on_the_card() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"the card refuses: {error.strerror}; check the card") from error


def _append(file: IO[bytes], coded: str) -> None:
    try:
        data = base64.b64decode(coded, validate=True)
    except ValueError as error:
        raise InputError("give the data in base64") from error
    if file.tell() + len(data) > LARGEST_BACKUP:
        raise InputError(f"the file is over {LARGEST_BACKUP >> 20} MB; choose another file")
    with _on_the_card():
        file.write(data)


def _offset(fields: dict[str, object]) -> int:
    offset = fields.get("offset")
    if type(offset) is not int or not 0 <= offset < 1 << 40:
        raise InputError("give the offset of the piece, in bytes")
    return offset


def _text(value: object) -> str:
    return value if isinstance(value, str) else ""
