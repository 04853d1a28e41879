"""The control commands that put something before the person: a question, or a pairing code."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeGuard

from lumispell.appliance.control.protocol import Handlers
from lumispell.appliance.session_manager import SessionManager
from lumispell.core.errors import InputError
from lumispell.core.events import CarerQuestion
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Command
from lumispell.language.folders import Texts
from lumispell.storage.phrasebook import LONGEST_LISTED, one_line
from lumispell.storage.textfile import UNREADABLE

_LARGEST_CODE = 177
"""Modules along a side of the largest QR code."""
_MOST_ANSWERS = 6
"""Two pages of the menu with five lights."""
_LONGEST_ANSWER = 40
"""Characters. An answer is the label of one light."""


@dataclass(frozen=True)
class PairingTexts(Texts):
    """What the speller shows while a phone is being paired."""

    SECTION = "pairing"

    code: str = "Pairing code: {code}"
    steps: str = (
        "Scan the square with a phone's camera. Or open {address} on the phone, and type the code."
    )


class NoticeCommands:
    """Carries out `ask` and `pairing`. With no value, each takes its own away."""

    def __init__(self, manager: SessionManager, queue: Callable[[Command], None]) -> None:
        """`queue` takes a command for the session."""
        self._manager = manager
        self._queue = queue
        self.handlers: Handlers = {"ask": self._ask, "pairing": self._pairing}

    def _ask(self, value: object) -> None:
        question = _question(value) if value else None
        if question and self._manager.session.bedside is None:
            raise InputError("the person cannot answer yet; finish the set-up first")
        self._queue(Command("ask", question))

    def _pairing(self, value: object) -> None:
        self._queue(Command("notice", None if value is None else self._notice(value)))

    def _notice(self, value: object) -> Scene:
        """With `digits` and an `address` it is worded here, in the person's language."""
        fields = value if isinstance(value, dict) else {}
        text, code = fields.get("text"), fields.get("code", [])
        if not isinstance(text, str) or not _is_square(code):
            raise InputError('pairing takes {"text": ..., "code": [[0, 1, ...], ...]} or null')
        texts, caption = PairingTexts.of(self._manager.session.language), ""
        if isinstance(digits := fields.get("digits"), str):
            text = texts.code.format(code=digits)
        if isinstance(address := fields.get("address"), str):
            caption = texts.steps.format(address=one_line(address)[:LONGEST_LISTED])
        modules = tuple(tuple(map(bool, row)) for row in code)
        prompt = one_line(text)[:LONGEST_LISTED]
        return Scene(State.WAITING, prompt=prompt, code=modules, caption=caption)


def _question(value: object) -> CarerQuestion:
    fields = value if isinstance(value, dict) else {"text": value}
    text, given = fields.get("text"), fields.get("answers") or []
    if not isinstance(given, list) or not all(isinstance(item, str) for item in (text, *given)):
        raise InputError('ask takes {"text": ..., "answers": [...]} or null')
    text, *rest = (one_line(item.replace(UNREADABLE, "")) for item in (str(text), *given))
    answers = tuple(dict.fromkeys(filter(None, rest)))
    if not 0 < len(text) <= LONGEST_LISTED:
        raise InputError(f"a question needs 1 to {LONGEST_LISTED} characters")
    if len(answers) == 1 or len(answers) > _MOST_ANSWERS:
        raise InputError(f"give 2 to {_MOST_ANSWERS} answers, or none for yes or no")
    if any(len(answer) > _LONGEST_ANSWER for answer in answers):
        raise InputError(f"an answer may have {_LONGEST_ANSWER} characters")
    return CarerQuestion(text, answers)


def _is_square(code: object) -> TypeGuard[list[list[object]]]:
    if not isinstance(code, list) or len(code) > _LARGEST_CODE:
        return False
    return all(isinstance(row, list) and len(row) == len(code) for row in code)
