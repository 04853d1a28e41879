"""What every speller offers to an activity."""

from typing import Protocol

from lumispell.core.question import Question
from lumispell.core.signals import Evidence


class Speller(Protocol):
    """Decides what each target means, and turns the answers into text."""

    @property
    def text(self) -> str:
        """The text on show."""

    def question(self) -> Question:
        """The question to ask now. It stays the same until `observe` or `restart`."""

    def observe(self, evidence: Evidence) -> None:
        """Take the evidence for the current question. Its `answer` is set."""

    def restart(self, text: str = "") -> None:
        """Begin again from `text`, which can still be deleted."""


def guessed_length(speller: Speller) -> int:
    """How many characters at the end of the text are only a guess. Most spellers never guess."""
    return int(getattr(speller, "guessed", 0))


def chose_menu(speller: Speller) -> bool:
    """Whether the last answer chose the speller's own menu key, if it has one."""
    return bool(getattr(speller, "menu_chosen", False))
