"""One line that is being copied, and its score."""

from dataclasses import dataclass

from lumispell.core.events import Event
from lumispell.core.question import Question, target_for
from lumispell.core.symbols import END

_MOST_SELECTIONS_PER_CHARACTER = 10
"""The slowest speller needs about four, so someone who needs more is only being worn out."""


@dataclass
class CopiedLine(Event):
    """How the copying of a line is going. It is given out as an event when that is over."""

    wanted: str
    guided: bool
    """It is one of the first words, with help."""
    written: str = ""
    seconds: float = 0.0
    """Reading, choosing and mending. Faults, pauses and menus are left out."""
    selections: int = 0
    wrong: int = 0
    """The selections that were not the one that the line called for."""

    @property
    def finished(self) -> bool:
        return self.written.startswith(self.wanted)

    @property
    def hopeless(self) -> bool:
        return self.selections >= _MOST_SELECTIONS_PER_CHARACTER * len(self.wanted)

    @property
    def characters(self) -> int:
        """How many are right, from the start of the line."""
        pairs = zip(self.wanted, self.written, strict=False)
        differing = (at for at, (wanted, written) in enumerate(pairs) if wanted != written)
        return next(differing, min(len(self.wanted), len(self.written)))

    def right_target(self, question: Question) -> int | None:
        return target_for(question, self.written, self.wanted + END)
