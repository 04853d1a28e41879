"""The control commands that list and replace a person's phrases and names."""

from collections.abc import Sequence

from lumispell.appliance.control.protocol import Handlers, Reply
from lumispell.appliance.session_manager import SessionManager
from lumispell.core.drawable import undrawable
from lumispell.core.errors import InputError
from lumispell.devices.speech_text import unspeakable
from lumispell.storage.phrasebook import one_line, phrasebook_lines, read_list, read_phrasebook

_MOST_WARNINGS = 10
"""As many as a phone shows at once."""


class ListCommands:
    """Carries out `phrases`, `phrasebook` and `names`. With no value, each only lists."""

    def __init__(self, manager: SessionManager) -> None:
        self._manager = manager
        self.handlers: Handlers = {
            "phrases": self._phrases,
            "phrasebook": self._phrasebook,
            "names": self._names,
        }

    def _phrases(self, value: object) -> Reply:
        if value is not None:
            self._keep(phrases=read_list(_lines(value, "phrases")))
        return _listed("phrases", self._manager.room.phrases)

    def _phrasebook(self, value: object) -> Reply:
        stored = self._manager.store.person.phrasebook
        if value is not None:
            phrases, book = read_phrasebook(_lines(value, "phrases"))
            stored.set(book)
            self._keep(phrases=phrases)
        return _listed("phrasebook", phrasebook_lines(self._manager.room.phrases, stored.value))

    def _names(self, value: object) -> Reply:
        if value is not None:
            self._keep(names=read_list(_lines(value, "names")))
        return _listed("names", self._manager.store.person.preferences.value.names)

    def _keep(self, **lists: tuple[str, ...]) -> None:
        self._manager.prefer(**lists)
        self._manager.adopt(self._manager.plan)


def _lines(value: object, kind: str) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise InputError(f"{kind} must be a list of texts")
    return value


def _listed(kind: str, lines: Sequence[str]) -> Reply:
    warnings = []
    for number, line in enumerate(lines, 1):
        text = one_line(line).lstrip("#!\\ ")
        if unseen := undrawable(text):
            warnings.append(f"line {number}: the screen cannot show {unseen}")
        if unsaid := unspeakable(text):
            warnings.append(f"line {number}: the voice cannot say {unsaid}")
    return {kind: lines, "warnings": warnings[:_MOST_WARNINGS]}
