"""The data folder: who is using the speller, and everything that is kept for each person."""

import re
import unicodedata
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar, cast

from lumispell.core.calibration import Calibration
from lumispell.core.errors import InputError
from lumispell.storage.calibration_file import CALIBRATION_FILE, CALIBRATION_FORMAT
from lumispell.storage.documents import DocumentFormat, Persisted, save_all
from lumispell.storage.phrasebook import Phrasebook
from lumispell.storage.practice_history import PRACTICE_FORMAT
from lumispell.storage.stored_settings import SETTINGS_FORMAT, StoredSettings
from lumispell.storage.toml_tables import Within, build
from lumispell.storage.transcript import Transcript

T = TypeVar("T")

_NAME = re.compile(r"\w[\w .'-]{0,39}")


@dataclass(frozen=True)
class PersistentState:
    """What must still hold after a restart, whoever is using the speller."""

    profile: str = "default"
    calling: bool = False
    stopped: bool = False
    paused: bool = False
    headset_off: bool = False
    """A carer has said that it is off on purpose."""
    call_text: str = ""
    """The urgent phrase that the standing call was made with."""

    def __post_init__(self) -> None:
        checked_name(self.profile)


@dataclass(frozen=True)
class Draft:
    """The message that the person has not finished, and whether they were resting."""

    text: str = ""
    resting: bool = False


@dataclass(frozen=True)
class Preferences:
    """What a carer has set for one person.

    None leaves a matter to the config or the language.
    """

    warning_acknowledged: bool = False
    brightness: Annotated[float, Within(0.05, 1)] | None = None
    phrases: tuple[str, ...] | None = None
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Learning:
    """What was learnt in use: recent messages, and the user model as it has followed them."""

    messages: tuple[str, ...] = ()
    confusion: tuple[tuple[float, ...], ...] = ()
    seconds: tuple[tuple[float, ...], ...] = ()


@dataclass(frozen=True)
class ReadingSpeed:
    """The person's seconds for a label: as learnt, and the least that they have asked for."""

    label_seconds: Annotated[float, Within(0.01, 60)] | None = None
    least_label_seconds: Annotated[float, Within(0, 60)] = 0.0


class Person:
    """Everything that is stored for one profile."""

    def __init__(self, folder: Path | None) -> None:
        profile = cast(DocumentFormat[Calibration | None], CALIBRATION_FORMAT)
        self.calibration = Persisted(folder and folder / CALIBRATION_FILE, profile, None)
        self.draft = _persisted(folder, "draft", Draft())
        self.preferences = _persisted(folder, "preferences", Preferences())
        self.learning = _persisted(folder, "learning", Learning())
        self.pace = _persisted(folder, "pace", ReadingSpeed())
        self.phrasebook = _persisted(folder, "phrasebook", Phrasebook())
        self.settings = Persisted(
            folder and folder / "settings.json", SETTINGS_FORMAT, StoredSettings()
        )
        self.practice = Persisted(folder and folder / "practice.json", PRACTICE_FORMAT, ())
        self.transcript = Transcript(folder and folder / "transcript.jsonl")

    @property
    def unreadable(self) -> bool:
        """Some file is there and cannot be read."""
        return any(part.damaged for part in vars(self).values() if isinstance(part, Persisted))

    def save(self) -> None:
        # The transcript goes first, so that a message is there before its draft is gone.
        save_all(
            self.transcript,
            self.draft,
            self.preferences,
            self.calibration,
            self.learning,
            self.phrasebook,
            self.settings,
            self.pace,
            self.practice,
        )


class Store:
    """The data folder: the profiles, and which one is in use."""

    def __init__(self, root: Path | None) -> None:
        """With no root, nothing reaches the disk."""
        self.root = root
        self.standing = _persisted(root, "standing", PersistentState(), version=2)
        kit = root and root / "kit-settings.json"
        self.kit_settings = Persisted(kit, SETTINGS_FORMAT, StoredSettings())
        self._opened: dict[str, Person] = {}

    @property
    def person(self) -> Person:
        return self.open(self.standing.value.profile)

    def open(self, name: str) -> Person:
        """`name` is as it is stored. What is changed in the person is saved with the store."""
        if name not in self._opened:
            self._opened[name] = Person(self.root and self.root / "people" / name)
        return self._opened[name]

    def follow_rename(self, name: str, to: str) -> None:
        """Once the folder is renamed. The person stays the same object, so a dialogue goes on."""
        person = self._opened[to] = self._opened.pop(name)
        if self.root is not None:
            for part in vars(person).values():
                part.move_to(self.root / "people" / to)

    def close(self, name: str) -> None:
        """Drop a person from memory, with whatever is unsaved."""
        self._opened.pop(name, None)

    @property
    def folder(self) -> Path | None:
        return self.root and self.root / "people" / self.standing.value.profile

    def names(self) -> list[str]:
        try:
            stored = [path.name for path in (self.root / "people").iterdir()] if self.root else []
        except OSError:
            stored = []
        known = {*stored, *self._opened, self.standing.value.profile}
        return sorted(filter(_NAME.fullmatch, known), key=str.casefold)

    def find(self, name: str) -> str:
        """The name as it is stored, whatever its letter case, or else the new name tidied."""
        name = tidy_name(name)
        return next((known for known in self.names() if known.casefold() == name.casefold()), name)

    def save(self) -> None:
        """Write what has changed. Raises OSError if the disk refuses; nothing is lost."""
        save_all(self.standing, *self._opened.values(), self.kit_settings)


def tidy_name(name: str) -> str:
    """A name as it was typed, in the form in which it is stored."""
    return checked_name(unicodedata.normalize("NFC", name.strip()))


def checked_name(name: str) -> str:
    if not _NAME.fullmatch(name):
        raise InputError("that cannot name a profile; use up to 40 letters, digits and spaces")
    return name


def _persisted(folder: Path | None, kind: str, default: T, version: int = 1) -> Persisted[T]:
    def to_fields(value: Any) -> dict[str, object]:
        return {key: item for key, item in asdict(value).items() if item is not None}

    format_: DocumentFormat[T] = DocumentFormat(
        kind, version, to_fields, lambda fields: build(type(default), fields)
    )
    return Persisted(folder and folder / f"{kind}.json", format_, default)
